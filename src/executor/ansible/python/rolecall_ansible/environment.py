# SPDX-License-Identifier: GPL-3.0-or-later
"""Removes what Rolecall added to the environment for Ansible, so that commands and lookups see the user's own."""

from __future__ import annotations

import json
import os

# environment.ts fills it.
ORIGINAL_VALUES = "ROLECALL_ORIGINAL_ENVIRONMENT"


def restore_users_environment() -> None:
    """For when Ansible has read its settings. A second call does nothing."""
    for name, value in json.loads(os.environ.pop(ORIGINAL_VALUES, "{}")).items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
