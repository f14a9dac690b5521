name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # The tests install Debian's packages, and the pod test makes namespaces of its own.
    container:
      image: node:22-bookworm
      options: --privileged --init
    steps:
      # The upgrade tests build a release from the history.
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: azure/setup-helm@v5
        with:
          version: v4.2.0
      - run: .ci/run

  # On the runner itself, whose image has docker, kind, kubectl and helm.
  kind:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - run: deploy/kind.sh
