blueprint:
  name: "Etek: show a sensor as progress on a ring"
  description: >-
    Fills a ring or a strip as a value goes from one number to another. While the value is
    unavailable or unknown, the ring stays as it is.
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
      description: A ring, a strip or a bar of single LEDs.
      selector:
        entity:
          filter:
            integration: etek_led
            domain: light
    empty:
      name: Value for an empty ring
      description: &spelling A number with a decimal point or comma, and no other mark or unit.
      default: "0"
      # A browser's number box would drop the comma from 2,5.
      selector: &any_number
        text:
    full:
      name: Value for a full ring
      description: *spelling
      default: "100"
      selector: *any_number
    color:
      name: Color
      description: For a light with colors.
      default: [0, 255, 80]
      selector:
        color_rgb:

mode: restart
variables:
  sensor: !input sensor
  light: !input light
  color: !input color
  typed: [!input empty, !input full]
  # A value that has gone again still counts.
  values: >-
    {% set changed = trigger is defined and trigger.id | default('') == 'change' and trigger.to_state %}
    {{ [states(sensor), trigger.to_state.state if changed else none] | select('is_number') | list }}
triggers:
  - trigger: state
    entity_id: !input sensor
    to:
    id: change
  - trigger: event
    event_type: automation_reloaded
    id: catch up
  - trigger: homeassistant
    event: start
    id: catch up
  # This automation is turned on again.
  - trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"
    id: catch up
  - trigger: state
    entity_id: !input light
    not_from: ["on", "off"]
    to: ["on", "off"]
    id: catch up
conditions:
  - "{{ values | count > 0 }}"
  # Saving another automation must not turn on a ring that somebody has turned off.
  - >-
    {{ trigger.platform != 'event' or not this.attributes.last_triggered
       or this.attributes.last_triggered <= this.last_changed | as_datetime }}
actions:
  - if: >-
      {{ typed | select('string') | map('trim')
         | reject('match', '(?![+-]?[1-9]\\d{0,2}[.,]\\d{3}$)[+-]?\\d*[.,]?\\d+$') | list | count > 0 }}
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: "{{ this.name }}"
          message: &cause >-
            The value for an empty or a full ring is not a plain number, or has two readings, as
            1,000 has. Type 1000 or 1.0.
      - stop: *cause
        error: true
  - variables:
      ends: "{{ typed | map('replace', ',', '.') | map('float') | list }}"
  - condition: template
    value_template: "{{ ends[0] != ends[1] }}"
  - variables:
      progress: "{{ median(0, (values[0] | float - ends[0]) / (ends[1] - ends[0]) * 100, 100) | round(2) }}"
  - action: etek_led.show_progress
    target:
      entity_id: !input light
    data: >-
      {{ dict({'rgb_color': color} if 'rgb' in (state_attr(light, 'supported_color_modes') or [])
              else {}, progress=progress, transition=0.3) }}
