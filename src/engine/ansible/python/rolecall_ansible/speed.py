# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Work that every forked worker would repeat, done once."""

from __future__ import annotations

import gc


def prepare_workers() -> None:
    gc.freeze()
