# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Task results as `register` holds them. Callbacks get only a copy with keys removed, so the original is kept here."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence, Set
from typing import Any, NamedTuple

from ansible.executor.task_queue_manager import TaskQueueManager
from ansible.utils import vars as variable_tools

INTERNAL_PREFIX = "_ansible_"
TASK_ENDINGS = ("v2_runner_on_ok", "v2_runner_on_failed", "v2_runner_on_skipped", "v2_runner_on_unreachable")


class Current:
    """What the callback that is being sent is about."""

    task_result: Any = None
    stats: Any = None


class Outcome(NamedTuple):
    result: Mapping[str, Any]
    hidden: bool
    # One for each item of a loop.
    labels: list[Any]
    topics: list[Any]


def keep_uncensored_results() -> None:
    send = TaskQueueManager.send_callback

    def send_and_keep(self: Any, method_name: str, *args: Any, **kwargs: Any) -> Any:
        if method_name in TASK_ENDINGS:
            Current.task_result, Current.stats = args[0], self._stats
        return send(self, method_name, *args, **kwargs)

    TaskQueueManager.send_callback = send_and_keep


def current_outcome(task: Any) -> Outcome:
    source = Current.task_result
    if hasattr(source, "utr"):  # 2.21 and later
        parts = source.utr.loop_results or []
        return Outcome(
            result=source.utr.as_result_dict(),
            hidden=any(part.no_log for part in [source.utr, *parts]),
            labels=[part.loop_item_label for part in parts],
            topics=[topic for part in [source.utr, *parts] for topic in part.notify],
        )
    result = source._return_data if hasattr(source, "_return_data") else source._result
    items = result.get("results") if task.loop is not None or task.loop_with else None
    parts = [item for item in items if isinstance(item, Mapping)] if isinstance(items, list) else []
    return Outcome(
        result={key: value for key, value in result.items() if key != "invocation"},
        hidden=any(part.get("_ansible_no_log") for part in [result, *parts]),
        labels=[part.get("_ansible_item_label", "") for part in parts],
        topics=[topic for part in [result, *parts] for topic in part.get("_ansible_notify") or ()],
    )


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
