# The project's own reading of the rules. Only core integrations are given a tier.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands: done
  common-modules: done
  config-flow: done
  config-flow-test-coverage:
    status: done
    comment: scripts/test fails below 100 % of the flows' lines and branches.
  dependency-transparency:
    status: todo
    comment: python-periphery is open source and tagged, but no public pipeline publishes it.
  docs-actions: done
  docs-conditions:
    status: done
    comment: There are no conditions of our own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: done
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
    status: todo
    comment: A code owner is a GitHub account. scripts/publish fills it in.
  log-when-unavailable:
    status: done
    comment: Once when a chip is lost and once when it is back. The first is a warning, not info.
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: The chips have no authentication, and a device's key is the ESPHome integration's.
  test-coverage:
    status: done
    comment: scripts/test fails if any module is below 95 %.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: done
    comment: >-
      Through mDNS, a device with one of the ESPHome packages is offered once the ESPHome
      integration has it. A chip on the computer itself cannot announce itself, and no bus is
      scanned unasked, since other devices share these addresses.
  discovery-update-info:
    status: done
    comment: A device is known by its MAC address, and the ESPHome integration follows it.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: A chip cannot tell which LEDs are on it. Lights that the user adds appear without a reload.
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
    status: todo
    comment: >-
      The rule has no exception, and smbus2 and python-periphery block, as Linux's I2C, GPIO and SPI
      calls do. Each bus has a thread of its own, so neither the event loop nor the executor waits.
  inject-websession:
    status: exempt
    comment: No HTTP requests are made.
  strict-typing:
    status: done
    comment: Whatever reads an entry's runtime data takes a typed entry.
