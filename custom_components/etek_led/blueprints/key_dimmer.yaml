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
      description: In seconds, from 1 to 20, with a decimal point or comma.
      default: 4
      # A browser's number box would drop the comma from 2,5.
      selector:
        text:
          suffix: s

mode: restart
variables:
  key: !input key
  light: !input light
  typed: !input sweep
  sweep: "{{ typed | lower | trim(' s') | replace(',', '.') | float(0) }}"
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
      - if: "{{ typed is string and not 1 <= sweep <= 20 }}"
        then:
          - action: persistent_notification.create
            data:
              notification_id: "{{ this.entity_id }}"
              title: "{{ this.name }}"
              message: &cause The time from faintest to full is not a number of seconds from 1 to 20.
          - stop: *cause
            error: true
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
