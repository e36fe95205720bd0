# Home Assistant reads only full text, and many texts appear in several places. Write each once
# here, then run scripts/translate. The "shared" block is left out of the result.
shared:
  node_errors: &node_errors
    node_offline: &node_offline "The ESPHome device {bus} is offline. Check its power and its Wi-Fi, and that it is enabled in the ESPHome integration."
    node_silent: "The ESPHome device {bus} has stopped answering. Check its Wi-Fi signal."
    node_removed: &node_removed "The device {bus} is no longer in the ESPHome integration. Add it there again, or choose Reconfigure to move the chip, or delete the chip."
    no_package: &no_package "The ESPHome device {bus} lacks the package {package}. Add that to its configuration, and install it again."
    node_protocol: &node_protocol "The ESPHome device {bus} speaks version {found} of the protocol, but this integration knows only version {known}. Update the integration, or install the package that came with it."
    node_out_of_step: "The ESPHome device {bus} is out of step. It may have just restarted. If this lasts, check that its package is unchanged and that only one Home Assistant drives it."
  no_key: &no_key "Anyone on your network can call the actions of {bus}, and so drive its LEDs past the limits that you set here. Give its `api:` an `encryption:` key, and install it again."
  bus_errors: &bus_errors
    <<: *node_errors
    no_bus: &no_bus "The I2C bus {bus} does not exist. Enable I2C on this computer, plug the adapter back in, or map the device into the container."
    no_device_file: &no_device_file "Linux knows the adapter, but {bus} is missing. Load the i2c-dev kernel module, or map the device into the container."
    no_permission: &no_permission "Home Assistant has no permission to open {bus}. Add its user to the group that owns the device, or allow the device in the container."
    no_answer: "Nothing answers at {address} on {bus}. Check the power, the wiring and the ADDR pin, and that neither SDA nor SCL is held low."
    wrong_identity: "The device at {address} is not the {model}."
    other_adapter: "{bus} is now another adapter, “{now}”. The chip was set up on “{was}”, so nothing is sent. Confirm its bus under Repairs."
    address_held: "A kernel driver holds {address} on {bus}, so it is probably another device."
    bus_error: &bus_error "{bus} reported an error: {error}."
    bus_hung: &bus_hung "{bus} does not respond. Check that no line is held low."
    bus_stuck: "SDA or SCL is held low on {bus}. Check both lines for a short and for their pull-ups, and that everything on the bus has power. Then cut that power for a moment."
  device_errors: &device_errors
    no_device: &no_device "{bus} does not exist. Enable it on this computer, plug the adapter back in, or map the device into the container."
    no_permission: *no_permission
    bus_error: *bus_error
    other_gpio_chip: "{bus} is now another GPIO chip, “{now}”. The wires were set up on “{was}”, so no line is driven. Confirm their GPIO chip under Repairs."
  line_errors: &line_errors
    <<: *device_errors
    line_held: "{field}: Line {line} of {bus} is held by “{owner}”. Free it, or choose another line."
    line_range: "{field}: {bus} has no line {line}. Its lines are 0 to {last}."
    not_whole: &not_whole "{field}: {value} is not a whole number of 0 or more."
    too_long: &too_long "{field}: That is longer than {limit} characters."
    broken_text: &broken_text "{field}: The text has a broken character ({character}), which cannot be stored."
  wire_errors: &wire_errors
    line_repeated: "{field}: Line {line} is given twice. STB, CLK and DIO each need their own."
    spi_mode: &spi_mode "{bus} cannot run in SPI mode 3. On a Raspberry Pi, use SPI0."
  matrix_errors: &matrix_errors
    not_whole: *not_whole
    unknown_led: "{field}: The chip has no {pin}. Its grids are {grids}, and its segments {segments}."
    shared_pin: "SG{segment} cannot be used beside {grids} grids, because it is the same pin as GR{grid}."
    indicator_in_digit: "“{indicator}” would be on an LED of digit {digit}."
    indicator_on_colon: "“{indicator}” would be on a colon's LED."
  wiring_errors: &wiring_errors
    too_many_digits: "{field}: With this polarity, the {model} has pins for {most} digits at most."
    no_common_anode: "{field}: The {model} cannot drive common anodes: a to g would need seven grids."
    digit_count: "{field}: The display has {digits} digits, but this lists {count}."
    segment_count: "{field}: This lists {count} numbers. It needs 7, for a to g, or 8 with the dot."
    half_a_colon: "{field}: Give both the colon's grid and its segment, or neither."
    colon_in_digit: "{field}: The colon would be on a segment of digit {digit}."
    colon_on_colon: "{field}: Both colons would be on the same LED."
    colon_place: "{field}: The display has no digit {digit}. They are counted from 1."
  display_data: &display_data
    digits: Digits
    keys: Read the keys
    fitted_keys: Fitted keys
  display_help: &display_help
    digits: "Up to {most_digits} with common cathodes, or 0 for a board with only keys and single LEDs."
    keys: Turn this off for a board whose DIO cannot be read.
    fitted_keys: "Any of {all_keys}. Empty means all of them, but a bare chip with more than six gains each key when you first press it."
  wiring_section: &wiring_section
    name: Display wiring
    data:
      # A ready-made board's form has these here, where it cannot hide them.
      <<: *display_data
      polarity: Polarity
      digit_order: Digit order
      segment_order: Segment order
      colon_grid: Colon's grid
      colon_segment: Colon's segment
      colon_after: Colon follows digit
      second_colon_grid: Second colon's grid
      second_colon_segment: Second colon's segment
      second_colon_after: Second colon follows digit
      upside_down: Mounted upside down
      grids: Grids to scan
    data_description:
      <<: *display_help
      polarity: With common cathodes the digits are on GR pins and their segments on SG pins. With common anodes it is the other way round.
      digit_order: The GR number of each digit from left to right, or its SG number with common anodes, such as 3, 2, 1, 6, 5, 4. Empty means 1, 2, 3 and so on.
      segment_order: The SG numbers of a to g, or their GR numbers with common anodes, then the dot's if there is one. Empty means the lowest ones in order. The SG pins are {all_segments}, and the GR pins {all_grids}.
      colon_grid: The GR number of the colon's LED. Without one, a dot stands in.
      colon_segment: The SG number of the colon's LED.
      colon_after: &colon_after_help Counted from 1 at the left, with the display upright.
      second_colon_grid: The GR number of a second colon's LED, if there is one.
      second_colon_segment: The SG number of that LED.
      second_colon_after: *colon_after_help
      upside_down: The dots are then on top, so they are not used.
      grids: More are scanned if the digits or indicators need them. Each beyond four costs a segment. Only a raw matrix needs this.
  hardware_data: &hardware_data
    board: Board
    model: Chip
  hardware_help: &hardware_help
    board: A ready-made board needs nothing but its wires.
    model: As printed on it. Leave it as it is for a ready-made board.
  display_step: &display_step
    title: "Set up the {hardware}{problem}"
    data:
      name: Name
      content: Content
      <<: *display_data
      try_first: Try these settings first
    data_description:
      name: What to call this chip in Home Assistant.
      content: What it shows once it is set up. Its Content entity changes this later.
      <<: *display_help
      digits: "As many as it counts now, and up to {most_digits} with common cathodes. 0 is for a board with only keys and single LEDs."
      try_first: Submit then only shows the digits anew, and this form stays open. They go dark after five minutes.
    sections:
      wiring: *wiring_section
  indicator_step: &indicator_step
    description: An indicator is one LED, with its anode on a segment pin and its cathode on a grid pin.
    data:
      name: Name
      grid: Grid
      segment: Segment
    data_description:
      name: What to call this light.
      grid: "The GR or GRID number: {all_grids}."
      segment: "The SG or SEG number: {all_segments}."
  sdb_section: &sdb_section
    name: SDB pin
    description: Only for an ET6038 whose SDB pin is wired to a GPIO line. The line is raised before the chip is spoken to.
    data: &sdb_data
      sdb_chip: &gpio_chip GPIO chip
      sdb_line: Line
    data_description:
      sdb_chip: &gpio_chip_help On a Raspberry Pi, the pin header is the one whose label starts with pinctrl.
      sdb_line: The GPIO number, not the position on the header. Leave it empty if SDB is tied high.
  quantity_errors: &quantity_errors
    not_a_number: "{field}: “{value}” is not a number. The range is {allowed}."
    wrong_unit: "{field}: “{value}” has a unit that does not fit here. The range is {allowed}."
    ambiguous: "{field}: “{value}” could mean {first} or {second}. Type the one that you mean. The range is {allowed}."
    out_of_range: "{field}: “{value}” is out of range. The range is {allowed}."
  current_errors: &current_errors
    rext_range: "{field}: {value} Ω is out of range. This chip takes {low} to {high} Ω. For kilohms add a k, as in 6k or 4k7."
    current_too_low: "{field}: With this resistor the chip cannot go below {lowest} mA, which is more than {value} mA. Raise the limit or fit a larger resistor."
  list_errors: &list_errors
    too_long: *too_long
    broken_text: *broken_text
    unreadable_list: &unreadable_list "{field}: Cannot read “{value}”. Type {prefix} numbers from {known}, as in 1-3 or 3, 2, 1."
    unknown_output: "{field}: There is no {prefix}{output}. The {prefix} numbers are {known}."
    repeated_output: &repeated_output "{field}: {prefix}{output} is listed twice."
  empty_name: &empty_name "{field}: Type a name."
  bus_data: &bus_data
    bus: I2C bus
  bus_help: &bus_help
    bus: "On a Raspberry Pi, the pin header is /dev/i2c-1. Buses marked ⚠ belong to the computer itself, or lead to a multiplexer."
  address_data: &address_data
    <<: *bus_data
    address: Address
  address_help: &address_help
    <<: *bus_help
    address: "In hexadecimal, such as 0x3A, 3a or the datasheet's 74H. An ET6038 is at 0x38 to 0x3B; an ET6034A or TM1929 at 0x23, 0x25, 0x26 or 0x27."
  current_data: &current_data
    rext_ohms: Resistor on the REXT pin
    led_current_ma: LED current limit
  current_help: &current_help
    rext_ohms: "It sets the scale of every current, so it must match the board. Such as 6000, 6k or 4k7."
    led_current_ma: The most that one LED may carry, in mA. No output ever goes above it.
  color_order_help: &color_order_help The order in which red, green and blue are wired in each pixel.
  register_data: &register_data
    supply_voltage: Supply voltage
    internal_resistor: Use the internal resistor
    oscillator_mhz: Oscillator
    spread_spectrum: Spread spectrum
    raise_vds: Raise VDS by 100 mV
    thermal_protection: Over-temperature protection
  register_help: &register_help
    supply_voltage: An ET6034A's output takes 30 mA at 3.3 V and 40 mA at 5 V. A TM1929 does not use this.
    internal_resistor: Only for a board whose REXT pin is left open. The chip's own 12 kΩ then takes the place of the value above.
    oscillator_mhz: PWM runs at about 1/256 of this. A higher one flickers less on camera.
    spread_spectrum: Varies the oscillator by 10 % to lessen radio interference.
    raise_vds: Gives the outputs more voltage to regulate with.
    thermal_protection: The chip turns its outputs off while it is too hot.
  at_stop: &at_stop When Home Assistant stops
  at_stop_help: &at_stop_help Either way, everything comes back when it starts. An ESPHome device with the current package also turns the LEDs off after a crash or a lost link, if that is chosen here.
  chip_step: &chip_step
    title: "Set up the {model}{problem}"
    data:
      model: Chip
      name: Name
      <<: *current_data
      layout: Lights to start with
      color_order: &color_order Color order
    data_description:
      model: As printed on it. The bus cannot tell the two apart.
      name: &chip_name_help What to call this chip in Home Assistant.
      <<: *current_help
      layout: You can edit, add and remove lights afterwards. A product's layout sets its chip and color order too.
      color_order: *color_order_help
    sections:
      advanced:
        name: Advanced
        data: *register_data
        data_description: *register_help
  current_lowered: &current_lowered
    title: The current will be lower
    description: |-
      The LED limit is {asked} mA, but full brightness will be **{full} mA** on each output: the highest step within these limits.

      - The resistor allows {resistor} mA.
      - One output is rated for {output} mA.
      - The ground pin, shared by all the outputs in use, allows {ground} mA for each.
    submit: &continue Continue
  light_step: &light_step
    description: "Free outputs: {free}"
    data:
      name: Name
      kind: Kind
      outputs: Outputs
      color_order: *color_order
      at_start: When Home Assistant starts
      offer_kelvin: Offer color temperatures
    data_description:
      name: What to call this light.
      kind: The LEDs in one pixel.
      outputs: "OUT numbers, such as 1-3 or 9, 8, 7. Colors come first, then cold white, then warm. List several pixels for a strip or a ring."
      color_order: *color_order_help
      at_start: Reloading the integration never changes a light.
      offer_kelvin: For an RGB or RGBW light, which then mixes whites from 2000 to 6500 K. Alexa and Google offer “warm white” only on such a light.
    sections:
      whites:
        name: Cold and warm white
        data:
          warm_kelvin: Warm white
          cold_kelvin: Cold white
        data_description:
          warm_kelvin: The color temperature of the warm LED, for a light with two whites.
          cold_kelvin: The color temperature of the cold LED.
      dimming:
        name: Dimming and effects
        data:
          transition_s: &transition Default transition
          effect_speed: &effect_speed Effect speed
          resume_effect: &resume Resume the effect
          min_brightness: Lowest brightness
          keep_hue: &keep_hue Keep the hue of dim colors
          curve: Brightness curve
          gamma: Gamma
        data_description:
          transition_s: &transition_help For actions that do not give a transition.
          effect_speed: &effect_speed_help Lights with the same speed stay in step. The light's Effect speed entity changes this too.
          resume_effect: &resume_help Turning the light on brings back the effect or pattern that it had. A sunrise is not resumed.
          min_brightness: The brightness slider starts here instead of at the faintest glow.
          keep_hue: &keep_hue_help A mixed color stays a little brighter where the faintest steps would lose it. Off, it dims further, and orange turns red.
          curve: How brightness becomes current.
          gamma: The exponent, if the curve is Gamma.
      balance:
        name: White balance
        description: Turn down the colors that are too strong.
        data:
          balance_red: Red
          balance_green: Green
          balance_blue: Blue
          balance_white: White
      # Where the form follows the kind, two of the fields above have a section of their own.
      mixing:
        name: Mixed colors
        data:
          keep_hue: *keep_hue
        data_description:
          keep_hue: *keep_hue_help
      white_level:
        name: Strength of white
        description: Turn it down if it is too strong.
        data:
          balance_white: White
  place_errors: &place_errors
    <<: [*bus_errors, *line_errors, *wire_errors]
    unknown_node: "{field}: The ESPHome integration has no device “{value}”. Add the device there first."
    node_ambiguous: "{field}: Several ESPHome devices are called “{value}”. Choose one from the list, or give each a name of its own."
    remote_shutdown_pin: "{field}: This computer's GPIO lines do not reach a chip on an ESPHome device. Tie its SDB pin high, and leave the line empty."
    wires_in_use: "A display is already set up there, as “{name}”."
    unknown_address: "{field}: “{value}” is not an address of these chips. In hexadecimal, they are {known}."
    already_set_up: "{field}: The chip at {address} on {bus} is already set up, as “{name}”."
    other_model: "{field}: {address} is an address of the {model}, not of the {wanted}."
    set_up_across_multiplexer: "{field}: {address} is already set up as “{name}”, on the other side of the multiplexer. The same chip answers on both buses, so it cannot be added again."
  show_all: Show the other settings
  reconfigured: &reconfigured The change is saved.
  # The frontend fills no placeholder into a menu's title.
  guide_steps: &guide_steps
    first_output:
      title: &output_title Which color blinks?
      description: &output_text |-
        **Output {number} of {count}** is blinking dimly. Its pin is OUT{output}. Look at the board, and choose what you see. {skipped}

        {picture}
      menu_options:
        <<: &colors
          red: Red
          green: Green
          blue: Blue
          white: White, or another color
          nothing: Nothing blinks
          done: Stop here ({number}/{count}) and skip the rest
        back: Start the blinking again
    output:
      title: *output_title
      description: *output_text
      menu_options:
        <<: *colors
        back: &back Back
    leds:
      title: Are these the LEDs?
      description: |-
        LEDs found: {count}. They now light in turn, each with all its colors. Is just one LED lit at a time?

        {picture}

        {leds}
      menu_options:
        agree: Yes, these are right
        disagree: No, they are put together wrongly
        correct: A color is wrong or missing
        recolor: Go through all the outputs again
        back: *back
    wrong_output:
      title: Which output is wrong?
      description: |-
        The outputs now light by the color that you gave them: red, green, blue, and then white. Choose the one that is wrong, or either of two that are swapped. It will blink again.

        {picture}
    output_again:
      title: *output_title
      description: |-
        The output that you chose, on pin OUT{output}, is blinking dimly. Choose what you see.

        {picture}
      menu_options: &colors_again
        <<: *colors
        back: *back
        done: Leave it as it is
    other_output:
      title: And which color blinks now?
      description: |-
        Another output may have been mixed up with that one. It is on pin OUT{output}, and is blinking dimly. Choose what you see.

        {picture}
      menu_options: *colors_again
    no_leds:
      title: No LED was seen
      description: Check the supply of the LEDs, and the resistor in the settings.
      menu_options:
        agree: Finish without adding a light
        recolor: Go through all the outputs again
        back: *back
    one_led:
      title: Is this one LED?
      description: |-
        All the colors of one LED should be blinking ({number}/{count}).

        {picture}
      menu_options:
        agree: Yes, one whole LED blinks
        disagree: No, several, or a part of one
        done: This and all the others are right
        back: *back
    same_led:
      title: Is it the same LED?
      description: |-
        One LED is lit. Is the blinking {color} in that same LED?

        {picture}
      menu_options:
        agree: Yes, in the same LED
        disagree: No, in another
        nothing: "The lit LED has no {color}"
        back: *back
    arrange:
      title: Lights, or a ring?
      description: |-
        The {count} LEDs that light in turn can be one light, with effects that run along it.

        {picture}
      menu_options:
        separate: A light for each LED
        ring: One ring or strip, in this order
        reorder: One ring or strip, in another order
        back: *back
    first_pixel:
      title: &pixel_title Order the pixels
      description: |-
        Should the ring start at the LED that blinks?

        {picture}
      menu_options: &pixel_choices
        agree: Yes, this one
        disagree: No, try another
        back: *back
    next_pixel:
      title: *pixel_title
      description: |-
        The pixels so far are lit. Is the LED that blinks pixel {number} of {count}?

        {picture}
      menu_options:
        <<: *pixel_choices
        done: The others follow in this direction
    order:
      title: Is this the order?
      description: |-
        The pixels light from the first to the last.

        {picture}
      menu_options:
        ring: Yes, make the ring
        reorder: No, order them again
        back: *back
    interrupted:
      title: The blinking stopped
      description: It stops after a long pause, or when the chip is away or needed elsewhere. Your earlier answers are kept. Continue, and look again.
      submit: *continue
  driving_errors: &driving_errors
    stopped: &stopped The chip is not being driven at the moment.
    unexpected: &unexpected "Unexpected error: {error}. The log has the details."
  effects: &effects
    breathe: Breathe
    blink: Blink
    candle: Candle
    colorloop: Color loop
    spinner: Spinner
    comet: Comet
    rainbow: Rainbow
    heartbeat: Heartbeat
    beacon: Beacon
    twinkle: Twinkle
    scan: Scan
    wipe: Wipe
    fire: Fire
    sunrise: Sunrise
    clock: Clock

title: Etek LED drivers
# What the integration puts together itself, in Home Assistant's language: see words.py.
common:
  light: Light
  indicator: Indicator
  joined_light: Joined light
  ring: Ring
  logo: Logo
  led: "LED {number}"
  virtual_board: Virtual board
  red: red
  green: green
  blue: blue
  white: white
  cold_white: cold white
  warm_white: warm white
  pixel: "pixel {number}"
  detail: "{thing}, {detail}"
  single: Single
  no_led: without an LED
  colors_right: All the colors are right
  back: *back
  skipped: "Outputs that the chip found to have no LED are skipped: {count}."
  virtual_leds: "Blinking on the virtual board: {lit}"
  dark: nothing
  checked_title: "{name} has been checked"
  pull_up: It needs a pull-up to 3.3 V, never to 5 V.
  virtual_digits: The virtual one can be seen only in the card, once it is set up.
  checked: "Passed: {passed}. Failed: {failed}. Could not be tested: {untested}."
  verdict_passed: This chip works as the integration expects.
  verdict_partly_passed: This chip works as the integration expects, as far as it could be tested.
  verdict_failed: This chip does not work quite as the integration expects.
  verdict_untested: Nothing could be tested this time, so there is no verdict.
  verdict_unfinished: The check broke off, so there is no verdict.
  result_passed: "**{check}** passed. {reason}"
  result_failed: "**{check} failed.** {reason}"
  result_untested: "**{check}** could not be tested. {reason}"
  check_power_on_read: Recognition by a scan
  check_power_on_read_passed: After a reset, the chip reads as a scan expects.
  check_power_on_read_failed: After a reset, the chip reads differently, so a scan may mark it (?).
  check_reset_time: Reset time
  check_reset_time_passed: The chip was ready in time after a reset.
  check_reset_time_failed: The chip was not ready in time after a reset, so lights may stay dark after a power cut.
  check_wake_time: Wake-up time
  check_wake_time_passed: The chip was ready in time after being enabled.
  check_wake_time_failed: The chip was not ready in time after being enabled, so it may miss its first command.
  check_shutdown_pin_time: Shutdown pin
  check_shutdown_pin_time_passed: The chip was ready in time after SDB rose.
  check_shutdown_pin_time_failed: The chip was not ready in time after SDB rose, so it may miss its first command.
  check_fault_time: Speed of fault detection
  check_fault_time_passed: A short wait found the same faults as a long one.
  check_fault_time_failed: The readings after a short and a long wait do not make sense together, so the fault sensors may be wrong.
  check_fault_duty: Fault detection when dimmed
  check_fault_duty_passed: Half duty found the same faults as full duty.
  check_fault_duty_failed: The readings at half and at full duty do not make sense together, so the fault sensors may be wrong for dimmed lights.
  check_fault_current: Fault detection at low current
  check_fault_current_passed: The lowest current found the same faults as a higher one.
  check_fault_current_failed: The readings at the lowest and at a higher current do not make sense together, so the LED self-test may be wrong.
  check_bare_read: Recognition by a scan
  check_bare_read_passed: The chip gave no data when read, as a scan expects.
  check_bare_read_failed: The chip gave data when read, so a scan takes it for another device.
  check_key_data: Reading the keys
  check_key_data_passed: Every reading was valid, with no key down.
  check_key_data_failed: A reading was invalid, or had the first key down. Touch no key, and check the DIO wire and its resistor.
  check_key_data_while_off: Reading the keys with the display off
  check_key_data_while_off_passed: Every reading was valid, with no key down.
  check_key_data_while_off_failed: A reading was invalid, or had the first key down, so the keys may not work while the display is off.
  untested_key_down: A key was down. Let go of it, and check again.
  untested_no_fault: There was no fault to find. Unplug an LED, or add a light on an output that has none.
  untested_no_output: The chip has no light, or its current budget is too small for one output.
  untested_no_shutdown_pin: SDB is not on a GPIO line.
  untested_low_limit: The LED current limit allows no higher current to compare with.
  untested_slow_bus: The bus was too slow to measure so short a time.
  untested_unfinished: The chip stopped answering or was reloaded, and no further check was made.
  readings: The readings are in the chip's **Download diagnostics** until it is next reloaded.
  send_in: "Whatever the result, that file helps this project. Please attach it to a [Board report]({url}) on GitHub, which is public. The link fills in the chip's model and these results."
  nothing_to_send: This chip is on the virtual board, so there is no report to send.
config:
  flow_title: "{name}"
  step:
    <<: *guide_steps
    user:
      title: Add an Etek chip
      menu_options:
        scan: Scan an I2C bus for an ET6038, ET6034A or TM1929
        manual: Type the address of an ET6038, ET6034A or TM1929
        et6220: Connect an ET6220 display, an LED&KEY board, or a TM1638 or similar
        join: Join several lights into one
    join:
      title: "Join lights{problem}"
      description: Effects, patterns and alerts run across the lights as across one ring or strip, on any chips and devices. Each light stays usable by itself.
      data:
        name: Name
        lights: Lights
      data_description:
        name: What to call the joined light.
        lights: From the first pixel to the last. All must be of the same kind, such as RGB.
    et6220:
      title: Connect a display
      description: Its chip has three wires, STB, CLK and DIO. It is not I2C, so it cannot be scanned for. **Power a ready-made board from 3.3 V**, or use a level shifter. At 5 V it pulls the wires up to 5 V, which damages a Raspberry Pi or an ESP.
      data:
        <<: *hardware_data
        transport: Connected to
      data_description:
        <<: *hardware_help
        transport: SPI takes less processor time than GPIO.
    spi:
      title: Choose an SPI device
      description: |-
        Connect chip select to STB, SCLK to CLK, MISO to DIO, and MOSI through 1 kΩ to DIO.

        If the list is empty on a Raspberry Pi, add `dtparam=spi=on` to `config.txt` and restart the computer.
      data:
        spi_device: SPI device
      data_description:
        spi_device: The number after the dot is the chip select.
    boot_flash:
      title: This is the computer's boot memory
      description: "On a Raspberry Pi 5, {bus} is the flash chip that holds the bootloader, not the pin header. Writing to it can stop the computer from starting. For the header, add `dtparam=spi=on` to `config.txt`, restart, and choose `/dev/spidev0.0`. Continue only if this is another computer and a display is wired there."
      submit: *continue
    gpio: &gpio_step
      title: Choose three GPIO lines
      description: Give GPIO numbers, not positions on the header.
      data:
        gpio_chip: *gpio_chip
        stb: STB
        clk: CLK
        dio: DIO
      data_description:
        gpio_chip: *gpio_chip_help
        stb: The strobe line.
        clk: The clock line.
        dio: "The data line. {pull_up}"
    esphome:
      title: Choose an ESPHome device
      description: The three pins are set in the device's own configuration.
      data:
        bus: ESPHome device
      data_description:
        bus: The devices that have the package display.yaml.
    unencrypted: &unencrypted
      title: This device has no encryption key
      description: *no_key
      submit: *continue
    silent: &silent
      title: The chip did not answer
      description: Nothing answered a key reading on {bus}. Check the power and the wires, or continue if this board's DIO cannot be read. Its display then works with the keys turned off.
      submit: *continue
    silent_board: &silent_board
      title: The board did not answer
      description: "Nothing answered on {bus}, though this board always does when it is wired rightly. Check its power and its three wires, and start again. If you continue, its keys are turned off."
      submit: *continue
    display:
      <<: *display_step
      description: |-
        The chip answered. The display should now show **{counted}**, counting its digits from the left. {unseen}

        - **Dark?** Check its power, and that STB, CLK and DIO are not swapped.
        - **Garbled, or out of order?** Change **Display wiring**, and submit with **Try these settings first**.
    write_only_display:
      <<: *display_step
      description: |-
        The chip did not answer, so the keys are turned off. You can turn them on later in its settings. The display should now show **{counted}**, counting its digits from the left. {unseen}

        - **Dark?** Check its power, and that STB, CLK and DIO are not swapped.
        - **Garbled, or out of order?** Change **Display wiring**, and submit with **Try these settings first**.
    keyless_display:
      <<: *display_step
      description: |-
        This chip has no keys and cannot answer. The display should now show **{counted}**, counting its digits from the left. {unseen}

        - **Dark?** Check its power, and that STB, CLK and DIO are not swapped.
        - **Garbled, or out of order?** Change **Display wiring**, and submit with **Try these settings first**.
    scan:
      title: Scan a bus
      description: The scan tries only these chips' eight addresses and sends no data, so other devices are not disturbed.
      data: *bus_data
      data_description: *bus_help
      submit: Scan
    manual:
      title: "Type an address{problem}"
      data: *address_data
      data_description: *address_help
      sections:
        sdb: *sdb_section
    no_bus:
      title: No I2C bus was found
      description: |-
        To enable I2C on a Raspberry Pi, add `dtparam=i2c_arm=on` to `config.txt`, load the `i2c-dev` module and restart the computer. A container also needs the device mapped in.

        A chip on an ESPHome device needs none of this: give the device the package i2c.yaml, and it appears here.

        Until then you can try everything on the virtual board, which has an ET6038 at 0x3A and an ET6034A or TM1929 at 0x23.
      data: *address_data
      data_description: *address_help
    no_device_file:
      title: The I2C bus has no device file
      description: |-
        Linux has an I2C adapter, but no `/dev/i2c-*` file for it. Load the `i2c-dev` kernel module. A container also needs the device mapped in.

        A chip on an ESPHome device needs none of this: give the device the package i2c.yaml, and it appears here.

        Until then you can try everything on the virtual board, which has an ET6038 at 0x3A and an ET6034A or TM1929 at 0x23.
      data: *address_data
      data_description: *address_help
    reconfigure:
      title: Move the chip
      description: Its lights, entities and history stay as they are.
      data: *address_data
      data_description: *address_help
    system_bus: &system_bus
      title: This bus belongs to the computer
      description: "{bus} ({name}) usually carries memory modules, monitors, cameras or power chips. Continue only if you wired an LED driver to it."
      submit: *continue
    multiplexer: &multiplexer
      title: This bus has a multiplexer
      description: "A chip behind the multiplexer can answer on {bus} too, but only until another channel is used. For such a chip, start again and choose its channel. Continue only if the chip is wired before the multiplexer."
      submit: *continue
    pick:
      title: Choose a chip
      description: "These answered on {bus}. One marked (?) is unidentified: it may be a chip that is already running, or another device."
      data:
        address: Chip
      data_description:
        address: The model, its address, and what its ADDR pin is tied to.
    discovered:
      title: Add the {model}
      description: A scan of {bus} found what is probably an {model} at {address}.
      submit: *continue
    discovered_bus:
      title: Look for LED drivers
      description: "The ESPHome device {bus} has the I2C package. Scan its bus? The scan tries only these chips' eight addresses and sends no data, so other devices are not disturbed."
      submit: Scan
    discovered_display:
      title: Add a display
      description: "The ESPHome device {bus} has the display package. What is on its three pins?"
      data: *hardware_data
      data_description: *hardware_help
      submit: *continue
    expander: &expander
      title: This may be a relay board
      description: The device at {address} answers like an I/O expander such as the PCF8574. Checking whether it is an {model} takes one data byte, and **that byte would switch an expander's relays**. Continue only if you know that it is an {model}.
      submit: *continue
    unidentified: &unidentified
      title: This device is unidentified
      description: Something answers at {address}, but not as a freshly powered {model} does. Relay boards, displays and sensors use this address too, and the next step sends it data. Continue only if you know that it is an {model}.
      submit: *continue
    untestable: &untestable
      title: This adapter cannot look first
      description: "{bus} has no way to find an {model} without sending data. Continue only if you know that one is at {address}."
      submit: *continue
    chip:
      <<: *chip_step
      description: The {model} at {address} on {bus} answered.
    write_only_chip:
      <<: *chip_step
      description: Something at {address} on {bus} answers as an {model} does. This chip cannot be read, so it can never be identified for certain. Go on only if your board has one.
    current_lowered: *current_lowered
    unknown_resistor:
      title: The current will be lower
      description: This product's resistor is not known, and so neither are its real currents. The LED limit becomes **{limit} mA**, which stops the chip at step 32 of 127. You can raise it in the chip's settings, at the LEDs' risk.
      submit: *continue
  error:
    <<: [*place_errors, *driving_errors, *quantity_errors, *current_errors, *list_errors, *matrix_errors, *wiring_errors]
    no_display_node: "{field}: No ESPHome device has the package display.yaml. Add that to a device's configuration and install it, and check that the device is in the ESPHome integration."
    no_shutdown_pin: "{field}: The {model} has no SDB pin. Leave the line empty."
    board_model: "{field}: The {board} board has a {model}. Choose that chip, or another board."
    unknown_model: "{field}: “{value}” is not one of these chips: {known}."
    empty_name: *empty_name
    nothing_found: "No chip was found on {bus}. Check the power and the wiring, and that neither SDA nor SCL is held low. Some USB adapters cannot find an ET6034A or TM1929: type its address instead."
    nothing_new: "Every chip that was found on {bus} is already set up."
    member_count: "{field}: Choose from 2 to {limit} lights."
    repeated_light: "{field}: {light} is listed twice."
    not_joinable: "{field}: {light} is not a light on an ET6038, ET6034A or TM1929."
    joined_light: "{field}: {light} is a joined light itself. Add the other lights to it, with Reconfigure."
    already_joined: "{field}: {light} is already a part of “{name}”. Take it out there first, with Reconfigure."
    mixed_kinds: "{field}: {first} and {second} are different kinds of light. All must have the same LEDs in a pixel."
  create_entry:
    default: |-
      To see it on a dashboard, add the card **Etek LED driver**. Reload the page if that is not listed yet.

      Ready-made automations are under **Settings > Automations & scenes > Blueprints**: “Etek: Status light”, “Etek: show a sensor as progress on a ring”, “Etek: one key switches and dims a light” and “Etek: notify on an LED fault”.
    no_lights: |-
      The chip has no lights yet. On the integration's page, choose **Map free outputs** to find its LEDs by watching them blink, or **Add light** if you know their outputs.

      To see it on a dashboard, add the card **Etek LED driver**. Reload the page if that is not listed yet.

      Ready-made automations are under **Settings > Automations & scenes > Blueprints**: “Etek: Status light”, “Etek: show a sensor as progress on a ring”, “Etek: one key switches and dims a light” and “Etek: notify on an LED fault”.
  abort:
    already_configured: This chip is already set up.
    node_removed: This device is no longer in the ESPHome integration.
    watching: ESPHome devices are offered as soon as they have one of this integration's packages.
    already_in_progress: This chip is already being set up.
    reconfigure_successful: *reconfigured
options:
  step:
    init:
      title: "Chip settings{problem}"
      description: Full brightness is now {full} mA on each output.
      data:
        <<: *current_data
        budget_ma: Current budget
        at_stop: *at_stop
      data_description:
        <<: *current_help
        budget_ma: The most that all the LEDs may draw together. Above it, all are dimmed alike. 0 means no budget.
        at_stop: *at_stop_help
      sections:
        faults:
          name: LED faults
          data:
            fault_checks: Check the LEDs at each poll
            open_threshold_mv: Open threshold
            short_threshold_mv: Short threshold
          data_description:
            fault_checks: The self-test works either way.
            open_threshold_mv: An output below this voltage counts as open. A higher value is more sensitive.
            short_threshold_mv: An output this close to the chip's VDD counts as shorted. A higher value is more sensitive.
        sdb: *sdb_section
        advanced:
          name: Advanced
          data:
            <<: *register_data
            poll_interval_s: Poll interval
          data_description:
            <<: *register_help
            poll_interval_s: How often the chip is checked, and restored if it lost power.
    display:
      title: "Display settings{problem}"
      data:
        source_entity: Entity to show
        captions: Captions
        show_unit: Show units
        clock_format: Clock
        blink_colon: Blink the clock's colon
        <<: *display_data
        at_stop: *at_stop
      data_description:
        source_entity: Choosing one sets Content to Entity.
        captions: "A short word for each entity, with commas between, as in: In, Out. The first is for the entity above, and the rest for those under Taking turns. To skip an entity, type only its comma."
        show_unit: As in 21°C or 45%, where the number leaves room.
        clock_format: For times too. Dates have the day first with 24 hours, and the month first with 12.
        blink_colon: The colon, or the dot that stands in for it, is lit for the first half of each second.
        <<: *display_help
        at_stop: *at_stop_help
      sections:
        turns:
          name: Taking turns
          data:
            more_entities: More entities
            with_clock: Give the clock a turn
            turn_s: Length of a turn
          data_description:
            more_entities: They follow the entity above. One that is unavailable or unknown is skipped.
            with_clock: After the last entity.
            turn_s: A long text gets as long as it takes to scroll through.
        wiring: *wiring_section
        timing:
          name: Timing
          data:
            hold_ms: Hold time
            multi_press_ms: Double-press window
            scroll_ms: Scroll step
          data_description:
            hold_ms: A key that is down for this long is held, not pressed.
            multi_press_ms: How long to wait for another press. With 0, every press is a single one, reported at release.
            scroll_ms: How long each position of a long text is shown.
    join:
      title: "Joined light settings{problem}"
      description: Each member keeps its own brightness curve and white balance. Reconfigure changes the members.
      data:
        transition_s: *transition
        effect_speed: *effect_speed
        resume_effect: *resume
      data_description:
        transition_s: *transition_help
        effect_speed: *effect_speed_help
        resume_effect: *resume_help
    current_lowered: *current_lowered
  error:
    <<: [*quantity_errors, *current_errors, *line_errors, *list_errors, *matrix_errors, *wiring_errors]
    caption_count: "{field}: There are more captions ({count}) than entities to show ({entities}). Remove a caption, or add an entity. The clock takes none, and an entity that is chosen twice takes one."
    caption_too_long: "{field}: “{value}” needs {count} digits, but the display has {digits}. Shorten it, or put a comma between two captions."
    caption_character: "{field}: Seven segments cannot draw “{character}” in “{value}”. Use the letters A to Z and digits."
config_subentries:
  guided:
    entry_type: Mapping
    initiate_flow:
      user: Map free outputs
    step:
      <<: *guide_steps
      current_lowered: *current_lowered
    error:
      <<: [*bus_errors, *line_errors, *driving_errors]
    abort:
      mapped: "Lights added: {count}."
      partly_mapped: "Lights added: {count}. The others were left out, because another light has taken their outputs meanwhile."
      removed: This chip has been removed.
      none_free: Every output belongs to a light already. Remove the lights that you want to map again.
      not_loaded: The chip is not being driven at the moment. Try again once it is loaded.
  indicator:
    entry_type: Indicator
    initiate_flow:
      user: Add indicator
      reconfigure: Edit indicator
    step:
      user:
        <<: *indicator_step
        title: Add an indicator
      reconfigure:
        <<: *indicator_step
        title: Edit the indicator
    error:
      <<: *matrix_errors
      too_long: *too_long
      broken_text: *broken_text
      empty_name: *empty_name
      led_in_use: "That LED is in use by “{indicator}”."
    abort:
      reconfigure_successful: *reconfigured
  light:
    entry_type: Light
    initiate_flow:
      user: Add light
      reconfigure: Edit light
    step:
      user:
        <<: *light_step
        title: "Add a light{problem}"
      reconfigure:
        <<: *light_step
        title: "Edit the light{problem}"
      current_lowered: *current_lowered
    error:
      <<: [*quantity_errors, *list_errors]
      empty_name: *empty_name
      output_in_use: "{field}: Output {output} is in use by “{light}”."
      output_count: "{field}: This kind of light takes {width} for each pixel, but the list has {count}."
      kelvin_order: "{field}: It must have a lower color temperature than cold white."
    abort:
      reconfigure_successful: *reconfigured
selector:
  at_start:
    options:
      previous: As it was
      "off": "Off"
      "on": "On"
  at_stop:
    options:
      keep: Keep the LEDs as they are
      "off": Turn the LEDs off
  board:
    options:
      custom: Another board, or a bare chip
      led_and_key: LED&KEY (8 digits, 8 LEDs, 8 keys)
      qyf: QYF-TM1638 (8 digits, 16 keys)
  clock_format:
    options:
      "24": 24 hours
      "12": 12 hours
  color:
    choices:
      yaml: YAML
      text: Text
      color_picker: Picker
  color_order:
    options:
      rgb: Red, green, blue
      rbg: Red, blue, green
      grb: Green, red, blue
      gbr: Green, blue, red
      brg: Blue, red, green
      bgr: Blue, green, red
  content:
    options:
      text: Nothing, until it is given a text
      clock: The clock
  colors:
    choices:
      yaml: YAML
      text: Text
      color_pickers: Pickers
    fields:
      color:
        name: Color
        description: White LEDs show how bright it is.
      pixels:
        name: Pixels
        description: Counted from 1, such as 3 or 1-4. Left empty, the color repeats along the light, in turn with the others.
        overview_label: "Pixels {value}"
  curve:
    options:
      cie: Even to the eye (CIE lightness)
      linear: Linear
      gamma: Gamma
  duration:
    choices:
      duration_picker: Picker
      text: Text
  effect:
    options: *effects
  grids:
    options:
      "4": 4 grids
      "5": 5 grids
      "6": 6 grids
      "7": 7 grids
  kind:
    options:
      mono: One color (1 output)
      cct: Cold and warm white (2 outputs)
      rgb: RGB (3 outputs)
      rgbw: RGB and white (4 outputs)
      rgbww: RGB, cold and warm white (5 outputs)
  layout:
    options:
      rgb: A light for each RGB LED
      mono: A light for each output
      ring: One ring of all the RGB LEDs
      guided: Find them by watching them blink
      none: None
      dsgw210: The ring of a Dusun DSGW-210 (TM1929)
      futurehome: The logo of a Futurehome Smarthub II (TM1929)
  oscillator_mhz:
    options:
      "1": 1 MHz
      "2": 2 MHz
      "4": 4 MHz
      "8": 8 MHz
  polarity:
    options:
      common_cathode: Common cathode
      common_anode: Common anode
  segments:
    choices:
      yaml: YAML
      grids: Grids
    fields:
      grid:
        name: Grid
        description: Its GR number.
        overview_label: "GR{value}"
      segments:
        name: Segments
        description: The SG numbers to light, such as 1-6 or 1, 4, 12.
        overview_label: "SG {value}"
  spread_spectrum:
    options:
      "off": "Off"
      2000us: 2 ms cycle
      1000us: 1 ms cycle
  supply_voltage:
    options:
      3v3: 3.3 V
      5v: 5 V
  threshold_mv:
    options:
      "100": 0.1 V
      "200": 0.2 V
      "300": 0.3 V
      "400": 0.4 V
      "600": 0.6 V
      "800": 0.8 V
  transport:
    options:
      spi: SPI (recommended)
      gpio: Three GPIO lines
      esphome: An ESPHome device
      virtual: The virtual board
issues:
  member_changed:
    title: "{name} runs without {lights}"
    description: A member of this joined light has become another kind of light, so the others have closed up. Change its kind back, or choose Reconfigure on the joined light and save it without that member.
  member_removed:
    title: "{name} has lost {lights}"
    description: A member of this joined light has been removed, so the others have closed up. Choose Reconfigure on the joined light, and save it as it is or with another light. Or delete the joined light.
  other_adapter:
    title: "The bus of {name} is now another adapter"
    fix_flow: &place_repair
      step:
        bus:
          title: The bus has changed
          description: |-
            This chip was set up on `{was}`, but {path} is now `{now}`. That happens after a kernel update, or with a backup restored on another computer. Nothing has been sent there.

            Confirm the bus, or choose another. The chip is looked for first, and its lights, entities and history stay.
          data: *address_data
          data_description: *address_help
        gpio:
          <<: *gpio_step
          title: &other_gpio_chip The GPIO chip has changed
          description: &gpio_changed |-
            This chip was set up on `{was}`, but {path} is now `{now}`. That happens after a kernel update, or with a backup restored on another computer. Nothing has been sent there.

            Confirm the GPIO chip and the wiring, or change them. The lines are driven as soon as you submit. Entities and history stay.
        sdb:
          title: *other_gpio_chip
          description: *gpio_changed
          data: *sdb_data
          data_description:
            sdb_chip: *gpio_chip_help
            sdb_line: The GPIO number, not the position on the header.
        system_bus: *system_bus
        multiplexer: *multiplexer
        expander: *expander
        unidentified: *unidentified
        untestable: *untestable
        unencrypted: *unencrypted
        silent: *silent
        silent_board: *silent_board
      error:
        <<: *place_errors
        further: "{messages}"
      abort:
        removed: This chip has been removed.
  other_gpio_chip:
    title: "The GPIO chip of {name} is now another one"
    fix_flow: *place_repair
  no_bus:
    title: "The bus of {name} is gone"
    description: *no_bus
  no_device_file:
    title: "The bus of {name} has no device file"
    description: *no_device_file
  no_device:
    title: "The GPIO or SPI device of {name} is gone"
    description: *no_device
  no_permission:
    title: "No permission to reach {name}"
    description: *no_permission
  wrong_identity:
    title: "Another device answers in the place of {name}"
    description: The device at {address} is not the {model}, so it is left alone. Check the wiring, or choose Reconfigure to give the chip its new address.
  address_held:
    title: "A kernel driver holds the address of {name}"
    description: A kernel driver holds {address} on {bus}, so it is left alone. Remove that driver's overlay, or move the chip to another address.
  line_held:
    title: "Something else holds a line of {name}"
    description: "Line {line} of {bus} is held by `{owner}`. Free it, or move the wire to another line."
  node_offline:
    title: "The ESPHome device {name} is offline"
    description: *node_offline
  node_removed:
    title: "The ESPHome device of {name} was removed"
    description: *node_removed
  no_package:
    title: "The ESPHome device of {name} lacks its package"
    description: *no_package
  node_protocol:
    title: "The ESPHome device of {name} has an unknown protocol version"
    description: *node_protocol
  node_unencrypted:
    title: "{name} has no encryption key"
    description: *no_key
entity:
  binary_sensor:
    open_circuit:
      name: Open circuit
    short_circuit:
      name: Short circuit
  button:
    check_board:
      name: Check chip compatibility
    dismiss_alerts:
      name: Dismiss alerts
    self_test:
      name: LED self-test
  event:
    key:
      name: Key {number}
      state_attributes:
        event_type:
          state:
            press_start: Press started
            press_end: Press ended
            single_press: Single press
            multi_press: Multiple presses
            long_press_start: Hold started
            long_press_end: Hold ended
  number:
    brightness_limit:
      name: Brightness limit
    effect_speed:
      name: *effect_speed
  select:
    content:
      name: Content
      state:
        text: Text
        clock: Clock
        entity: Entity
  text:
    text:
      name: Text
      state_attributes: &message_attributes
        alerts:
          name: Alerts
  light:
    display:
      name: Display
      state_attributes: *message_attributes
    led:
      state_attributes:
        alerts:
          name: Alerts
        dismissed_alerts:
          name: Dismissed alerts
        calibrating:
          name: Calibrating
        lights:
          name: Lights
        missing_lights:
          name: Missing lights
        effect:
          state:
            "off": "Off"
            <<: *effects
  sensor:
    estimated_current:
      name: Estimated current
    bus_errors:
      name: Bus errors
    recoveries:
      name: Recoveries
services:
  set_pixels:
    name: Set pixels
    description: Gives the pixels of a light their own colors.
    sections: &action_sections
      additional_fields:
        name: Additional options
    fields:
      colors:
        name: Colors
        description: "The colors repeat along the light. As text: red, blue. In YAML also a line for each pixel to change, counted from 1 (3: blue). A color is a name, off, a hex code (quoted in YAML), or a number from 0 to 255 for each of the pixel's LEDs."
      brightness_pct: &brightness_pct_field
        name: Brightness
        description: Left out, the brightness value under Additional options, or else it stays as it is.
      brightness: &brightness_field
        name: Brightness value
        description: From 1 to 255, in place of the percentage.
      transition: &transition_field
        name: Transition
        description: How long the change takes.
  show_progress:
    name: Show progress
    description: Lights a share of a ring or strip. The last pixel is partly lit.
    sections: *action_sections
    fields:
      progress:
        name: Progress
        description: How much of the ring is lit, from 0 to 100 %.
      rgb_color:
        name: Color
        description: Left out, it stays as it is.
      brightness_pct: *brightness_pct_field
      brightness: *brightness_field
      transition: *transition_field
  show_alert:
    name: Show alert
    description: Covers a light or an indicator, even one that is off. When the alert ends, the light shows its own state again.
    sections: *action_sections
    fields:
      color: &color_field
        name: Color
        description: Left out, white. A light without colors shows its white.
      effect:
        name: Effect
        description: Left out, the alert is steady. An indicator can only blink or be a beacon.
      pixels: &pixels_field
        name: Pixels
        description: The pixels to cover, counted from 1, such as 1-4 or 12, 1, 2. Left out, all.
      brightness_pct: &alert_brightness_field
        name: Brightness
        description: Left out, the brightness value under Additional options, or else full.
      brightness: *brightness_field
      duration:
        name: Duration
        description: Up to 31 days (744 hours). As text, in seconds or with a unit, such as 5 min or 2 days. Left out, the alert stays until it is cleared.
      priority: &priority_field
        name: Priority
        description: From 0 to 100; left out, 50. The highest alert shows, and the newest among equals.
      alert_id:
        name: Alert ID
        description: A name to clear it by. It replaces an alert with the same ID.
      while_on: &while_on_field
        name: While on
        description: The alert ends when this entity is turned off or deleted. An automation can name itself, and so leave no alert behind.
      unless_dismissed:
        name: Unless dismissed
        description: For an alert with While on that is repeated. Once it has been dismissed, it stays away until its ID is cleared.
  show_countdown:
    name: Show count-down
    description: Covers a ring or a bar with an alert that empties it, for a duration or along with a timer.
    sections: *action_sections
    fields:
      duration:
        name: Duration
        description: Up to 31 days (744 hours). As text, in seconds or with a unit, such as 5 min or 2 days. Give either this or a timer.
      timer:
        name: Timer
        description: A running or paused timer. The count-down pauses, changes and ends with it.
      color: *color_field
      pixels: *pixels_field
      brightness_pct: *alert_brightness_field
      brightness: *brightness_field
      priority: *priority_field
      alert_id:
        name: Alert ID
        description: A name to clear it by. Left out, “countdown” or the timer's entity ID.
      while_on: *while_on_field
  clear_alert:
    name: Clear alert
    description: Ends one alert, count-down or message of a light or a display, or all of them.
    fields:
      alert_id:
        name: Alert ID
        description: Left out, all end.
  identify_output:
    name: Identify output
    description: Blinks one output, whether or not it belongs to a light, to show which LED is on it. For administrators and automations.
    fields:
      device_id:
        name: Chip
        description: The ET6038, ET6034A or TM1929.
      output:
        name: Output
        description: "Its OUT number: 1 to 36 on an ET6038, 0 to 15 on an ET6034A, 0 to 17 on a TM1929."
      duration:
        name: Duration
        description: How long it blinks, from 0.5 to 60 seconds.
  show_text:
    name: Show text
    description: Shows a text on a display for a while, and then what was there before.
    sections: *action_sections
    fields:
      text:
        name: Text
        description: Up to 255 characters. What does not fit scrolls.
      duration:
        name: Duration
        description: Up to a day. Left out, 5 seconds or as long as the text takes to scroll through; with an ID, until it is cleared.
      priority: *priority_field
      alert_id:
        name: Alert ID
        description: A name to clear it by. With one, the message outlasts a restart, and returns after a higher one.
  set_segments:
    name: Set segments
    description: Lights any LEDs of a display's matrix, until its text or content is next set.
    fields:
      segments:
        name: Segments
        description: "The LEDs to light; the others go dark. In YAML, one item for each grid from GR1 on: a list of SG numbers, or a number whose lowest bit is SG1."
# Each text here becomes the "message" of its key.
exceptions:
  <<: [*bus_errors, *device_errors, *quantity_errors]
  line_held: "Line {line} of {bus} is held by “{owner}”. Free it, or choose another line."
  line_range: "{bus} has no line {line}. Its lines are 0 to {last}."
  spi_mode: *spi_mode
  not_whole: *not_whole
  not_a_display: "{target} does not support {action}: it belongs to an I2C chip or a joined light, which has no display. Choose a display's text."
  not_an_indicator: "{target} does not support {action}, which is for a light on an ET6038, ET6034A or TM1929, or for an indicator. To write on the digits, use etek_led.show_text."
  not_a_light: "{target} does not support {action}, which is for a light on an ET6038, ET6034A or TM1929. Choose one of those lights."
  entity_disabled: "{action} goes through {target}, {entity_id}, which is disabled. Enable it first."
  no_reply: "The display on {bus} does not answer. Check the power and the wires, or turn the keys off in its settings if its DIO cannot be read."
  not_virtual: That works only on the matching chip of the virtual board.
  unknown_key: "This display has no key {number}."
  no_source_entity: "First choose the entity to show, in the settings of “{name}”."
  grid_count: "{field}: The list reaches to grid {count}, but this display scans {grids} grids."
  bad_segments: "{field}: “{value}” does not fit grid {grid}. Give a list of segments from {known}, or a number with only their bits set."
  stopped: *stopped
  not_calibrating: This light is not being calibrated here any more.
  unexpected: *unexpected
  too_long: *too_long
  broken_text: *broken_text
  unknown_output: "{field}: There is no {prefix}{output}. The {prefix} numbers are {known}."
  unknown_effect: "{field}: This light has no effect “{effect}”. Choose from: {known}."
  pixel_count: "{field}: {entity_id} takes at least one color and at most one for each pixel, {pixels} in all, but the list has {count}."
  repeated_pixel: "{field}: Pixel {value} is listed twice. Name each pixel once."
  single_pixel: "{field}: {entity_id} has no pixel “{value}”. It has only one, so name no pixels."
  unknown_pixel: "{field}: {entity_id} has no pixel “{value}”. Its pixels are counted from 1 to {pixels}, and a range such as 1-3 may name several."
  bad_color: "{field}: “{value}” is not a color for this light. Give {width} numbers from 0 to 255, or off; a light with colors also takes a name, or a hex code in quotes."
  no_colors: "Color (rgb_color): {entity_id} has no colors. Leave the color out."
  no_outputs: "Chip (device_id): “{name}” is a display or a joined light, which has no outputs to identify."
  no_member: None of the joined lights is available.
  bad_part: "“{value}” is not what a member of this light can show. Give off, or a brightness from 1 to 255, a color if the light has any, and perhaps an effect."
  takes_no_alerts: "{entity_id} is not a light or a display of a loaded Etek chip, so it has no alerts to dismiss."
  too_many_alerts: "{entity_id} has {limit} alerts already, which is the most. Clear some, or reuse an alert ID."
  empty_alert_id: "{field}: The ID is empty. Type one, or leave the field out."
  missing_field: "{field}: This field is required, but it is missing."
  empty_choice: "{field}: A value is not carried over from one way of entering it to another. Fill in the one that is chosen, or switch back."
  no_value: "{field}: The field is given, but it has no value."
  unknown_field: "This action has no field “{value}”; it takes {known}."
  no_target: The action needs a target, such as an entity, a device or an area.
  bad_target: "{field}: “{value}” is not a valid target."
  not_a_text: "{field}: “{value}” is a list or a mapping, where one text is needed."
  not_a_boolean: "{field}: “{value}” is neither true nor false."
  not_an_entity: "{field}: “{value}” is not the ID of one entity."
  not_a_timer: "{field}: {entity_id} is not a timer."
  not_a_matrix: "{field}: “{value}” is not a list with an item for each grid."
  unreadable_list: *unreadable_list
  repeated_output: *repeated_output
  brightness_range: "{field}: “{value}” is out of range, since it must be at least 1 and at most 255."
  zero_brightness: "{field}: 0 % would show nothing, so give more than that, or off as the color."
  two_brightnesses: "{field}: Give either this percentage or the brightness value (brightness), not both."
  duration_or_timer: Give either a duration or a timer.
  not_on: "while_on: {entity_id} is not on, so the alert would end at once."
  unknown_timer: "timer: There is no timer {entity_id}."
  timer_idle: "timer: {entity_id} is not running. Start it first."
