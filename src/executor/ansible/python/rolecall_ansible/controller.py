# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Hooks on what a role meets on the controller: its environment, and the order of sets."""

from __future__ import annotations

import functools
from typing import Any, Callable

from ansible.executor.task_queue_manager import TaskQueueManager
from ansible.plugins import loader

from . import relay
from .environment import restore_users_environment

SET_FILTERS = ("union", "intersect", "difference", "symmetric_difference")


def install_hooks() -> None:
    run = TaskQueueManager.run

    def restore_and_run(self: Any, *args: Any, **kwargs: Any) -> Any:
        restore_users_environment()
        return run(self, *args, **kwargs)

    TaskQueueManager.run = restore_and_run
    if relay.settings.get("setOrder"):
        _order_sets(reverse=relay.settings["setOrder"] == "reversed")


def _order_sets(reverse: bool) -> None:
    """A set of strings may come in any order. This picks the embedded executor's, and leaves the items to Ansible."""
    find = loader.filter_loader.get_with_context

    def find_and_order(name: str, *args: Any, **kwargs: Any) -> Any:
        found = find(name, *args, **kwargs)
        plugin = found.object
        collection, _, short_name = name.rpartition(".")
        if plugin and short_name in SET_FILTERS and collection in ("", "ansible.builtin", "ansible.legacy"):
            # A role may have a filter of that name, whose order is its own business.
            if "plugins.filter.mathstuff" in plugin._function.__module__:
                plugin._function = _in_input_order(plugin._function, reverse)
        return found

    loader.filter_loader.get_with_context = find_and_order


def _in_input_order(set_filter: Callable[..., Any], reverse: bool) -> Callable[..., Any]:
    @functools.wraps(set_filter)
    def ordered(environment: Any, *inputs: Any, **named: Any) -> Any:
        items = set_filter(environment, *inputs, **named)
        try:
            given = dict.fromkeys(item for each in (*inputs, *named.values()) for item in each)
            places = {item: place for place, item in enumerate(given)}
            if any(isinstance(item, str) for item in items):
                return sorted(items, key=places.__getitem__, reverse=reverse)
        except (TypeError, KeyError):
            pass  # With a list or mapping among the items there was no set.
        return items

    return ordered
