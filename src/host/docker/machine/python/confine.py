"""What every process of a machine goes through last: its first, and each that enters later."""

import ctypes
import os
import signal
import socket
import struct

import kernel

# The supervisor's socket. It has no file, and is in the network namespace that the machine has left.
DOOR = "\0rolecall-machine"
# They mean nothing in a user namespace, and systemd skips the units that need one when it is missing:
# SYS_MODULE, SYS_RAWIO, AUDIT_CONTROL, MAC_OVERRIDE, MAC_ADMIN and AUDIT_READ.
USELESS_CAPABILITIES = (16, 17, 30, 32, 33, 37)
DROP_CAPABILITY = 24
# The architecture's number for seccomp, then the calls seccomp, adjtimex and clock_adjtime.
CALLS = {"x86_64": (0xC000003E, 317, 159, 305), "aarch64": (0xC00000B7, 277, 171, 266)}.get(os.uname().machine)
LOAD, JUMP_IF_EQUAL, RETURN, ALLOW, NOTIFY = 0x20, 0x15, 0x06, 0x7FFF0000, 0x7FC00000
SET_FILTER, NEW_LISTENER = 1, 8
APPARMOR_PROFILE = "rolecall-machine"


def divert_clock() -> "int | None":
    """Gives the descriptor on which calls that tune the clock arrive. Without one they fail, as in any container."""
    if CALLS is None:
        return None
    architecture, seccomp, adjtimex, clock_adjtime = CALLS
    steps = [
        (LOAD, 0, 0, 4),
        (JUMP_IF_EQUAL, 0, 3, architecture),
        (LOAD, 0, 0, 0),
        (JUMP_IF_EQUAL, 2, 0, adjtimex),
        (JUMP_IF_EQUAL, 1, 0, clock_adjtime),
        (RETURN, 0, 0, ALLOW),
        (RETURN, 0, 0, NOTIFY),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    listener: int = kernel.libc.syscall(*map(ctypes.c_long, (seccomp, SET_FILTER, NEW_LISTENER)), program)
    return listener if listener >= 0 else None


def take_profile() -> None:
    """A process with no profile gets the host's for each program. Ours is there if the user has loaded it."""
    try:
        kernel.write("/proc/self/attr/exec", "exec " + APPARMOR_PROFILE)
    except OSError:
        pass


def confine(supervisor: socket.socket) -> None:
    take_profile()
    for capability in USELESS_CAPABILITIES:
        kernel.libc.prctl(DROP_CAPABILITY, *map(ctypes.c_ulong, (capability, 0, 0, 0)))
    kernel.send(supervisor, "ready", divert_clock())


def given_environment() -> "dict[str, str]":
    """Without the locale that Python adds to its own."""
    entries = (entry.partition("=") for entry in kernel.read("/proc/self/environ").split("\0") if entry)
    return {name: value for name, _, value in entries}


def become(command: "list[str]", environment: "dict[str, str]") -> None:
    signal.set_wakeup_fd(-1)
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    try:
        os.execvpe(command[0], command, environment)
    except OSError as error:
        os.write(2, os.fsencode("%s: %s\n" % (command[0], error.strerror)))
        os._exit(127)
