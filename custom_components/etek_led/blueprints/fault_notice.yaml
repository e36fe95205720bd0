blueprint:
  name: "Etek: notify on an LED fault"
  description: Tells you each time that another LED is found open or shorted, and which it is.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Fault sensor
      description: A chip's or a light's Problem sensor.
      selector:
        entity:
          filter:
            integration: etek_led
            domain: binary_sensor
    notify:
      name: How to tell you
      description: The text is in the variable `message`.
      default:
        - action: persistent_notification.create
          data:
            title: LED fault
            message: "{{ message }}"
      selector:
        action:

mode: queued
variables:
  sensor: !input sensor
triggers:
  - trigger: state
    entity_id: !input sensor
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
conditions:
  # A known fault is told once after each start or edit. When it returns with its chip, it is no news.
  - >-
    {% set changed = trigger.id | default('') == 'change' %}
    {% set old, new = (trigger.from_state, trigger.to_state) if changed else (none, states[sensor]) %}
    {% if new is none or new.state != 'on' %}
      {{ false }}
    {% elif old is none or old.state == 'unavailable' %}
      {{ not this.attributes.last_triggered
         or this.attributes.last_triggered < this.last_changed | as_datetime }}
    {% else %}
      {{ (new.attributes.open_outputs | reject('in', old.attributes.open_outputs) | list
          + new.attributes.shorted_outputs | reject('in', old.attributes.shorted_outputs) | list
         ) | count > 0 }}
    {% endif %}
actions:
  - variables:
      message: >-
        {%- set state = trigger.to_state if trigger.id | default('') == 'change' else states[sensor] -%}
        {%- set found = state.attributes -%}
        {{ state.name }}.
        {%- if found.open_outputs %} Open outputs: {{ found.open_outputs | join(', ') }}.{% endif %}
        {%- if found.shorted_outputs %} Shorted outputs: {{ found.shorted_outputs | join(', ') }}.{% endif %}
        {%- if found.faulty_leds %} Look at {{ found.faulty_leds | join('; ') }}.{% endif %}
  - sequence: !input notify
