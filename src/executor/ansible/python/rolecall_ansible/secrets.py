# SPDX-License-Identifier: GPL-3.0-or-later
"""The secrets that Ansible hides in its output, since 2.22. It does not list them, so we have it mask our texts."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator

MASKER = "ansible.module_utils.secrets"
PLACEHOLDER = "$REDACTED$"


def masked(text: object) -> str:
    masker = sys.modules.get(MASKER)
    return str(masker.mask_secrets(str(text)) if masker else text)


def secrets_in(result: object) -> list[str]:
    return list({secret for text in _texts(result) for secret in _hidden_parts(text)}) if MASKER in sys.modules else []


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, (dict, list)):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _hidden_parts(text: str) -> tuple[str, ...]:
    shown = masked(text)
    if shown == text:
        return ()
    match = re.fullmatch("(.+?)".join(map(re.escape, shown.split(PLACEHOLDER))), text, re.DOTALL)
    return match.groups() if match else (text,)
