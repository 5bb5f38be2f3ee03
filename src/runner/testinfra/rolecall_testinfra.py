# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""A pytest plugin that points testinfra at Rolecall's containers, and reports each test."""

from __future__ import annotations

import base64
import json
import os
import socket
from typing import Any

import pytest


def ask(operation: str, **fields: object) -> Any:
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(os.environ["ROLECALL_RELAY"])
        connection.sendall(json.dumps({"operation": operation, **fields}).encode() + b"\n")
        with connection.makefile("rb") as stream:
            reply = json.loads(stream.readline())
    if "error" in reply:
        raise RuntimeError(reply["error"])
    return reply.get("value")


def run_in_container(backend: Any, command: str, *args: str, **_options: Any) -> Any:
    line = backend.get_command(command, *args)
    reply = ask("run", host=backend.name, user=backend.user, command=line)
    stdout, stderr = (base64.b64decode(reply[stream]) for stream in ("stdout", "stderr"))
    return backend.result(reply["rc"], backend.encode(line), stdout, stderr)


def run_module(_runner: Any, host: str, module_name: str, module_args: str | None, **options: Any) -> Any:
    options.pop("get_encoding", None)
    return ask("module", host=host, module=module_name, args=module_args, options=options)


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests() -> None:
    """A conftest.py may list the hosts as it is imported, so this comes first."""
    try:
        from testinfra.backend import docker, podman
        from testinfra.utils import ansible_runner
    except ImportError:
        ask("missing")
        raise
    runner: Any = ansible_runner.AnsibleRunner
    runner.inventory = property(lambda _runner: ask("inventory"))
    runner.get_variables = lambda _runner, host: ask("variables", host=host)
    runner.run_module = run_module
    backends: list[Any] = [docker.DockerBackend, podman.PodmanBackend]
    for backend in backends:
        backend.run = run_in_container


def send_report(report: Any, name: str, file: str, line: int | None) -> None:
    crash = getattr(report.longrepr, "reprcrash", None)
    reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else getattr(crash, "message", "")
    details = report.longreprtext if report.failed else ""
    outcome = {"outcome": report.outcome, "expectedToFail": hasattr(report, "wasxfail")}
    ask("report", name=name, reason=reason, details=details, file=file, line=(line or 0) + 1, **outcome)


def pytest_runtest_logreport(report: Any) -> None:
    if report.when == "call" or not report.passed:
        send_report(report, report.nodeid, report.location[0], report.location[1])


def pytest_collectreport(report: Any) -> None:
    if not report.passed:
        send_report(report, report.nodeid, report.fspath, None)
