name: Board report
description: Tell us what a real chip does. Every result helps, also when all checks pass.
title: "Board report: "
body:
  - type: markdown
    attributes:
      value: |
        The drivers rest on assumptions that were never tried on a physical chip. Yours can settle them:

        1. Set the chip up, with its lights. On an ET6038, add one on an output that has no LED, if there is any. Touch no key of a display.
        2. Open the chip's device, and press **Check chip compatibility** under **Diagnostic**.
        3. Choose **Download diagnostics** on the same page.

        A report is public, and so is the file. It has:

        - the chip's settings and wiring, its bus, its last transfers and the results of the checks;
        - the names of its lights and indicators, which begin with the chip's name unless you changed them, and what the lights show;
        - what Home Assistant adds: its version, the kind of system, your time zone, your custom integrations, and the IDs of this integration's repairs.

        It has no other text that you typed, no display's text or segments, no alert's ID, no entity of another integration, no ESPHome device's name or address, and no password or key.
  - type: input
    id: chip
    attributes:
      label: Chip
      description: Its model, and everything else that is printed on it.
    validations:
      required: true
  - type: input
    id: board
    attributes:
      label: Board
      description: The product that it came from, or where you bought it.
  - type: textarea
    id: results
    attributes:
      label: Results
      description: The link in the check's notification fills these in. They are in the diagnostics too.
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: Drag the file here.
    validations:
      required: true
  - type: textarea
    id: seen
    attributes:
      label: What you saw
      description: Any LED that you know to be missing or broken, the supply voltages, and the results of any checks that you made by hand from docs/assumptions.md.
