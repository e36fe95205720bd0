# The project's own reading of the rules. Only core integrations are given a tier.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands: done
  common-modules: done
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency: done
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no conditions of our own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: Keys are event entities, for which core supplies the triggers.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure: done
  test-before-setup: done
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: exempt
    comment: A code owner is a GitHub account, and the project has no repository there yet.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: The chips have no authentication, and a device's key is the ESPHome integration's.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: done
    comment: >-
      ESPHome devices with a package, and chips that a scan comes across, appear as discovered. No
      bus is scanned unasked, since other devices share these addresses.
  discovery-update-info:
    status: exempt
    comment: No network address is stored. The ESPHome integration follows its devices.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: A chip cannot tell which LEDs are on it, so its lights are subentries that the user adds.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: Each device goes with its entry or subentry.

  # Platinum
  async-dependency:
    status: exempt
    comment: >-
      Linux's I2C, GPIO and SPI calls block and have no asynchronous form. Each bus has a thread of
      its own, so neither the event loop nor the executor waits for a transfer.
  inject-websession:
    status: exempt
    comment: No HTTP requests are made.
  strict-typing: done
