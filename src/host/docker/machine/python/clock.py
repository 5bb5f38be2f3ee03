"""Answers the calls that tune the clock, so that time daemons run. The container cannot change the real one."""

import ctypes
import errno
import fcntl
import os
import struct

import confine
import events
import kernel
from notes import Notes

RECEIVE, SEND = 0xC0502100, 0xC0182101
REQUEST, RESPONSE = struct.Struct("QIIiIQ6Q"), struct.Struct("QqiI")
# The start of `struct timex`, and its whole size.
NAMES = "modes offset freq maxerror esterror status constant precision tolerance seconds fraction tick".split()
TIMEX, TIMEX_SIZE = struct.Struct("Illlli" + "l" * 6), 208
SET_BY_MODE = {"freq": 0x2, "maxerror": 0x4, "esterror": 0x8, "status": 0x10, "constant": 0x20, "tick": 0x4000}
STEP, ONLY_READS = 0x100, (0, 0xA001)
UNSYNCHRONISED, IN_NANOSECONDS, TIME_ERROR, WORST_ERROR = 0x40, 0x2000, 5, 16000000


class Clock:
    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self.pretended: "dict[str, int]" = {}

    def serve(self, listener: int) -> None:
        def handle(readable: bool) -> None:
            if readable:
                self.answer(listener)
            else:
                events.forget(listener)
                os.close(listener)

        events.watch(listener, handle)

    def answer(self, listener: int) -> None:
        request = bytearray(REQUEST.size)
        fcntl.ioctl(listener, RECEIVE, request)
        number, pid, _, call, _, _, first, second = REQUEST.unpack(request)[:8]
        clock, address = (0, first) if confine.CALLS and call == confine.CALLS[2] else (first & 0xFFFFFFFF, second)
        try:
            state, error = (self.tune(pid, address), 0) if clock == 0 else (0, -errno.EOPNOTSUPP)
        except (OSError, OverflowError, struct.error):
            state, error = 0, -errno.EPERM
        fcntl.ioctl(listener, SEND, RESPONSE.pack(number, state, error, 0))

    def tune(self, pid: int, address: int) -> int:
        with open("/proc/%d/mem" % pid, "r+b", 0) as memory:
            asked = dict(zip(NAMES, TIMEX.unpack(os.pread(memory.fileno(), TIMEX.size, address))))
            if asked["modes"] not in ONLY_READS:
                self.notes.add("clock", kernel.read("/proc/%d/comm" % pid))
                self.pretended.update((name, asked[name]) for name, bit in SET_BY_MODE.items() if asked["modes"] & bit)
            if asked["modes"] & STEP:
                # chronyd tells by this that the kernel can step the clock.
                self.pretended["maxerror"] = WORST_ERROR
            buffer = ctypes.create_string_buffer(TIMEX_SIZE)
            kernel.checked(kernel.libc.adjtimex(buffer), "reading the clock")
            real = dict(zip(NAMES, TIMEX.unpack_from(buffer)))
            shown = dict(real, modes=asked["modes"], offset=0, **self.pretended)
            shown["status"] = shown["status"] & ~IN_NANOSECONDS | real["status"] & IN_NANOSECONDS
            TIMEX.pack_into(buffer, 0, *(shown[name] for name in NAMES))
            os.pwrite(memory.fileno(), buffer.raw, address)
        return TIME_ERROR if shown["status"] & UNSYNCHRONISED else 0
