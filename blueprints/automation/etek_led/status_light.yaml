blueprint:
  name: "Etek: Status light"
  description: >-
    Shows an alert on a light while an entity is in a state, and then what the light showed before.
    If you turn off or delete the automation while its alert shows, use the Clear alert action.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    entity:
      name: Entity
      selector:
        entity:
    state:
      name: State
      description: >-
        As the developer tools show it, in any case. A window that is open is “on”, and a person
        who is away “not_home”.
      default: "on"
      selector:
        text:
    light:
      name: Light
      selector:
        entity:
          filter:
            integration: etek_led
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
    color:
      name: Color
      description: A light without colors shows its white.
      default: [255, 0, 0]
      selector:
        color_rgb:
    effect:
      name: Effect
      default: "off"
      selector:
        select:
          custom_value: true
          options: ["off", breathe, blink, heartbeat, beacon, spinner, comet, scan, wipe, twinkle]
    brightness:
      name: Brightness
      default: 255
      selector:
        number:
          min: 1
          max: 255
    priority:
      name: Priority
      description: Of several alerts on one light, the highest shows.
      default: 50
      selector:
        number:
          min: 0
          max: 100

mode: restart
variables:
  entity: !input entity
  light: !input light
  typed: !input state
triggers:
  - trigger: state
    entity_id: !input entity
    to:
  - trigger: event
    event_type: automation_reloaded
    id: catch up
  - trigger: homeassistant
    event: start
    id: catch up
  - trigger: state
    entity_id: !input light
    not_from: ["on", "off"]
    to: ["on", "off"]
    id: catch up
actions:
  # YAML reads a bare on or off as a truth value.
  - if: >-
      {{ states(entity) | lower
         == (iif(typed, 'on', 'off') if typed is boolean else typed | string | trim | lower) }}
    then:
      # Showing it again would put it before newer alerts, so that takes an edit of this automation.
      - condition: template
        value_template: >-
          {{ trigger.id | default('') != 'catch up'
             or (has_value(light) and this.entity_id not in state_attr(light, 'alerts'))
             or (trigger.platform == 'event'
                 and now() - this.last_changed | as_datetime < timedelta(seconds=10)) }}
      - action: etek_led.show_alert
        target:
          entity_id: !input light
        data:
          alert_id: "{{ this.entity_id }}"
          color: !input color
          effect: !input effect
          brightness: !input brightness
          priority: !input priority
    else:
      - action: etek_led.clear_alert
        target:
          entity_id: !input light
        data:
          alert_id: "{{ this.entity_id }}"
