"""Describes what a container holds that an image of it would not."""

import hashlib
import os
import socket
import struct
from typing import List

ENGINE_FILES = ("/etc/hosts", "/etc/resolv.conf", "/etc/hostname")
IN_MEMORY = ("/run", "/tmp", "/dev/shm")
SYSTEM_OWNED = set("systemd log sudo lock user dbus utmp credentials mount faillock agetty.reload".split())
NETWORK_FILES = ("route", "if_inet6", "fib_trie", "ip_tables_names", "ip6_tables_names")
NETFILTER, GET_GENERATION = 12, 0x0A10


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


def firewall_generation() -> bytes:
    """The kernel counts each change to nftables."""
    try:
        with socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETFILTER) as line:
            line.send(struct.pack("IHHIII", 20, GET_GENERATION, 1, 1, 0, 0))
            return line.recv(4096)[20:28]
    except OSError:
        return b""


def kernel_state() -> List[bytes]:
    """What only a machine can change."""
    paths = (os.path.join(folder, name) for folder, _, names in os.walk("/proc/sys") for name in names)
    sysctls = [read(path) for path in sorted(paths) if os.stat(path).st_mode & 0o200]
    return [firewall_generation(), *sysctls, *(read("/proc/net/" + name) for name in NETWORK_FILES)]


def describe(machine: bool) -> List[str]:
    ours = set(own_session())
    commands = (read("/proc/%s/cmdline" % pid) for pid in process_ids() if pid not in ours)
    state = [hashlib.sha256(command).hexdigest() for command in commands if command]
    state += [hashlib.sha256(read(path)).hexdigest() for path in ENGINE_FILES]
    state.append(hashlib.sha256(b"\0".join(kernel_state() if machine else [])).hexdigest())
    mounts = [line.split()[1].decode("utf-8", "replace") for line in read("/proc/mounts").splitlines()]
    for folder in IN_MEMORY:
        if folder in mounts:
            state += [os.path.join(folder, name) for name in os.listdir(folder) if name not in SYSTEM_OWNED]
    return sorted(set(state + mounts))
