#!/usr/bin/env bash
# Files that are sent to a target stand alone and may share a name, so mypy takes each folder's apart.
set -euo pipefail
cd "$(dirname "$0")/.."

.venv/bin/mypy --strict --cache-dir .cache/mypy --explicit-package-bases $(find src -name '*.py')
