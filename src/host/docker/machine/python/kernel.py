"""The system calls that Python lacks. Annotations here are quoted, since importing `typing` slows each boot."""

import ctypes
import os
import socket
import struct

NAMESPACES = {
    "user": 0x10000000,
    "mnt": 0x20000,
    "uts": 0x4000000,
    "ipc": 0x8000000,
    "net": 0x40000000,
    "pid": 0x20000000,
    "cgroup": 0x2000000,
}
READ_ONLY, NO_SUID, NO_DEV, NO_EXEC, REMOUNT, BIND, MOVE, RECURSIVE, PRIVATE = (
    1,
    2,
    4,
    8,
    32,
    4096,
    8192,
    16384,
    1 << 18,
)
INERT = NO_SUID | NO_DEV | NO_EXEC
DETACH = 2

libc = ctypes.CDLL(None, use_errno=True)


def checked(result: int, what: str) -> int:
    if result < 0:
        number = ctypes.get_errno()
        raise OSError(number, "%s: %s" % (what, os.strerror(number)))
    return result


def unshare(*kinds: str) -> None:
    checked(libc.unshare(sum(NAMESPACES[kind] for kind in kinds)), "making namespaces (%s)" % ", ".join(kinds))


def open_namespace(pid: int, kind: str) -> int:
    return os.open("/proc/%d/ns/%s" % (pid, kind), os.O_RDONLY)


def join(namespace: int) -> None:
    checked(libc.setns(namespace, 0), "entering a namespace")


def mount(source: str, target: str, kind: str = "", flags: int = 0, options: str = "") -> None:
    names = [os.fsencode(text) or None for text in (source, target, kind)]
    checked(libc.mount(*names, ctypes.c_ulong(flags), options.encode() or None), "mounting " + target)


def bind(source: str, target: str) -> None:
    mount(source, target, flags=BIND | RECURSIVE)


def unmount(target: str) -> None:
    checked(libc.umount2(os.fsencode(target), DETACH), "unmounting " + target)


def mount_points() -> "list[str]":
    return [line.split(" ")[4].replace("\\040", " ") for line in read("/proc/self/mountinfo").splitlines()]


def read(path: str) -> str:
    with open(path, "rb", 0) as stream:
        return os.fsdecode(stream.read())


def write(path: str, text: str) -> None:
    with open(path, "wb", 0) as stream:
        stream.write(os.fsencode(text))


def send(line: socket.socket, text: str, descriptor: "int | None" = None) -> None:
    passed = [] if descriptor is None else [(socket.SOL_SOCKET, socket.SCM_RIGHTS, struct.pack("i", descriptor))]
    line.sendmsg([os.fsencode(text)], passed)


def receive(line: socket.socket) -> "tuple[str, int | None]":
    text, passed, _, _ = line.recvmsg(4096, socket.CMSG_SPACE(4), socket.MSG_CMSG_CLOEXEC)
    return os.fsdecode(text), struct.unpack("i", passed[0][2])[0] if passed else None


def exit_code(status: int) -> int:
    return 128 + os.WTERMSIG(status) if os.WIFSIGNALED(status) else os.WEXITSTATUS(status)
