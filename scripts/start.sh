#!/usr/bin/env bash
# Runs the example scenarios on the local images, with no network. Arguments go to `rolecall test`.
set -euo pipefail
cd "$(dirname "$0")/.."

bash scripts/setup.sh examples
PATH="$PWD/.venv/bin:$PATH" exec node dist/cli.js test \
  --image rolecall-test/debian:12 --image rolecall-test/rpm-standin:9 --network none "$@"
