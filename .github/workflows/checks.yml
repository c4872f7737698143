name: checks

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian 13: Chromium is an ordinary package, and its Slurm can run without systemd.
    container:
      image: rust:1.95-trixie
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$PWD"
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
