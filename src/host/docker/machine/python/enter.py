"""Runs a command in the machine. The engine's exec starts outside it, beside the supervisor."""

import os
import signal
import socket
import time
import warnings  # noqa: F401 (execvpe imports it, which must not happen halfway in)

import confine
import kernel
from notes import Notes

REBOOTING_MARK = b"rolecall: rebooting"


def call_supervisor() -> socket.socket:
    while True:
        supervisor = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        if not supervisor.connect_ex(confine.DOOR):
            return supervisor
        supervisor.close()
        time.sleep(0.01)
        # An exec starts in the supervisor's network namespace of that moment, and it often visits the machine's.
        network = kernel.open_namespace(1, "net")
        kernel.join(network)
        os.close(network)


def main(command: "list[str]") -> None:
    environment, folder = confine.given_environment(), os.getcwd()
    supervisor = call_supervisor()
    pid, cgroup = kernel.receive(supervisor)
    if cgroup is None:
        raise SystemExit(1)
    notes = Notes(int(pid))
    namespaces = {kind: kernel.open_namespace(int(pid), kind) for kind in kernel.NAMESPACES}
    kernel.join(namespaces.pop("pid"))
    child = os.fork()
    if child == 0:
        os.write(cgroup, b"0")
        kernel.join(namespaces.pop("user"))
        for namespace in namespaces.values():
            kernel.join(namespace)
        os.chdir(folder if os.path.isdir(folder) else "/")
        confine.confine(supervisor)
        confine.become(command, environment)
    supervisor.close()
    for from_terminal in (signal.SIGINT, signal.SIGQUIT):
        signal.signal(from_terminal, signal.SIG_IGN)
    status = os.waitpid(child, 0)[1]
    if notes.asks_for_reboot():
        os.write(2, REBOOTING_MARK + b"\n")
    os._exit(kernel.exit_code(status))
