name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  ready:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - name: Refuse a placeholder, or another repository's address
        run: scripts/publish --check "$GITHUB_REPOSITORY"
      - name: Check that the tag is the manifest's version
        run: |
          grep -F "\"version\": \"${GITHUB_REF_NAME#v}\"" custom_components/etek_led/manifest.json
  tests:
    needs: ready
    uses: ./.github/workflows/tests.yml
  release:
    needs: tests
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - run: pipx run build --wheel
      - run: gh release create "$GITHUB_REF_NAME" dist/*.whl --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
