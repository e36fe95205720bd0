name: Tests
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read
jobs:
  tests:
    runs-on: ubuntu-latest
    # The kernel test takes its packages from Debian.
    container:
      image: node:22-bookworm
      # The firmware's tests make a network namespace.
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt apparmor=unconfined
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0  # A test runs the integration of an earlier release.
      - run: git config --global safe.directory '*'
      - run: .ci/run
