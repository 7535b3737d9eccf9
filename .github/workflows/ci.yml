# This workflow has not been run on GitHub. All the checks are in .ci/run, which has been run on Debian 12 only.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # MinVer takes the packages' version from the history and its tags.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: .ci/run
        env:
          # The runner comes with Chrome, while Ubuntu's chromium package would install a snap.
          CHROMIUM: /usr/bin/google-chrome
