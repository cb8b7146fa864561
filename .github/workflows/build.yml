name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11", cache: pip }
      - run: python installer/run.py test

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle needs the glibc that built it, or a later one. Debian 12 has 2.36, the runner 2.39.
          - { name: linux, os: ubuntu-24.04, container: "python:3.11-bookworm" }
          - { name: windows, os: windows-2022 }
          - { name: macos, os: macos-15 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        if: runner.os != 'Linux'
        with: { python-version: "3.11", cache: pip }
      - name: Fetch the licence texts that Qt's wheels lack
        if: runner.os != 'Linux'
        run: |
          curl --fail --retry 3 --create-dirs -o build/gnu/GPL-3 https://www.gnu.org/licenses/gpl-3.0.txt
          curl --fail --retry 3 -o build/gnu/LGPL-3 https://www.gnu.org/licenses/lgpl-3.0.txt
      - name: Build, install and self-test
        run: python installer/run.py build
      - name: Install and self-test the Debian package
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install --yes ./dist/*.deb xvfb xauth
          xvfb-run leeway selftest
      - uses: actions/upload-artifact@v4
        with: { name: "leeway-${{ matrix.name }}", path: dist/*, compression-level: 0 }
