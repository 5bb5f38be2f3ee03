#!/usr/bin/env bash
# Files that are sent to a target may share a name, so each goes by its path. They import the agent by its own name.
set -euo pipefail
cd "$(dirname "$0")/.."

MYPYPATH=src/host/agent/python find src -name '*.py' -exec .venv/bin/mypy --strict --cache-dir .cache/mypy --explicit-package-bases {} +
