# Quantities are typed as text, since a browser's number box drops the comma from 2,5.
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
      default: [red, blue] # The form starts with it; it shows no example.
      example: '["red", "#00ff80", [0, 0, 255]]'
      selector:
        object:
    brightness: &brightness
      selector:
        number:
          min: 1
          max: 255
    transition: &transition
      selector:
        text:
          suffix: s

show_progress:
  target: *lights
  fields:
    progress:
      required: true
      example: 40
      selector:
        text:
          suffix: "%"
    rgb_color:
      example: "[0, 255, 0]"
      selector:
        color_rgb:
    brightness: *brightness
    transition: *transition

show_alert:
  target: &with_indicators
    entity:
      integration: etek_led
      domain: light
  fields:
    color: &color
      default: [255, 255, 255] # Without it, the form shows black and sends nothing.
      example: red
      selector:
        color_rgb:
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
    pixels: &pixels
      example: 1-4
      selector:
        text:
    brightness: &full_brightness
      default: 255
      <<: *brightness
    duration: &duration
      example: 10
      selector:
        text:
          suffix: s
    priority: &priority
      default: 50
      selector:
        number:
          min: 0
          max: 100
    alert_id: &alert_id
      example: doorbell
      selector:
        text:
    while_on: &while_on
      example: automation.open_window
      selector:
        entity:
    unless_dismissed:
      selector:
        boolean:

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
    pixels: *pixels
    brightness: *full_brightness
    priority: *priority
    alert_id: *alert_id
    while_on: *while_on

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
      selector:
        text:
          suffix: s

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
    duration:
      example: 5
      selector:
        text:
          suffix: s
    priority: *priority
    alert_id: *alert_id

set_segments:
  target: *displays
  fields:
    segments:
      required: true
      example: "[[1, 4, 12], [], 63]"
      selector:
        object:
