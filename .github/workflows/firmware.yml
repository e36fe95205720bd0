name: Firmware
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "0 4 * * 1"  # A new ESPHome can break a package that has not changed.
permissions:
  contents: read
jobs:
  compile:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        example: [esp32-c3, esp32-c6, esp32-s3, esp32, esp8266, rp2040]
        esphome: [esphome==2026.10.0, esphome]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - run: pip install '${{ matrix.esphome }}'
      - run: cp e2e/device/secrets.yaml firmware/examples/
      - run: esphome compile firmware/examples/${{ matrix.example }}.yaml
