name: wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: "2_28"
          rust-toolchain: "1.95"
      - name: Install the wheel and what its tests need
        shell: bash
        run: python -m pip install dist/*.whl deap ipykernel nbclient optuna pandas pytest
      # From outside the checkout, so that the wheel is tested. -rs lists what this platform skips.
      - name: Run the Python tests
        shell: bash
        working-directory: ${{ runner.temp }}
        env:
          # The tests read what their child processes print as UTF-8, which Windows does not assume.
          PYTHONIOENCODING: utf-8
        run: python -m pytest -rs -p no:cacheprovider --rootdir "$GITHUB_WORKSPACE" "$GITHUB_WORKSPACE/python/tests"
      - uses: actions/upload-artifact@v6
        with:
          name: wheel-${{ matrix.os }}
          path: dist
