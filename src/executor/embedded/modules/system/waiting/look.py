"""One look at a port or a file, for wait_for."""

import os
import re
import socket
import time
from typing import Any, Dict, Optional


def _listen_for(connection: socket.socket, pattern: str, seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    received = b""
    while not re.search(pattern.encode(), received, re.MULTILINE):
        connection.settimeout(max(0.001, deadline - time.monotonic()))
        piece = connection.recv(1024)
        if not piece:
            return False
        received += piece
    return True


def at_port(host: str, port: int, connect_timeout: float, pattern: Optional[str], seconds: float) -> bool:
    """Whether it accepts a connection, and says what matches the pattern within the time."""
    try:
        with socket.create_connection((host, port), connect_timeout) as connection:
            return pattern is None or _listen_for(connection, pattern, seconds)
    except OSError:
        return False


def at_file(path: str, pattern: Optional[str]) -> Optional[Dict[str, Any]]:
    """The pattern's groups, once the file is there and matches."""
    if not pattern:
        return {"groups": [], "named": {}} if os.path.exists(path) else None
    try:
        with open(path, "rb") as file:
            match = re.search(pattern.encode(), file.read(), re.MULTILINE)
    except OSError:
        return None
    if not match:
        return None

    def text(group: Optional[bytes]) -> Optional[str]:
        return None if group is None else group.decode("utf-8", "replace")

    return {
        "groups": [text(group) for group in match.groups()],
        "named": {name: text(group) for name, group in match.groupdict().items()},
    }


def fault_in(pattern: str) -> Optional[str]:
    try:
        re.compile(pattern.encode(), re.MULTILINE)
    except re.error as error:
        return str(error)
    return None
