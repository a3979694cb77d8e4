name: test

on:
  push:
    branches: [main]
  pull_request:
  # New releases of R and of the packages can break what no commit has touched.
  schedule:
    - cron: "0 5 * * 1"

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: r-lib/actions/setup-r@v2
        with:
          r-version: release
      - name: Install the libraries that rpy2 is compiled against
        if: runner.os == 'Linux'
        run: sudo apt-get install -y libffi-dev libtirpc-dev libdeflate-dev libzstd-dev
      - run: python -m pip install . pytest hypothesis
      - run: pybsr doctor
      - run: python -m pytest -q tests/test_smoke.py tests/test_platforms.py tests/test_bridge.py
