"""Describes what a container holds that an image of it would not."""

import hashlib
import os
from typing import List

ENGINE_FILES = ("/etc/hosts", "/etc/resolv.conf", "/etc/hostname")
IN_MEMORY = ("/run", "/tmp", "/dev/shm")
SYSTEM_OWNED = {"systemd", "log", "sudo", "lock", "user", "dbus", "utmp", "credentials", "mount", "faillock"}


def read(path: str) -> bytes:
    try:
        with open(path, "rb") as stream:
            return stream.read()
    except OSError:
        return b""


def own_session() -> List[str]:
    """The agent and its children, which come and go by themselves."""
    family = [str(os.getpid())]
    parents = {pid: read("/proc/%s/stat" % pid).rpartition(b") ")[2].split()[1:2] for pid in process_ids()}
    for member in family:
        family.extend(pid for pid, parent in parents.items() if parent == [member.encode()])
    return family


def process_ids() -> List[str]:
    return [name for name in os.listdir("/proc") if name.isdigit()]


def describe() -> List[str]:
    ours = set(own_session())
    commands = (read("/proc/%s/cmdline" % pid) for pid in process_ids() if pid not in ours)
    state = [hashlib.sha256(command).hexdigest() for command in commands if command]
    state += [hashlib.sha256(read(path)).hexdigest() for path in ENGINE_FILES]
    mounts = [line.split()[1].decode("utf-8", "replace") for line in read("/proc/mounts").splitlines()]
    for folder in IN_MEMORY:
        if folder in mounts:
            state += [os.path.join(folder, name) for name in os.listdir(folder) if name not in SYSTEM_OWNED]
    return sorted(set(state + mounts))
