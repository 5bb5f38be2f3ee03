#!/usr/bin/env bash
# Runs test/hosts on the three engines of a throwaway guest. Arguments go to Vitest.
set -euo pipefail
cd "$(dirname "$0")/../.."

bash scripts/setup.sh examples
bash scripts/hosts/guest.sh build
trap 'bash scripts/hosts/guest.sh down' EXIT
bash scripts/hosts/guest.sh up
npx vitest run --config vitest.hosts.config.ts "$@"
