# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
from __future__ import annotations

import base64
import os
from typing import Any

import rolecall_ansible
from ansible.errors import AnsibleConnectionFailure, AnsibleError, AnsibleFileNotFound
from ansible.plugins.connection import ConnectionBase
from rolecall_ansible import relay

DOCUMENTATION = """
name: docker
short_description: Runs tasks in Rolecall's containers, as root
description: Has the name that roles look for in C(ansible_connection) when they ask whether they run in a container.
options:
  container:
    description: The host's name in Rolecall's inventory.
    vars:
      - name: inventory_hostname
      - name: ansible_host
      - name: ansible_rolecall_host
  remote_user:
    description: Never set, so that C(become) always goes through its method, as with the docker connection.
  pipelining:
    description: Modules are sent on standard input.
    type: boolean
    default: true
"""

with open(os.path.join(os.path.dirname(rolecall_ansible.__file__), "bytecode_cache.py"), encoding="utf-8") as _source:
    # A Python that cannot run it (Python 2, under an older Ansible) does without.
    BYTECODE_CACHE = f"\ntry: exec({_source.read()!r}, {{}})\nexcept Exception: pass".encode()


def with_bytecode_cache(payload: bytes) -> bytes:
    start = payload.rfind(b"\nif __name__ == ")
    if start < 0 or b"def _ansiballz_main(" not in payload[:4096]:
        return payload
    return payload[:start] + BYTECODE_CACHE + payload[start:]


class Connection(ConnectionBase):
    transport = "docker"
    has_pipelining = True

    @property
    def rolecall_host(self) -> str:
        return str(self.get_option("container"))

    def _connect(self) -> Connection:
        self._connected = True
        return self

    def exec_command(self, cmd: str, in_data: bytes | None = None, sudoable: bool = True) -> tuple[int, bytes, bytes]:
        super().exec_command(cmd, in_data=in_data, sudoable=sudoable)
        stdin = base64.b64encode(with_bytecode_cache(in_data or b"")).decode()
        reply = self._ask("run", argv=[self._play_context.executable or "/bin/sh", "-c", cmd], stdin=stdin)
        return reply["rc"], base64.b64decode(reply["stdout"]), base64.b64decode(reply["stderr"])

    def put_file(self, in_path: str, out_path: str) -> None:
        super().put_file(in_path, out_path)
        if not os.path.exists(in_path):
            raise AnsibleFileNotFound(f"file or module does not exist: {in_path}")
        self._ask("put", local=os.path.abspath(os.fsdecode(in_path)), path=os.path.join("/", os.fsdecode(out_path)))

    def fetch_file(self, in_path: str, out_path: str) -> None:
        super().fetch_file(in_path, out_path)
        self._ask("fetch", local=os.path.abspath(os.fsdecode(out_path)), path=os.path.join("/", os.fsdecode(in_path)))

    def reset(self) -> None:
        """Every command starts afresh, so there is nothing to reset."""

    def close(self) -> None:
        self._connected = False

    def _ask(self, operation: str, **fields: object) -> Any:
        try:
            return relay.ask(operation, host=self.rolecall_host, **fields)
        except relay.RelayError as error:
            raise (AnsibleConnectionFailure if error.unreachable else AnsibleError)(str(error)) from None
