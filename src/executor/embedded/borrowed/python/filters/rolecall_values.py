# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Carry values into and out of the expression that calls a borrowed plugin, untouched by templating."""

from __future__ import annotations

from typing import Any

from rolecall_lender.plugins import keep_result, take_argument


class FilterModule:
    def filters(self) -> dict[str, Any]:
        return {"rolecall_take": take_argument, "rolecall_keep": keep_result}
