# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Hooks inside the worker that runs a task."""

from __future__ import annotations

import re
from typing import Any, Callable

from ansible.executor.task_executor import TaskExecutor
from ansible.plugins.action import ActionBase

from . import relay
from .places import place_of, source_of
from .results import to_json

READ_ONLY_MODULES = ("stat", "slurp", "find", "file", "wait_for")
PACKAGE_MODULE = re.compile(r"(ansible\.(builtin|legacy)\.)?(package|apt|dnf5?|yum)$")


def _around_attempts(attempt: Callable[[Any, Callable[[], Any]], Any]) -> None:
    """`attempt` gets the task's executor, and the function that makes one attempt of the task."""
    get_handler = TaskExecutor._get_action_handler_with_module_context

    def get_wrapped_handler(self: Any, *args: Any, **kwargs: Any) -> Any:
        handler, context = get_handler(self, *args, **kwargs)
        run = handler.run
        handler.run = lambda *run_args, **run_kwargs: attempt(self, lambda: run(*run_args, **run_kwargs))
        return handler, context

    TaskExecutor._get_action_handler_with_module_context = get_wrapped_handler


def inject_failures() -> None:
    """Replaces one attempt of a task, so that `until`, `failed_when` and `rescue` treat it as a module's failure."""

    def fail_or_run(executor: Any, run: Callable[[], Any]) -> Any:
        task = executor._task
        return relay.ask("inject", host=executor._host.name, id=task._uuid, place=place_of(source_of(task))) or run()

    if relay.settings["injects"]:
        _around_attempts(fail_or_run)


def leave_out() -> None:
    """Skips the task that a mutant lacks, or drops its `notify`."""

    def skip_or_run(executor: Any, run: Callable[[], Any]) -> Any:
        task = executor._task
        omitted = relay.ask("omitted", place=place_of(source_of(task)))
        if omitted == "task":
            task.until = task.changed_when = task.failed_when = []
            return {"changed": False, "skipped": True}
        if omitted == "notify":
            task.notify = []
        return run()

    if relay.settings["omits"]:
        _around_attempts(skip_or_run)


def report_package_tasks() -> None:
    """Lets the package cache act before and after each."""

    def tell_and_run(executor: Any, run: Callable[[], Any]) -> Any:
        task, host = executor._task, getattr(executor._connection, "rolecall_host", None)
        if host is None or task.check_mode or task.async_val or not PACKAGE_MODULE.match(task.action):
            return run()
        number, succeeded = relay.ask("before_packages", host=host, args=to_json(task.args)), False
        try:
            result = run()
            succeeded = not result.get("failed")
            return result
        finally:
            relay.ask("after_packages", number=number, succeeded=succeeded)

    if relay.settings["cachesPackages"]:
        _around_attempts(tell_and_run)


def report_secrets() -> None:
    """Tells what a task under `no_log` worked with, so that a journal in the report can hide it."""

    def run_and_tell(executor: Any, run: Callable[[], Any]) -> Any:
        task = executor._task
        if not task.no_log:
            return run()
        arguments, result = to_json(task.args), None
        try:
            result = run()
            return result
        finally:
            relay.ask("secrets", args=arguments, others=to_json([result, task.environment]))

    _around_attempts(run_and_tell)


def observe_files() -> None:
    """Reads a module's file before and after it runs. `--diff` would do, but it changes results and variables."""
    execute = ActionBase._execute_module

    def execute_and_observe(
        self: Any, module_name: Any = None, module_args: Any = None, *args: Any, **kwargs: Any
    ) -> Any:
        host = getattr(self._connection, "rolecall_host", None)
        path = _file_changed_by(
            module_name or self._task.action, self._task.args if module_args is None else module_args
        )
        if host is None or path is None or self._task.no_log:
            return execute(self, module_name, module_args, *args, **kwargs)
        before = relay.ask("peek", host=host, path=path)
        result = execute(self, module_name, module_args, *args, **kwargs)
        if result.get("changed"):
            variables = kwargs.get("task_vars") or {}
            relay.ask(
                "observe",
                host=host,
                path=path,
                before=before,
                id=self._task._uuid,
                owner=variables.get("inventory_hostname"),
            )
        return result

    ActionBase._execute_module = execute_and_observe


def _file_changed_by(module: str, arguments: Any) -> str | None:
    path = arguments.get("dest") or arguments.get("path")
    return str(path) if isinstance(path, str) and module.rpartition(".")[2] not in READ_ONLY_MODULES else None
