# A picker shows what it cannot read as another value, so each is one choice of a choose selector.
# That opens a text in its text choice, a duration's mapping in its duration choice, and any other
# plain value in its first choice, which must therefore be able to show them all.
# services/schema.py lists the choices.
#
# A new form starts with the defaults filled in, so neither brightness has one.
set_pixels:
  target: &lights
    entity:
      integration: etek_led
      domain: light
      supported_features:
        - light.LightEntityFeature.EFFECT
  fields:
    colors:
      required: true
      default:
        active_choice: color_pickers
        color_pickers:
          - color: [255, 0, 0]
      example: red, blue
      selector:
        choose:
          translation_key: colors
          choices:
            yaml: &yaml
              selector:
                object:
            text: &text
              selector:
                text:
            color_pickers:
              selector:
                object:
                  translation_key: colors
                  multiple: true
                  label_field: color
                  description_field: pixels
                  fields:
                    color:
                      required: true
                      default: [255, 255, 255]
                      selector:
                        color_rgb:
                    pixels: *text
    brightness_pct: &brightness_pct
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    transition: &transition
      selector: &time
        choose:
          translation_key: duration
          choices:
            duration_picker:
              selector:
                duration: # Days count as hours: a fifth box is too wide for a phone.
                  enable_millisecond: true
            text: *text
    additional_fields: &pattern_section
      collapsed: true
      fields:
        brightness: &brightness
          selector:
            number:
              min: 1
              max: 255

show_progress:
  target: *lights
  fields:
    progress:
      required: true
      default: "0" # A text box shows this in place of the number 0, which it takes for no value.
      example: 40
      selector:
        text: # A browser's number box drops the comma from 2,5.
          suffix: "%"
    rgb_color:
      example: "[0, 255, 0]"
      selector:
        choose:
          translation_key: color
          choices:
            color_picker: &color_picker
              selector:
                color_rgb:
            text: *text
    brightness_pct: *brightness_pct
    transition: *transition
    additional_fields: *pattern_section

show_alert:
  target: &with_indicators
    entity:
      integration: etek_led
      domain: light
  fields:
    color: &color
      default:
        active_choice: color_picker
        color_picker: [255, 255, 255]
      example: red
      selector:
        choose:
          translation_key: color
          choices:
            yaml: *yaml
            text: *text
            color_picker: *color_picker
    effect:
      example: blink
      selector:
        select:
          translation_key: effect
          custom_value: true
          mode: dropdown
          options:
            - breathe
            - blink
            - candle
            - colorloop
            - spinner
            - comet
            - rainbow
            - heartbeat
            - beacon
            - twinkle
            - scan
            - wipe
            - fire
            - sunrise
            - clock
    brightness_pct: *brightness_pct
    duration: &duration
      example: 10
      selector: *time
    alert_id: &alert_id
      example: doorbell
      selector:
        text:
    additional_fields:
      collapsed: true
      fields:
        pixels: &pixels
          example: 1-4
          selector:
            text:
        priority: &priority
          selector:
            number:
              min: 0
              max: 100
        while_on: &while_on
          example: automation.open_window
          selector:
            entity:
        unless_dismissed:
          selector:
            boolean:
        brightness: *brightness

show_countdown:
  target: *with_indicators
  fields:
    duration: *duration
    timer:
      example: timer.laundry
      selector:
        entity:
          filter:
            domain: timer
    color: *color
    brightness_pct: *brightness_pct
    additional_fields:
      collapsed: true
      fields:
        alert_id: *alert_id
        pixels: *pixels
        priority: *priority
        while_on: *while_on
        brightness: *brightness

clear_alert:
  target:
    entity:
      integration: etek_led
      domain: [light, text]
  fields:
    alert_id: *alert_id

identify_output:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            - integration: etek_led
              model: ET6038
            - integration: etek_led
              model: ET6034A
            - integration: etek_led
              model: TM1929
    output:
      required: true
      example: 7
      selector:
        number:
          min: 0
          max: 36
          mode: box
    duration:
      default: 5
      selector: *time

show_text:
  target: &displays
    entity:
      integration: etek_led
      domain: text
  fields:
    text:
      required: true
      example: door
      selector:
        text:
    duration: *duration
    additional_fields:
      collapsed: true
      fields:
        alert_id: *alert_id
        priority: *priority

set_segments:
  target: *displays
  fields:
    segments:
      required: true
      default:
        active_choice: grids
        grids:
          - grid: 1
            segments: 1-6
      example: "[[1, 4, 12], [], 63]"
      selector:
        choose:
          translation_key: segments
          choices:
            yaml: *yaml
            grids:
              selector:
                object:
                  translation_key: segments
                  multiple: true
                  label_field: grid
                  description_field: segments
                  fields:
                    grid:
                      required: true
                      selector:
                        number:
                          min: 1
                          max: 8
                    segments: *text
