name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      - name: Install a display and GNU parallel, and allow Chromium's sandbox
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq xvfb parallel
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - run: npm ci

      # The tests download nothing, and without an Electron they would quietly use a browser instead.
      - name: Download Electron, as the first start does
        run: |
          node node_modules/electron/install.js
          test -s node_modules/electron/path.txt

      # These machines have no treebanks, so some tests must be skipped, and with CI set a skip fails the run.
      # The log lists each skipped test.
      - name: npm test, without the tests that need treebanks
        run: |
          unset CI
          npm test
          npm run test:long
