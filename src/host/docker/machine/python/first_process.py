"""The machine's process 1, from when the guards stand until it becomes systemd or the container's command."""

import grp
import os
import pwd
import socket

import cgroups
import kernel
import notes

UNITS = "/run/systemd/system/"
# Distributions keep these from starting in a container. Here they can, since clock.py answers them.
TIME_DAEMONS = ("systemd-timesyncd", "chrony", "chronyd", "ntp", "ntpd", "ntpsec", "openntpd")
# The engine's seccomp profile hides from the supervisor whether systemd ended for a reboot or for good.
REBOOT_UNIT = "[Unit]\nDefaultDependencies=no\n[Service]\nType=oneshot\nExecStart=/bin/sh -c ': >%s/%s'\n" % (
    notes.FOLDER,
    notes.REBOOT_MARK,
)
MOUNT_FLAGS = {"ro": kernel.READ_ONLY, "nosuid": kernel.NO_SUID, "nodev": kernel.NO_DEV, "noexec": kernel.NO_EXEC}


def mount_afresh(folder: str, with_content: bool = False) -> None:
    """Covers a tmpfs of the engine's with a like one that is empty at each boot, and that the machine may remount."""
    entry = [line.split() for line in kernel.read("/proc/self/mounts").splitlines() if line.split()[1] == folder]
    if not entry:
        return
    options = entry[-1][3].split(",")
    kept = [point[len(folder) + 1 :] for point in kernel.mount_points() if point.startswith(folder + "/")]
    names = os.listdir(folder) if with_content else kept
    old = os.open(folder, os.O_RDONLY)
    sizes = [option for option in options if option.startswith(("size=", "mode="))]
    kernel.mount("tmpfs", folder, "tmpfs", sum(MOUNT_FLAGS.get(option, 0) for option in options), ",".join(sizes))
    for name in names:
        source, target = "/proc/self/fd/%d/%s" % (old, name), os.path.join(folder, name)
        os.makedirs(os.path.dirname(target), exist_ok=True)
        if os.path.islink(source):
            os.symlink(os.readlink(source), target)
            continue
        if os.path.isdir(source):
            os.makedirs(target, exist_ok=True)
        elif not os.path.exists(target):
            kernel.write(target, "")
        if name in kept or not os.path.isdir(source):
            kernel.bind(source, target)
    os.close(old)


def add_units() -> None:
    for name in TIME_DAEMONS:
        os.makedirs(UNITS + name + ".service.d")
        kernel.write(UNITS + name + ".service.d/00-rolecall.conf", "[Unit]\nConditionVirtualization=\n")
    kernel.write(UNITS + "rolecall-reboot.service", REBOOT_UNIT)
    os.makedirs(UNITS + "reboot.target.d")
    wanted = "[Unit]\nWants=rolecall-reboot.service\n"
    kernel.write(UNITS + "reboot.target.d/rolecall.conf", wanted)
    os.makedirs(UNITS + "systemd-reboot.service.d")
    kernel.write(UNITS + "systemd-reboot.service.d/rolecall.conf", "[Unit]\nAfter=rolecall-reboot.service\n")


def furnish(settings: "dict[str, list[str]]", unified_cgroups: bool, sysctls: "dict[str, str]") -> None:
    folder = os.getcwd()
    kernel.unshare("mnt", "cgroup")
    cgroups.move_into(cgroups.mount_tree(unified_cgroups) + "/init.scope")
    mount_afresh("/dev", with_content=True)
    os.makedirs(notes.FOLDER)
    for name, kind, options in (("/dev/shm", "tmpfs", "".join(settings["shm"])), ("/dev/mqueue", "mqueue", "")):
        os.makedirs(name, exist_ok=True)
        kernel.mount(kind, name, kind, kernel.INERT, options)
    for name in sorted(settings["tmpfs"]):
        mount_afresh(name)
    if os.path.isfile("/etc/hostname"):
        socket.sethostname(kernel.read("/etc/hostname").strip().split("\n")[0][:64] or socket.gethostname())
    for path, value in sysctls.items():
        kernel.write(path, value)
    if settings["systemd"]:
        add_units()
    os.chdir(folder)


def log_in(user: str, environment: "dict[str, str]") -> None:
    """As the engine would for an image's USER: a name or a number, perhaps with a group."""
    name, _, group = user.partition(":")
    account = next((entry for entry in pwd.getpwall() if name in (entry.pw_name, str(entry.pw_uid))), None)
    os.setgroups(os.getgrouplist(account.pw_name, account.pw_gid) if account and not group else [])
    if group:
        os.setgid(int(group) if group.isdigit() else grp.getgrnam(group).gr_gid)
    elif account:
        os.setgid(account.pw_gid)
    os.setuid(account.pw_uid if account else int(name))
    environment["HOME"] = account.pw_dir if account else "/"
