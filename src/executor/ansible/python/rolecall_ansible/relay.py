# SPDX-License-Identifier: GPL-3.0-or-later
"""Requests to Rolecall: a line of JSON each way, on a connection of its own, so that forked workers share nothing."""

from __future__ import annotations

import json
import os
import signal
import socket
from typing import Any

settings: dict[str, Any] = {}


class RelayError(Exception):
    def __init__(self, message: str, unreachable: bool) -> None:
        super().__init__(message)
        self.unreachable = unreachable


def load_settings(file: str) -> None:
    with open(file, encoding="utf-8") as stream:
        settings.update(json.load(stream))


def ask(operation: str, **fields: object) -> Any:
    line = b""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(settings["socket"])
            connection.sendall(json.dumps({"operation": operation, **fields}).encode() + b"\n")
            with connection.makefile("rb") as stream:
                line = stream.readline()
        except (ConnectionError, FileNotFoundError):
            pass
    if not line:
        # Rolecall is gone, and a playbook must not go on unwatched.
        os.killpg(0, signal.SIGKILL)
    reply = json.loads(line)
    if "error" in reply:
        raise RelayError(reply["error"], reply["unreachable"])
    return reply.get("value")
