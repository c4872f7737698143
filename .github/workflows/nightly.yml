name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  experiments:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - run: pipx install rust-just
      # Without the download, the experiments that need it are left out.
      - run: scripts/fetch-orlib || rm -rf data/orlib
      - run: scripts/fetch-cicirello || rm -rf data/cicirello
      - run: just nightly
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: results
          path: |
            out/*/*.csv
            out/*/plots
            out/*/report.html
            out/*/manifest.json
