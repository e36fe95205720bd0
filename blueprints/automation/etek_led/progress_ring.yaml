blueprint:
  name: "Etek: show a sensor as progress on a ring"
  description: Fills a ring or a strip as a value goes from one number to another.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Value
      selector:
        entity:
          filter:
            domain: [sensor, number, input_number]
    light:
      name: Ring
      description: A light with colors.
      selector:
        entity:
          filter:
            integration: etek_led
            domain: light
    empty:
      name: Value for an empty ring
      default: 0
      selector: &any_number
        number:
          mode: box
          step: any
    full:
      name: Value for a full ring
      default: 100
      selector: *any_number
    color:
      name: Color
      default: [0, 255, 80]
      selector:
        color_rgb:

mode: restart
variables:
  sensor: !input sensor
  empty: !input empty
  full: !input full
triggers:
  - trigger: state
    entity_id: !input sensor
    to:
conditions:
  - "{{ states(sensor) | is_number and full != empty }}"
actions:
  - action: etek_led.show_progress
    target:
      entity_id: !input light
    data:
      progress: "{{ median(0, (states(sensor) | float - empty) / (full - empty) * 100, 100) | round(2) }}"
      rgb_color: !input color
      transition: 0.3
