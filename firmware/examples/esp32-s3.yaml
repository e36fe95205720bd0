# An ESP32-S3 with LED drivers on I2C, and a display. Leave out what you do not have.

esphome:
  name: etek-bridge
  friendly_name: Etek bridge

esp32:
  variant: esp32s3

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password
  power_save_mode: none  # A sleeping radio makes fades stutter.

api:
  encryption:
    key: !secret api_key

ota:
  - platform: esphome
    encryption:  # Takes the key above.

logger:

i2c:
  id: etek_bus
  sda: GPIO5
  scl: GPIO6
  frequency: 400kHz  # The default of 50 kHz is too slow for smooth fades on several chips.
  timeout: 13ms  # Without it, a stuck line can hold the device up for a second at a time.

substitutions:
  etek_stb_pin: GPIO7
  etek_clk_pin: GPIO8
  etek_dio_pin: GPIO9

packages:
  - !include ../i2c.yaml
  - !include ../display.yaml
