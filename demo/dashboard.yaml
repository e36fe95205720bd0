# Each entry's name, after a dollar sign, stands for its ID.
views:
  - title: Virtual board
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: custom:etek-led-card
            entry_id: "$ET6038"
          - type: entities
            title: Three statuses on the ring
            show_header_toggle: false
            entities:
              - input_boolean.door
              - input_boolean.washer
              - input_boolean.bins
              - entity: button.et6038_dismiss_alerts
                name: Dismiss alerts
              - entity: number.et6038_brightness_limit
                name: Limit
      - type: grid
        cards:
          - type: custom:etek-led-card
            entry_id: "$ET6220"
          - type: markdown
            content: >-
              Press key **1** to switch the desk light, or hold it to dim.
              Set Content to Text to show what you type.
          - type: entities
            entities:
              - entity: select.et6220_content
                name: Content
              - entity: text.et6220_text
                name: Text
          - type: entities
            entities:
              - binary_sensor.et6038_problem
              - button.et6038_self_test
          - type: entities
            title: Alerts
            show_header_toggle: false
            entities:
              - input_boolean.window
              - script.doorbell
              - script.tea
              - timer.tea
      - type: grid
        cards:
          - type: custom:etek-led-card
            entry_id: "$Bar"
          - type: custom:etek-led-card
            entry_id: "$ET6034A"
          - type: entities
            title: Show on the ring
            entities:
              - input_number.progress
  - title: Living room
    path: living-room
    type: sections
    max_columns: 2
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Lights
          - type: custom:etek-led-card
            entity: light.ring
            grid_options: {columns: 6, rows: 4}
          - type: custom:etek-led-card
            entity: light.desk
            grid_options: {columns: 6, rows: 2}
          - type: custom:etek-led-card
            entity: light.reading_lamp
            grid_options: {columns: 6, rows: 2}
          - type: custom:etek-led-card
            entity: light.bar
            title: Tea
            bar: true
            grid_options: {columns: 12, rows: 2}
      - type: grid
        cards:
          - type: heading
            heading: By the door
          - type: custom:etek-led-card
            entity: light.et6220_display
            title: Clock
            grid_options: {columns: 12, rows: 3}
          - type: custom:etek-led-card
            entity: light.alarm
            grid_options: {columns: 6, rows: 3}
          - type: tile
            entity: script.doorbell
            tap_action: {action: toggle}
          - type: tile
            entity: script.tea
            name: Make tea
            tap_action: {action: toggle}
          - type: tile
            entity: input_boolean.washer
            tap_action: {action: toggle}
