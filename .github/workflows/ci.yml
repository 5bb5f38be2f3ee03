name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      # Root, so that the set-up can install the programs that the tests need.
      - name: Lint, check types and test
        run: sudo env "PATH=$PATH" CI=true .ci/run

  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: ${{ steps.plan.outputs.matrix }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      # Each example names ubuntu, fedora and rocky as its targets.
      - id: plan
        uses: ./
        with:
          command: matrix
          args: scenarios --engine both

  examples:
    name: ${{ matrix.name }}
    needs: plan
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.matrix) }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Install the reference Ansible
        run: |
          . scripts/setup/system.sh
          . scripts/setup/python.sh
          ensure_example_ansible
          echo "$PWD/.venv/bin" >> "$GITHUB_PATH"
      - uses: ./
        with:
          args: ${{ matrix.args }} --coverage --reporter json=reports/${{ matrix.id }}.json
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: part-${{ matrix.id }}
          path: reports
          overwrite: true

  report:
    needs: [plan, examples]
    # A skipped job would count as a pass for a branch's required checks.
    if: ${{ always() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/download-artifact@v8
        with:
          pattern: part-*
          merge-multiple: true
          path: reports
      - name: Keep the plan
        env:
          MATRIX: ${{ needs.plan.outputs.matrix }}
        run: echo "$MATRIX" > matrix.json
      - uses: ./
        with:
          command: merge
          args: reports --matrix matrix.json --reporter html=merged/report.html --reporter junit=merged/junit.xml
      - name: Require every job
        env:
          EXAMPLES: ${{ needs.examples.result }}
        run: test "$EXAMPLES" = success
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: report
          path: merged
          overwrite: true
