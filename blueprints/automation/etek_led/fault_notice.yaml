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
triggers:
  - trigger: state
    entity_id: !input sensor
conditions:
  # A known fault returns with its chip, and is no news then.
  - >-
    {% set old, new = trigger.from_state, trigger.to_state %}
    {{ old is not none and new is not none and old.state != 'unavailable' and new.state == 'on'
       and (new.attributes.open_outputs | reject('in', old.attributes.open_outputs) | list
            + new.attributes.shorted_outputs | reject('in', old.attributes.shorted_outputs) | list
           ) | count > 0 }}
actions:
  - variables:
      message: >-
        {%- set found = trigger.to_state.attributes -%}
        {{ trigger.to_state.name }}.
        {%- if found.open_outputs %} Open outputs: {{ found.open_outputs | join(', ') }}.{% endif %}
        {%- if found.shorted_outputs %} Shorted outputs: {{ found.shorted_outputs | join(', ') }}.{% endif %}
        {%- if found.faulty_leds %} Look at {{ found.faulty_leds | join('; ') }}.{% endif %}
  - sequence: !input notify
