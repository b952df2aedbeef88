name: Nightly gallery

on:
  schedule:
    - cron: "0 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly-gallery

jobs:
  gallery:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4

      # The cache carries the earlier nights, which each image is compared with.
      - uses: actions/cache/restore@v4
        with:
          path: gallery
          key: gallery-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: gallery-

      - run: scripts/render nightly examples --out gallery --keep 7 --timeout 20m

      - uses: actions/cache/save@v4
        if: always()
        with:
          path: gallery
          key: gallery-${{ github.run_id }}-${{ github.run_attempt }}

      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: gallery
          path: |
            gallery
            !gallery/**/*.exr
          retention-days: 7
