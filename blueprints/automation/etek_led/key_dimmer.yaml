blueprint:
  name: "Etek: one key switches and dims a light"
  description: >-
    A press toggles the light. Holding the key dims it, first away from the nearer end of its
    range, and then back and forth until you let go.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    key:
      name: Key
      selector:
        entity:
          filter:
            integration: etek_led
            domain: event
    light:
      name: Light
      selector:
        entity:
          filter:
            domain: light
    sweep:
      name: Time from faintest to full
      default: 4
      selector:
        number:
          min: 1
          max: 20
          unit_of_measurement: s

mode: restart
variables:
  key: !input key
  light: !input light
  sweep: !input sweep
triggers:
  - trigger: event.received
    id: press
    target:
      entity_id: !input key
    options:
      event_type: [single_press]
  - trigger: event.received
    id: hold
    target:
      entity_id: !input key
    options:
      event_type: [long_press_start]
actions:
  - if:
      - condition: trigger
        id: press
    then:
      - action: light.toggle
        target:
          entity_id: !input light
    else:
      # One lap of 508 goes from brightness 1 up to 255 and down again.
      - variables:
          start: >-
            {% set level = (state_attr(light, 'brightness') or 1) - 1 %}
            {{ level if level < 127 else 508 - level }}
      - repeat:
          while: >-
            {{ is_state_attr(key, 'event_type', 'long_press_start') and repeat.index <= 300 }}
          sequence:
            - action: light.turn_on
              target:
                entity_id: !input light
              data:
                brightness: >-
                  {{ 255 - ((start + repeat.index * 254 * 0.2 / sweep) % 508 - 254) | abs | round }}
                transition: 0.2
            - delay: 0.2
