# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Task results as `register` holds them. Callbacks get only a copy with keys removed, so the original is kept here."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence, Set
from typing import Any

from ansible.executor.task_queue_manager import TaskQueueManager
from ansible.utils import vars as variable_tools

INTERNAL_PREFIX = "_ansible_"


class Current:
    """What the callback that is being sent is about."""

    result: Mapping[str, Any] = {}
    stats: Any = None


def keep_uncensored_results() -> None:
    send = TaskQueueManager.send_callback

    def send_and_keep(self: Any, method_name: str, *args: Any, **kwargs: Any) -> Any:
        if method_name in (
            "v2_runner_on_ok",
            "v2_runner_on_failed",
            "v2_runner_on_skipped",
            "v2_runner_on_unreachable",
        ):
            Current.result = _data_of(args[0])
            Current.stats = self._stats
        return send(self, method_name, *args, **kwargs)

    TaskQueueManager.send_callback = send_and_keep


def _data_of(task_result: Any) -> Any:
    return task_result._return_data if hasattr(task_result, "_return_data") else task_result._result


def registered(result: Mapping[str, Any]) -> Any:
    return to_json({key: value for key, value in result.items() if key != "invocation"})


def to_json(value: Any) -> Any:
    """Without Ansible's internal keys, and with its own types as a template would see them."""
    if value is None or isinstance(value, (bool, int, str)):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value).replace("inf", "Infinity").replace("nan", "NaN")
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace")
    if isinstance(value, (datetime.date, datetime.time)):
        return str(value)
    if isinstance(value, Mapping):
        return {_key(key): to_json(item) for key, item in value.items() if not str(key).startswith(INTERNAL_PREFIX)}
    if type(value).__name__ in ("EncryptedString", "AnsibleVaultEncryptedUnicode"):
        return _decrypted(value)
    if isinstance(value, (Sequence, Set)):
        return [to_json(item) for item in value]
    try:
        native = variable_tools.transform_to_native_types(value)
    except Exception:
        return str(value)
    return str(value) if type(native) is type(value) else to_json(native)


def _key(key: Any) -> Any:
    return key if key is None or isinstance(key, (bool, int, float, str)) else str(key)


def _decrypted(value: Any) -> str | None:
    try:
        return str(value)
    except Exception:
        return None
