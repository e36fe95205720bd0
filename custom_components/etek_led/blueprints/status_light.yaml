blueprint:
  name: "Etek: Status light"
  description: >-
    Shows an alert on a light while an entity is in a state, and then what the light showed before.
    While the entity is unavailable or unknown, the alert stays as it is. Once dismissed, it stays
    away until the entity has left the state and comes to it again. Rename the automation, since the
    card lists the alert by that name.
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
        As Settings → Tools → States shows it, in any case. A window that is open is “on”, and a
        person who is away “not_home”.
      default: "on"
      selector:
        text:
    light:
      name: Light
      description: A light, a joined light, or an indicator. Not a display's digits.
      selector:
        entity:
          filter:
            integration: etek_led
            domain: light
    pixels:
      name: Pixels
      description: >-
        The pixels to use, counted from 1, such as 1-4. Give each status its own, and one ring shows
        them side by side. Left empty, all.
      default: ""
      selector:
        text:
    color:
      name: Color
      description: A light without colors shows its white.
      default: [255, 0, 0]
      selector:
        color_rgb:
    effect:
      name: Effect
      description: An indicator can only blink or be a beacon.
      default: "off"
      selector:
        select:
          custom_value: true
          options: ["off", breathe, blink, heartbeat, beacon, spinner, comet, scan, wipe, twinkle]
    brightness:
      name: Brightness
      description: From 1, the faintest, to 255, which is full.
      default: 255
      selector:
        number:
          min: 1
          max: 255
    priority:
      name: Priority
      description: Of several alerts on one pixel, the highest shows.
      default: 50
      selector:
        number:
          min: 0
          max: 100

# A restart could cancel the run that shows an alert in favor of one that does nothing.
mode: queued
max: 50
variables:
  entity: !input entity
  light: !input light
  typed: !input state
  pixels: !input pixels
triggers:
  - trigger: state
    entity_id: !input entity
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
actions:
  - variables:
      catching_up: "{{ trigger.id | default('') == 'catch up' }}"
      # Showing it again would put it before newer alerts, so that takes an edit of this automation.
      edited: >-
        {{ trigger.platform == 'event'
           and now() - this.last_changed | as_datetime < timedelta(seconds=10) }}
      # The entity is only back from an outage, so its state may be the one that was dismissed.
      returned: >-
        {{ trigger.id | default('') == 'change' and (trigger.from_state is none
           or trigger.from_state.state in ['unavailable', 'unknown']) }}
      dismissed: "{{ this.entity_id in (state_attr(light, 'dismissed_alerts') or []) }}"
      # YAML reads a bare on or off as a truth value. A state that has gone again still counts.
      result: >-
        {% set wanted = iif(typed, 'on', 'off') if typed is boolean else typed | string | trim %}
        {% set seen = [states(entity)] %}
        {% if trigger.id | default('') == 'change' and trigger.to_state %}
          {% set seen = seen + [trigger.to_state.state] %}
        {% endif %}
        {% set known = seen | map('lower')
           | reject('in', ['unavailable', 'unknown'] | reject('eq', wanted | lower) | list) | list %}
        {{ 'hold' if not known else 'show' if known[0] == wanted | lower else 'clear' }}
  - choose:
      - conditions: "{{ result == 'clear' or (result == 'hold' and edited and dismissed) }}"
        sequence:
          - action: etek_led.clear_alert
            target:
              # The alert may be on a light that this automation had before.
              entity_id: >-
                {{ 'all' if catching_up or returned or trigger.from_state is not defined else light }}
            data:
              alert_id: "{{ this.entity_id }}"
      - conditions: >-
          {% if result == 'hold' %}
            {{ edited and integration_entities('etek_led') | map('state_attr', 'alerts') | select
               | select('contains', this.entity_id) | list | count > 0 }}
          {% else %}
            {{ not catching_up or edited or (has_value(light) and not dismissed
               and this.entity_id not in state_attr(light, 'alerts')) }}
          {% endif %}
        sequence:
          - if: "{{ catching_up }}"
            then:
              - action: etek_led.clear_alert
                continue_on_error: true
                target:
                  entity_id: all
                data:
                  alert_id: "{{ this.entity_id }}"
          - action: etek_led.show_alert
            target:
              entity_id: !input light
            data:
              alert_id: "{{ this.entity_id }}"
              while_on: "{{ this.entity_id }}"
              unless_dismissed: "{{ returned }}"
              pixels: "{{ pixels if pixels is not none and pixels | string | trim else 'all' }}"
              color: !input color
              effect: !input effect
              brightness: !input brightness
              priority: !input priority
