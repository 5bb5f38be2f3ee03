#!/usr/bin/env bash
# Usage: setup.sh [examples|test|bench]
# Prepares this checkout for `npm start`, `npm test` or `npm run bench`. A step that is already done is skipped.
set -euo pipefail
cd "$(dirname "$0")/.."
purpose=${1:-examples}

. scripts/setup/system.sh
. scripts/setup/engine.sh
. scripts/setup/images.sh
. scripts/setup/python.sh

install_npm_packages() {
  local stamp=node_modules/.rolecall-stamp wanted
  wanted=$(fingerprint package-lock.json)
  if stamped "$stamp" "$wanted"; then return; fi
  say 'installing npm packages'
  quietly npm ci --include=dev --ignore-scripts --no-audit --no-fund
  echo "$wanted" >"$stamp"
}

build() {
  if [ -e dist/cli.js ] && [ -z "$(find src scripts/build.mjs package-lock.json -newer dist/cli.js -print -quit)" ]; then return; fi
  say 'building'
  quietly npm run build
}

install_npm_packages
build
ensure_engine
ensure_images
case $purpose in
  examples) ensure_example_ansible ;;
  test)
    ensure_venv .venv scripts/setup/test-requirements.txt
    ensure_test_programs
    ensure_test_images
    ;;
  bench)
    ensure_venv .cache/bench-venv scripts/setup/bench-requirements.txt
    ensure_bench_images
    ;;
  *) fail "unknown purpose \"$purpose\"; use examples, test or bench" ;;
esac
