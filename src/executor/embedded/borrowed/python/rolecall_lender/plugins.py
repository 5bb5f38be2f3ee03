# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Filters, tests and lookups. Each is called from a real template, so it gets the context that it would in a task."""

from __future__ import annotations

import os
import re
import sys
from collections import ChainMap
from collections.abc import Iterator, Mapping
from typing import Any

import ansible
from ansible import template
from ansible.errors import AnsibleError, AnsibleUndefinedVariable
from ansible.plugins import loader

from .conversation import Ask, Failure
from .surroundings import data_loader
from .wire import from_wire, to_wire

ARGUMENTS = "*('args' | rolecall_take), **('kwargs' | rolecall_take)"
EXPRESSIONS = {
    "filter": f"('input' | rolecall_take) | NAME({ARGUMENTS})",
    "test": f"('input' | rolecall_take) is NAME({ARGUMENTS})",
    "lookup": f"query('NAME', {ARGUMENTS})",
}

# A stack, since reading a variable may call another plugin.
calls: list[dict[str, Any]] = []


def take_argument(name: str) -> Any:
    return calls[-1][name]


def keep_result(value: Any) -> str:
    calls[-1]["result"] = to_wire(value)
    return ""


class TaskVariables(Mapping[str, Any]):
    """Asks the executor for each variable when it is first read."""

    def __init__(self, ask: Ask, known: dict[str, Any]) -> None:
        self._ask = ask
        self._known = known

    def __getitem__(self, name: str) -> Any:
        if name not in self._known:
            try:
                found = self._ask({"variable": name})
            except Failure as error:
                raise (AnsibleUndefinedVariable if error.kind == "undefined" else AnsibleError)(str(error)) from None
            if not found:
                raise KeyError(name)
            self._known[name] = _as_data(from_wire(found[0]))
        return self._known[name]

    def __iter__(self) -> Iterator[str]:
        return iter({**dict.fromkeys(self._ask({"names": True})), **self._known})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True

    def __deepcopy__(self, memo: Any) -> TaskVariables:
        return self

    def copy(self) -> Any:
        variables: Any = self
        return ChainMap({}, variables)


def _admit_task_variables() -> None:
    """Since 2.19, a template takes its variables from plain dictionaries only."""
    bits: Any = sys.modules.get("ansible._internal._templating._jinja_bits")
    if hasattr(bits, "_flatten_and_lazify_vars"):
        layers = bits._flatten_and_lazify_vars
        bits._flatten_and_lazify_vars = lambda given: [given] if isinstance(given, TaskVariables) else layers(given)


_admit_task_variables()


def _as_data(value: Any) -> Any:
    """Before 2.19, text is templated again unless it is marked."""
    if hasattr(template, "trust_as_template"):
        return value
    from ansible.utils.unsafe_proxy import wrap_var

    return wrap_var(value)


def find_plugin(ask: Ask, kind: str, name: str) -> str | None:
    if not re.fullmatch(r"\w+(\.\w+)*", name):
        return None
    plugins = getattr(loader, f"{kind}_loader")
    try:
        plugin = plugins.get(name, class_only=True) if kind == "lookup" else plugins.get(name)
    except (AnsibleError, KeyError):
        return None
    if plugin is None:
        return None
    path = str(getattr(plugin, "_original_path", ""))
    is_installed = path.startswith(os.path.dirname(ansible.__file__) + os.sep) or "/ansible_collections/" in path
    return "installed" if is_installed else "own"


def call_plugin(ask: Ask, kind: str, name: str, args: Any, kwargs: Any, search_path: list[str]) -> Any:
    values = from_wire(args)
    call = {"args": values, "kwargs": from_wire(kwargs)}
    if kind != "lookup":
        call.update(input=values[0], args=values[1:])
    variables = TaskVariables(ask, {"ansible_search_path": search_path})
    templar = template.Templar(loader=data_loader(search_path[-1] if search_path else None), variables=variables)
    source = "{{ (" + EXPRESSIONS[kind].replace("NAME", name) + ") | rolecall_keep }}"
    calls.append(call)
    try:
        templar.template(getattr(template, "trust_as_template", str)(source))
    except AnsibleUndefinedVariable as error:
        raise Failure(str(error), "undefined") from None
    except Exception as error:
        raise Failure(str(error)) from None
    finally:
        calls.pop()
    return call["result"]
