"""A folder in the machine through which it and the supervisor leave word. machine/not-applied.ts reads it."""

import os

FOLDER = "/dev/.rolecall"
LOG, REBOOT_MARK = "pretended", "reboot"


class Notes:
    """Outlives the machine's mounts, and so tells how it ended."""

    def __init__(self, pid: int) -> None:
        self.folder = os.open("/proc/%d/root%s" % (pid, FOLDER), os.O_RDONLY)
        self.last = ""

    def open_log(self) -> int:
        flags = os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_NOFOLLOW | os.O_NONBLOCK
        return os.open(LOG, flags, 0o644, dir_fd=self.folder)

    def append(self, text: bytes) -> None:
        with open(self.open_log(), "ab") as stream:
            stream.write(text)

    def add(self, kind: str, name: str = "", value: str = "") -> None:
        line = "\t".join(" ".join(part.split()) for part in (kind, name, value)) + "\n"
        if line != self.last:
            self.last = line
            self.append(os.fsencode(line))

    def asks_for_reboot(self) -> bool:
        return REBOOT_MARK in os.listdir(self.folder)

    def close(self) -> bytes:
        """Gives the log, for the next boot to go on with."""
        with open(self.open_log(), "rb") as stream:
            log = stream.read()
        os.close(self.folder)
        return log
