#!/usr/bin/env bash
# Files that are sent to a target may share a name, so each goes by its path. The agent and a machine's parts go by their own names.
set -euo pipefail
cd "$(dirname "$0")/.."

MYPYPATH=src/host/agent/python:src/host/docker/machine/python find src python -name '*.py' -exec .venv/bin/mypy --strict --cache-dir .cache/mypy --explicit-package-bases {} +
