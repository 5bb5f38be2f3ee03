# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Runs those of Ansible's own action plugins that only move files and choose modules, such as `copy` and `package`."""

from __future__ import annotations

import base64
import os
from typing import Any

from ansible.errors import AnsibleError
from ansible.playbook.block import Block
from ansible.playbook.play import Play
from ansible.playbook.play_context import PlayContext
from ansible.playbook.task import Task
from ansible.plugins import loader
from ansible.plugins.action import ActionBase
from ansible.plugins.connection import ConnectionBase
from ansible.template import Templar

from .conversation import Ask, Failure
from .modules import find_module
from .surroundings import data_loader
from .wire import from_wire, to_wire


class ExecutorConnection(ConnectionBase):
    """The executor has become the task's user already, and has set its environment."""

    transport = "rolecall"
    has_pipelining = True
    _load_name = "rolecall"

    def __init__(self, context: Any, ask: Ask) -> None:
        super().__init__(context)
        self.ask = ask
        self._shell.set_options()

    def _connect(self) -> ExecutorConnection:
        return self

    def get_option(self, option: str, hostvars: Any = None) -> Any:
        raise KeyError(option)

    def exec_command(self, cmd: str, in_data: bytes | None = None, sudoable: bool = True) -> tuple[int, bytes, bytes]:
        stdin = base64.b64encode(in_data or b"").decode()
        reply = self.ask({"operation": "run", "argv": ["/bin/sh", "-c", cmd], "stdin": stdin})
        return reply["rc"], base64.b64decode(reply["stdout"]), base64.b64decode(reply["stderr"])

    def put_file(self, in_path: str, out_path: str) -> None:
        self.ask({"operation": "put", "local": os.path.abspath(os.fsdecode(in_path)), "path": os.fsdecode(out_path)})

    def fetch_file(self, in_path: str, out_path: str) -> None:
        self.ask({"operation": "fetch", "local": os.path.abspath(os.fsdecode(out_path)), "path": os.fsdecode(in_path)})

    def close(self) -> None:
        pass


def _execute_module(self: Any, module_name: Any = None, module_args: Any = None, **options: Any) -> Any:
    name = module_name or self._task.action
    found = find_module(self._connection.ask, name, [])
    if found is None or found["file"] is None:
        raise AnsibleError(f"The module {name} was not found in configured module paths")
    args = dict(self._task.args if module_args is None else module_args)
    if options.get("ignore_unknown_opts"):
        args["_ansible_ignore_unknown_opts"] = True
    question = {"operation": "module", "name": name, "file": found["file"], "args": to_wire(args)}
    return from_wire(self._connection.ask(question))


ActionBase._execute_module = _execute_module


def run_action(
    ask: Ask,
    action: str,
    name: str,
    args: Any,
    check_mode: bool,
    diff: bool,
    search_path: list[str],
    base_dir: str,
    variables: Any,
) -> Any:
    files, context, task_variables = data_loader(base_dir), PlayContext(), from_wire(variables)
    task = Task(block=Block(play=Play()))
    task.action, task.args, task.check_mode, task.diff = name, from_wire(args), check_mode, diff
    task.get_search_path = lambda: search_path
    handler = loader.action_loader.get(
        action,
        task=task,
        connection=ExecutorConnection(context, ask),
        play_context=context,
        loader=files,
        templar=Templar(loader=files, variables=task_variables),
        shared_loader_obj=loader,
    )
    try:
        result = handler.run(task_vars=task_variables)
    except AnsibleError as error:
        result = _result_of(error)
    finally:
        handler.cleanup(force=True)
        files.cleanup_all_tmp_files()
    return to_wire({key: value for key, value in result.items() if not key.startswith("_ansible_")}, other=str)


def _result_of(error: Any) -> Any:
    """An action ends early by raising an error that holds its result."""
    result = dict(error.result_contribution) if hasattr(error, "result_contribution") else vars(error).get("result")
    if result is None:
        raise Failure(str(error))
    failed = {} if result.get("skipped") or getattr(error, "omit_failed_key", False) else {"failed": True}
    return {"msg": str(error), **failed, **result, "rolecall_raised": True}
