"""Runs on a host, which is on the sidecars' network."""

import socket
import time
from typing import List


def wait_for_any(name: str, ports: List[int], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        for port in ports:
            try:
                socket.create_connection((name, port), 1).close()
                return
            except OSError:
                time.sleep(0.05)
