"""The container's cgroup has two children: one for the supervisor, and one that the machine sees as its root."""

import os
import time

import kernel

TREE = "/sys/fs/cgroup"


def mount_tree(unified: bool) -> str:
    if unified:
        kernel.mount("cgroup2", TREE, "cgroup2", kernel.INERT)
        return TREE
    kernel.mount("tmpfs", TREE, "tmpfs", kernel.INERT, "mode=755")
    os.mkdir(TREE + "/systemd")
    kernel.mount("cgroup", TREE + "/systemd", "cgroup", kernel.INERT, "none,name=systemd")
    return TREE + "/systemd"


def move_into(folder: str, pid: str = "0") -> None:
    os.makedirs(folder, exist_ok=True)
    kernel.write(folder + "/cgroup.procs", pid)


class Cgroups:
    def __init__(self, engine_version: str) -> None:
        # Podman's API gives no cgroup namespace on cgroup v1.
        if any(not line.endswith(":/") for line in kernel.read("/proc/self/cgroup").splitlines()):
            kernel.unshare("cgroup")
        kernel.unmount(TREE)
        self.unified = True
        self.root = mount_tree(True)
        if engine_version == "1" and not self.is_ours():
            kernel.unmount(TREE)
            self.unified = False
            self.root = mount_tree(False)
        self.machine = self.root + "/machine"
        # No process can then join the container's own cgroup, and a rootless runc leaves its exec outside for good.
        is_rootless = kernel.read("/proc/self/uid_map").split()[:2] != ["0", "0"]
        if engine_version == "2" and not is_rootless:
            self.hand_down_controllers()

    def is_ours(self) -> bool:
        """On pure cgroup v1 the v2 tree is the host's: only its root lacks cgroup.events, and others show as 0."""
        return os.path.exists(TREE + "/cgroup.events") and "0" not in kernel.read(TREE + "/cgroup.procs").split()

    def hand_down_controllers(self) -> None:
        """So that MemoryMax and the like hold. The kernel wants the parent empty, and an exec may just be arriving."""
        controllers = " ".join("+" + name for name in kernel.read(self.root + "/cgroup.controllers").split())
        for _ in range(200):
            try:
                for pid in set(kernel.read(self.root + "/cgroup.procs").split()) - {"0"}:
                    move_into(self.root + "/supervisor", pid)
                kernel.write(self.root + "/cgroup.subtree_control", controllers + "\n")
                return
            except OSError:
                time.sleep(0.01)

    def open_entrance(self) -> int:
        return os.open(self.machine + "/init.scope/cgroup.procs", os.O_WRONLY)

    def clear(self) -> None:
        for folder, _, _ in os.walk(self.machine, topdown=False):
            os.rmdir(folder)
