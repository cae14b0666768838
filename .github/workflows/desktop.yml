name: desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Chromium's sandbox makes namespaces.
      options: --init --cap-add SYS_ADMIN --shm-size 1g
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    env:
      # The Electron test fails, and does not skip, if the binary is missing.
      MILLFORCE_REQUIRE_ELECTRON: "1"
      # The installers are not signed.
      CSC_IDENTITY_AUTO_DISCOVERY: "false"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Fetch Electron's binary
        run: node node_modules/electron/install.js
      - name: Test in Electron, under a virtual display
        if: runner.os == 'Linux'
        run: |
          # Chromium's sandbox needs user namespaces, which Ubuntu restricts.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum npm test -- test/e2e/electron.test.ts
      - name: Test in Electron
        if: runner.os != 'Linux'
        shell: bash
        run: npm test test/e2e/electron.test.ts
      - run: npm run installers
      - run: npm run deb
        if: runner.os == 'Linux'
      - uses: actions/upload-artifact@v4
        with:
          name: millforce-${{ runner.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb
          if-no-files-found: error
