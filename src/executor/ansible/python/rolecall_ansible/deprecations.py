# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Hears each deprecation before Ansible decides whether to print it, and finds out where it was met."""

from __future__ import annotations

import dataclasses
import inspect
import os
import re
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from itertools import islice, takewhile
from types import FrameType
from typing import Any, Callable

import ansible
import jinja2
from ansible.utils.display import Display

from . import relay
from .places import Origin, place_of, source_of
from .results import to_json
from .secrets import masked

CORE = "ansible.builtin"
FACTS = "INJECT_FACTS_AS_VARS"
NEAREST_CALLERS = 8
VARS_LOOKUP = re.compile(r"""\(\s*['"](\w+\.)*vars['"]""")
CORE_FOLDER = os.path.dirname(ansible.__file__) + os.sep
NO_PLUGIN = (CORE_FOLDER, os.path.dirname(jinja2.__file__) + os.sep, sysconfig.get_path("stdlib") + os.sep, "<")
ROLECALL_FOLDER = os.path.abspath(os.path.join(os.path.dirname(__file__), "../../..")) + os.sep


class Current:
    """What this process is busy with."""

    task: Any = None
    loading: Any = None
    included: list[str] = []
    hears_every_use = False


def listen(hear: Callable[[dict[str, Any], Any], object]) -> None:
    """`hear` gets each notice, and the value that it is about."""
    display = type(Display())
    # Since 2.19, deprecated values go past the public method.
    name = "_deprecated_with_plugin_info" if hasattr(display, "_deprecated_with_plugin_info") else "deprecated"
    deprecated = getattr(display, name)
    signature = inspect.signature(deprecated)

    def hear_and_print(self: Any, *args: Any, **kwargs: Any) -> Any:
        given = signature.bind(self, *args, **kwargs).arguments
        if not given.get("removed"):
            hear(_notice(given), given.get("obj"))
        return deprecated(self, *args, **kwargs)

    setattr(display, name, hear_and_print)


def report_deprecations() -> None:
    listen(_report)
    _report_what_modules_say()
    _follow_tasks()
    _follow_includes()
    _name_facts()
    _report_every_use()


def _frames() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        yield frame
        frame = frame.f_back


def _notice(given: Mapping[str, Any]) -> dict[str, Any]:
    deprecator = given.get("deprecator")
    announcer = str(getattr(deprecator, "resolved_name", None) or given.get("collection_name") or "")
    callers = [
        frame
        for frame in _frames()
        if "__jinja_template__" not in frame.f_globals and not frame.f_code.co_filename.startswith(ROLECALL_FOLDER)
    ]
    callers = [frame for frame in callers if frame.f_globals.get("__name__") != Display.__module__]
    from_core = announcer.startswith(CORE) or (not announcer and _is_core(callers[0]))
    plugin = next((frame for frame in callers if not frame.f_code.co_filename.startswith(NO_PLUGIN)), None)
    collection = ".".join(announcer.split(".")[:2])
    removal = given.get("version") or given.get("date")
    notice = {
        "message": masked(given["msg"]),
        "help": masked(given["help_text"]) if given.get("help_text") else None,
        "removedIn": str(removal) if removal else None,
        "collection": None if from_core else collection if "." in collection and collection != "ansible.legacy" else "",
        "caller": {"file": plugin.f_code.co_filename, "line": plugin.f_lineno} if from_core and plugin else None,
    }
    return _given(notice)


def _is_core(frame: FrameType) -> bool:
    return frame.f_code.co_filename.startswith(CORE_FOLDER)


def _report(notice: dict[str, Any], about: Any) -> None:
    if Current.hears_every_use and FACTS in notice["message"]:
        return
    source = Current.loading if Current.loading is not None else source_of(Current.task)
    use = _template_use(about)
    # The callback looks modules up again, for their full names.
    if source is None and use is None and any(_is_our_callback(frame) for frame in _frames()):
        return
    # What a loop's lookup objects to has a place only if no template made it.
    in_lookup = any(str(frame.f_globals.get("__name__")).startswith("ansible.plugins.lookup") for frame in _frames())
    _send((None if in_lookup else place_of(about)) or place_of(source), notice=notice, use=use)


def _send(place: object, **fields: object) -> None:
    hidden = Current.task is not None and Current.task.no_log not in (None, False)
    relay.ask("report", report={"type": "deprecation", "place": place, "hidden": hidden, **_given(fields)})


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _report_what_modules_say() -> None:
    from ansible.plugins.action import ActionBase

    parse = ActionBase._parse_returned_data

    def report_and_parse(self: Any, output: Any, *args: Any, **kwargs: Any) -> Any:
        stdout, task = str(output.get("stdout", "")), self._task
        if '"deprecations"' in stdout:
            name = str(task.resolved_action or task.action)
            in_collection = "." in name and not name.startswith((CORE, "ansible.legacy"))
            module = {"args": to_json(task.args), "inCollection": in_collection}
            _send(place_of(source_of(task)), stdout=stdout, module=module)
        return parse(self, output, *args, **kwargs)

    ActionBase._parse_returned_data = report_and_parse


def _is_our_callback(frame: FrameType) -> bool:
    return frame.f_code.co_filename.startswith(ROLECALL_FOLDER) and "callback" in frame.f_code.co_filename


def _template_use(about: Any) -> dict[str, Any] | None:
    """The template being run, or the one that has just used a deprecated value."""
    if Origin is None:
        return None
    from ansible._internal._templating._utils import TemplateContext

    context = TemplateContext.current(optional=True)
    running = next((frame for frame in _frames() if "__jinja_template__" in frame.f_globals), None)
    ended = any(frame.f_code.co_name == "__exit__" and _is_core(frame) for frame in _frames())
    template = about if ended or context is None else context.template_value
    if not ended and context is None:
        return None
    # A container, or a value with no place, in which Ansible met the copy of a deprecated value.
    origin = Origin.get_tag(template) if isinstance(template, str) else None
    text = str(template) if isinstance(template, str) else ""
    if origin is None or not origin.path or origin.line_num:
        return {"text": text, "location": place_of(origin)}
    line = (
        None
        if ended or not running
        else running.f_globals["__jinja_template__"].get_corresponding_lineno(running.f_lineno)
    )
    header_lines = int(text.startswith("#jinja2:"))
    return _given({"text": "", "files": [str(origin.path), *Current.included], "line": line and line + header_lines})


def _follow_tasks() -> None:
    from ansible.executor.task_executor import TaskExecutor
    from ansible.playbook.task import Task

    run, preprocess = TaskExecutor.run, Task.preprocess_data

    def run_as_current(self: Any) -> Any:
        Current.task, Current.included = self._task, []
        return run(self)

    def preprocess_as_current(self: Any, source: Any) -> Any:
        Current.loading = source
        try:
            return preprocess(self, source)
        finally:
            Current.loading = None

    TaskExecutor.run, Task.preprocess_data = run_as_current, preprocess_as_current


def _follow_includes() -> None:
    get_source = jinja2.FileSystemLoader.get_source

    def get_and_keep(self: Any, environment: Any, template: str) -> Any:
        found = get_source(self, environment, template)
        Current.included.append(str(found[1]))
        return found

    setattr(jinja2.FileSystemLoader, "get_source", get_and_keep)  # noqa: B010


def _name_facts() -> None:
    """Ansible says the same of every fact. With the fact's name for its help, a notice tells which it was."""
    tags: Any = sys.modules.get("ansible.module_utils._internal._datatag._tags")
    if not hasattr(tags, "Deprecated"):
        return
    from ansible.vars.manager import VariableManager

    get_vars = VariableManager.get_vars
    named: dict[str, Any] = {}

    def get_named_vars(*args: Any, **kwargs: Any) -> Any:
        variables = get_vars(*args, **kwargs)
        facts = variables.get("ansible_facts") or {}
        for name in [name for short in facts for name in (short, f"ansible_{short}") if name in variables]:
            tag = tags.Deprecated.get_tag(variables[name])
            if tag is not None and FACTS in tag.msg and " " in (tag.help_text or " "):
                if name not in named:
                    named[name] = dataclasses.replace(tag, help_text=str(name))
                variables[name] = named[name].tag(variables[name])
        return variables

    VariableManager.get_vars = get_named_vars


def _report_every_use() -> None:
    """Of the templates in one list or mapping, Ansible names only the first that uses a deprecated value."""
    module = sys.modules.get("ansible._internal._templating._datatag")
    audit: Any = getattr(module, "DeprecatedAccessAuditContext", None)
    if not hasattr(audit, "_notify"):
        return
    from ansible.module_utils._internal._datatag._tags import Deprecated

    notify = audit._notify
    told: set[str] = set()

    def report_and_notify(self: Any, value: Any) -> Any:
        tag = Deprecated.get_tag(value)
        is_copy = tag is not None and FACTS in tag.msg and not _is_asked_for(tag.help_text)
        use = None if is_copy else _template_use(None)
        if use and str(getattr(getattr(tag, "deprecator", None), "resolved_name", "")).startswith(CORE):
            notice = _given({"message": masked(tag.msg), "help": tag.help_text, "removedIn": tag.version})
            if repr((notice, use)) not in told:
                told.add(repr((notice, use)))
                _send(place_of(source_of(Current.task)), notice=notice, use=use)
        return notify(self, value)

    audit._notify = report_and_notify
    Current.hears_every_use = True


def _is_asked_for(name: str) -> bool:
    """Whether the template reads a fact by its name, and not a variable that holds a copy of it."""
    from ansible._internal._templating._utils import TemplateContext

    # A lookup's result is read after the lookup has returned.
    template = getattr(TemplateContext.current(optional=True), "template_value", None)
    if isinstance(template, str) and VARS_LOOKUP.search(template):
        return True
    callers = takewhile(lambda frame: "__jinja_template__" not in frame.f_globals, islice(_frames(), NEAREST_CALLERS))
    return any(
        isinstance(value, str) and value == name
        for frame in callers
        if _is_core(frame)
        for value in frame.f_locals.values()
    )
