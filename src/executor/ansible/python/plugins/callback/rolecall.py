# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible.playbook.handler import Handler
from ansible.plugins.callback import CallbackBase
from rolecall_ansible import relay
from rolecall_ansible.places import blocks_around, place_of, source_of, template_of
from rolecall_ansible.results import Current, current_outcome, to_json
from rolecall_ansible.secrets import secrets_in

DOCUMENTATION = """
name: rolecall
type: stdout
short_description: Reports plays, tasks and the recap to Rolecall
description: Prints nothing.
"""


def report(kind: str, **fields: object) -> None:
    relay.ask("report", report={"type": kind, **fields})


def task_of(result: Any) -> Any:
    return result.task if hasattr(result, "task") else result._task


def host_of(result: Any) -> str:
    return str((result.host if hasattr(result, "host") else result._host).name)


def module_of(task: Any) -> str:
    name = str(getattr(task, "_resolved_action", None) or vars(task).get("resolved_action") or task.action)
    if "." not in name:
        from ansible.plugins.loader import module_loader

        name = module_loader.find_plugin_with_context(name, collection_list=task.collections).resolved_fqcn or name
    return name if "." in name else f"ansible.legacy.{name}"


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = "stdout"
    CALLBACK_NAME = "rolecall"

    def __init__(self) -> None:
        super().__init__()
        self._play: Any = None
        # A name is templated only while its task is announced.
        self._names: dict[str, str] = {}
        self._rescues: dict[str, int] = {}

    def v2_playbook_on_play_start(self, play: Any) -> None:
        self._play = play
        hosts = play.get_variable_manager()._inventory.get_hosts(play.hosts, order=play.order)
        report("play-start", name=str(play.get_name()), hosts=[host.name for host in hosts])

    def v2_playbook_on_task_start(self, task: Any, is_conditional: bool = False) -> None:
        self._names[task._uuid] = str(task.name or "")

    def v2_playbook_on_handler_task_start(self, task: Any) -> None:
        self.v2_playbook_on_task_start(task)

    def v2_runner_on_start(self, host: Any, task: Any) -> None:
        report("task-start", task=self._identity(task, host.name))

    def v2_runner_on_ok(self, result: Any) -> None:
        self._end(result, "changed" if result.is_changed() else "ok")

    def v2_runner_on_skipped(self, result: Any) -> None:
        self._end(result, "skipped")

    def v2_runner_on_unreachable(self, result: Any) -> None:
        self._end(result, "unreachable", ignored=bool(task_of(result).ignore_unreachable))

    def v2_runner_on_failed(self, result: Any, ignore_errors: bool = False) -> None:
        host = host_of(result)
        before, self._rescues[host] = self._rescues.get(host, 0), Current.stats.rescued.get(host, 0)
        self._end(result, "failed", ignored=bool(ignore_errors), rescued=self._rescues[host] > before)

    def v2_playbook_on_stats(self, stats: Any) -> None:
        report("recap", hosts={host: stats.summarize(host) for host in stats.processed})

    def _identity(self, task: Any, host: str) -> dict[str, object]:
        return {
            "id": task._uuid,
            "name": self._names.get(task._uuid) or str(task.name or task.action),
            "module": module_of(task),
            "host": host,
            "place": place_of(source_of(task)),
            "role": task._role.get_name() if task._role else None,
            "handler": isinstance(task, Handler),
        }

    def _end(self, callback_result: Any, status: str, ignored: bool = False, rescued: bool = False) -> None:
        task, host = task_of(callback_result), host_of(callback_result)
        outcome = current_outcome(task)
        result = to_json(outcome.result)
        notified = list(dict.fromkeys(map(str, outcome.topics))) if status == "changed" else []
        report(
            "task-end",
            task=self._identity(task, host),
            status=status,
            result=result,
            secrets=secrets_in(result),
            hidden=task.no_log is True or outcome.hidden,
            ignored=ignored,
            rescued=rescued,
            template=template_of(getattr(callback_result, "exception", None)),
            blocks=blocks_around(task),
            labels=[str(to_json(label)) for label in outcome.labels],
            notified=notified,
            handlers=[self._identity(handler, host) for topic in notified for handler in self._handlers_for(topic)],
            nameArgument=to_json(task.args.get("name")) if isinstance(task.args, Mapping) else None,
        )

    def _handlers_for(self, topic: str) -> list[Any]:
        """Ansible announces a handler only when handlers are flushed, which a failure may prevent."""
        handlers = [handler for block in reversed(self._play.handlers) for handler in block.block]
        named = [h for h in handlers if topic in (h.name, h.get_name(), h.get_name(include_role_fqcn=False))]
        listening = {h.name or h._uuid: h for h in reversed(handlers) if topic in (getattr(h, "listen", None) or ())}
        return list({handler._uuid: handler for handler in [*named[:1], *listening.values()]}.values())
