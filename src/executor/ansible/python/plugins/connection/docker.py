# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
from __future__ import annotations

import base64
import os
import re
import shlex
import sys
from typing import Any

import rolecall_ansible
from ansible.errors import AnsibleConnectionFailure, AnsibleError, AnsibleFileNotFound
from ansible.plugins.connection import ConnectionBase
from rolecall_ansible import relay

DOCUMENTATION = """
name: docker
short_description: Runs tasks in Rolecall's containers
description: Has the name that roles look for in C(ansible_connection) when they ask whether they run in a container.
options:
  container:
    description: The host's name in Rolecall's inventory.
    vars:
      - name: inventory_hostname
      - name: ansible_host
      - name: ansible_rolecall_host
  remote_user:
    description: The account to log in as. Without it, the image's.
    ini: [{section: defaults, key: remote_user}]
    env: [{name: ANSIBLE_REMOTE_USER}]
    vars: [{name: ansible_ssh_user}, {name: ansible_user}, {name: ansible_docker_user}]
    cli: [{name: user}]
    keyword: [{name: remote_user}]
  pipelining:
    description: Modules are sent on standard input. Unless it is set, that is done where it changes only the speed.
    type: boolean
    ini: [{section: defaults, key: pipelining}, {section: connection, key: pipelining}]
    env: [{name: ANSIBLE_PIPELINING}]
    vars: [{name: ansible_pipelining}]
  docker_extra_args: {description: Refused., type: raw, vars: [{name: ansible_docker_extra_args}]}
  docker_extra_env: {description: Refused., type: raw, vars: [{name: ansible_docker_extra_env}]}
  docker_privileged: {description: Refused., type: raw, vars: [{name: ansible_docker_privileged}]}
  docker_working_dir: {description: Refused., type: raw, vars: [{name: ansible_docker_working_dir}]}
  podman_extra_args: {description: Refused., type: raw, vars: [{name: ansible_podman_extra_args}]}
"""

REFUSED = ["docker_extra_args", "docker_extra_env", "docker_privileged", "docker_working_dir", "podman_extra_args"]
USUAL_REMOTE_TMP = "~/.ansible/tmp"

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

    @property
    def docker_cmd(self) -> str:
        """`synchronize` has rsync reach the host through this."""
        script = os.path.join(os.path.dirname(rolecall_ansible.__file__), "docker_exec.py")
        return shlex.join([sys.executable, "-B", script, relay.settings["socket"]])

    def get_option(self, option: str, hostvars: Any = None) -> Any:
        value = super().get_option(option, hostvars)
        if option != "pipelining" or value is not None:
            return value
        # Without pipelining Ansible needs a folder on the target, and root can always make the usual one.
        if self._shell.get_option("remote_tmp") != USUAL_REMOTE_TMP:
            return False
        return (self.get_option("remote_user") or self._ask("image_user") or "root") == "root"

    def _password_prompt(self) -> dict[str, str] | None:
        become = self.become
        if not become.expect_prompt() or not become.get_option("become_pass"):
            return None
        if not isinstance(become.prompt, str):  # su's is in the target's language
            pattern = "[:\uff1a] ?$"
        elif become.check_password_prompt(f"[sudo: {become.prompt}] Password:".encode()):  # as sudo-rs words it
            pattern = re.escape(become.prompt)
        else:
            pattern = "(?m)^" + re.escape(become.prompt)
        return {"pattern": pattern, "greeting": become.success, "answer": str(become.get_option("become_pass"))}

    def _connect(self) -> Connection:
        self._connected = True
        return self

    def exec_command(self, cmd: str, in_data: bytes | None = None, sudoable: bool = True) -> tuple[int, bytes, bytes]:
        super().exec_command(cmd, in_data=in_data, sudoable=sudoable)
        stdin = base64.b64encode(with_bytecode_cache(in_data or b"")).decode()
        argv = [self._play_context.executable or "/bin/sh", "-c", cmd]
        becomes = sudoable and self.become and self.become.success and self.become.success in cmd
        reply = self._ask("run", argv=argv, stdin=stdin, prompt=self._password_prompt() if becomes else None)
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
        user = self.get_option("remote_user") or None
        variables = {f"ansible_{name}": str(self.get_option(name)) for name in REFUSED if self.get_option(name)}
        try:
            return relay.ask(operation, host=self.rolecall_host, user=user, variables=variables, **fields)
        except relay.RelayError as error:
            raise (AnsibleConnectionFailure if error.unreachable else AnsibleError)(str(error)) from None
