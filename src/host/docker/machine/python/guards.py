"""The mounts that keep the host's kernel from the machine's root.

They are made from outside its user namespace. The kernel locks them when the machine takes its own copy of the mount
table, and then refuses it a fresh proc or sysfs, which would show what they cover.
"""

import os

import kernel
import sysctls

STAGE, SPARE = "/dev/.stage", "/dev/.spare"


def renew(folder: str, kind: str, flags: int, without: str) -> None:
    """Mounts the machine's own proc or sysfs at STAGE, with all that the engine hides or makes read-only in its own."""
    kernel.mount(kind, STAGE, kind, kernel.INERT | flags)
    for point in kernel.mount_points():
        inner = STAGE + point[len(folder) :]
        if point.startswith(folder + "/") and not (point + "/").startswith(without + "/") and os.path.exists(inner):
            kernel.bind(point, inner)


def put_in_place(folder: str) -> None:
    kernel.unmount(folder)
    kernel.mount(STAGE, folder, flags=kernel.MOVE)


def mount_guards(stranger: "tuple[int, int]") -> None:
    os.umask(0)
    for folder in (STAGE, SPARE):
        os.mkdir(folder)
    renew("/sys", "sysfs", kernel.READ_ONLY, without="/sys/fs/cgroup")
    put_in_place("/sys")
    renew("/proc", "proc", 0, without="/proc/sys")
    sysctls.replace(STAGE, SPARE, stranger)
    put_in_place("/proc")
    for folder in (STAGE, SPARE):
        os.rmdir(folder)
    # The machine mounts these anew, and would show each twice.
    for folder in {"/dev/shm", "/dev/mqueue"} & set(kernel.mount_points()):
        kernel.unmount(folder)
