"""/proc/sys for a machine: real where the kernel keeps a value for each namespace, and else a private copy."""

import os
import stat
import struct

import events
import kernel
from notes import Notes

PER_NAMESPACE = ["fs/mqueue", "kernel/random/uuid"] + [
    "kernel/" + name
    for name in "hostname domainname msgmax msgmnb msgmni sem shmall shmmax shmmni shm_rmid_forced".split()
]
# Reading the first makes the kernel work, and the second would have systemd mount something on it.
NOT_COPIED = ("vm/stat_refresh", "fs/binfmt_misc", "net")
# Only the host's own network namespace can write these, and on some kernels no other sees them. Values are Linux's.
HOST_WIDE_CORE = {
    **dict.fromkeys(["rmem_max", "wmem_max", "rmem_default", "wmem_default"], "212992"),
    **dict.fromkeys(["bpf_jit_harden", "busy_poll", "busy_read", "rps_sock_flow_entries"], "0"),
    "bpf_jit_enable": "1",
    "default_qdisc": "pfifo_fast",
    "dev_weight": "64",
    "netdev_budget": "300",
    "netdev_budget_usecs": "2000",
    "netdev_max_backlog": "1000",
    "optmem_max": "20480",
}
# The distributions' kernels have these, and the small kernel of an engine's virtual machine may not.
OFTEN_LEFT_OUT = {
    **dict.fromkeys(["kernel/kexec_load_disabled", "kernel/modules_disabled", "kernel/yama/ptrace_scope"], "0"),
    "dev/tty/ldisc_autoload": "1",
    "kernel/perf_event_paranoid": "2",
    "kernel/sysrq": "16",
    "vm/unprivileged_userfaultfd": "0",
}
OF_DEBIAN = {"kernel/unprivileged_userns_clone": "1"}
HOST_WIDE_NETFILTER = ["net/netfilter/nf_conntrack_" + name for name in ("max", "buckets", "expect_max")]
CLOSED_AFTER_WRITING, EVENT = 8, struct.Struct("iIII")


def value_of(path: str, otherwise: str = "0") -> str:
    try:
        return kernel.read(path)
    except OSError:
        return otherwise + "\n"


class Copy:
    """Folders and read-only files belong to an id that the machine lacks, so its root cannot add to or change them."""

    def __init__(self, real: str, root: str, stranger: "tuple[int, int]") -> None:
        self.real, self.root, self.stranger = real + "/", root + "/", stranger

    def add_folder(self, name: str) -> None:
        os.makedirs(self.root + name, exist_ok=True)
        os.chmod(self.root + name, 0o555)
        os.chown(self.root + name, *self.stranger)

    def add_file(self, name: str, value: str, mode: int = 0o644) -> None:
        descriptor = os.open(self.root + name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, mode)
        os.write(descriptor, os.fsencode(value))
        if not mode & stat.S_IWUSR:
            os.fchown(descriptor, *self.stranger)
        os.close(descriptor)

    def add_tree(self, folder: str) -> None:
        self.add_folder(folder)
        for entry in os.scandir(self.real + folder):
            name = folder + entry.name
            if name in NOT_COPIED:
                continue
            if entry.is_dir():
                self.add_tree(name + "/")
            else:
                self.add_file(name, value_of(entry.path), stat.S_IMODE(entry.stat().st_mode))

    def add_network(self) -> None:
        self.add_folder("net")
        self.add_folder("net/core")
        present = set(os.listdir(self.real + "net/core")) if os.path.isdir(self.real + "net/core") else set()
        for short in present | set(HOST_WIDE_CORE):
            name = "net/core/" + short
            self.add_file(name, value_of(self.real + name, HOST_WIDE_CORE.get(short, "0")))
            if short in present and (short not in HOST_WIDE_CORE or os.stat(self.real + name).st_mode & stat.S_IWUSR):
                kernel.bind(self.real + name, self.root + name)
        self.add_folder("net/netfilter")
        private = [name for name in HOST_WIDE_NETFILTER if os.path.exists(self.real + name)]
        for name in private:
            self.add_file(name, value_of(self.real + name))
        for name in private + (["net/core"] if present else []):
            kernel.bind(self.root + name, self.real + name)
        kernel.bind(self.real + "net", self.root + "net")


def replace(proc: str, spare: str, stranger: "tuple[int, int]") -> None:
    """Covers `sys` in a new proc. The caller is in the machine's namespaces, but for its user namespace."""
    real = proc + "/sys"
    kernel.mount("sysctl", spare, "tmpfs", kernel.INERT, "size=16m")
    copy = Copy(real, spare, stranger)
    copy.add_tree("")
    for name, value in {**OFTEN_LEFT_OUT, **(OF_DEBIAN if os.path.exists("/etc/debian_version") else {})}.items():
        if not os.path.exists(copy.root + name):
            copy.add_folder(os.path.dirname(name))
            copy.add_file(name, value + "\n")
    copy.add_file("kernel/random/boot_id", kernel.read(real + "/kernel/random/uuid"), 0o444)
    for name in PER_NAMESPACE:
        if os.path.exists(copy.real + name):
            kernel.bind(copy.real + name, copy.root + name)
    copy.add_network()
    kernel.mount(spare, real, flags=kernel.MOVE)


def is_numbers(text: str) -> bool:
    words = [word.lower().lstrip("-") for word in text.split()]
    return bool(words) and all(word.isdigit() or word.startswith("0x") for word in words)


class Keeper:
    """Makes the copies take a write as the kernel does: it replaces the value, however the file was opened."""

    def __init__(self, pid: int, notes: Notes) -> None:
        self.root, self.notes = "/proc/%d/root/proc/sys/" % pid, notes
        self.changes = kernel.checked(kernel.libc.inotify_init1(os.O_CLOEXEC), "watching /proc/sys")
        self.watched: "dict[int, str]" = {}
        self.values: "dict[str, str]" = {}
        self.device = os.stat(self.root).st_dev
        self.watch("")
        self.watch("net/core/")
        for name in HOST_WIDE_NETFILTER:
            if self.add_watch(name):
                self.values[name] = value_of(self.root + name)
        events.watch(self.changes, self.take_writes)

    def add_watch(self, name: str) -> bool:
        """Only if it is a copy."""
        if not os.path.exists(self.root + name) or os.stat(self.root + name).st_dev != self.device:
            return False
        watch = kernel.libc.inotify_add_watch(self.changes, os.fsencode(self.root + name), CLOSED_AFTER_WRITING)
        self.watched[kernel.checked(watch, "watching /proc/sys")] = name
        return True

    def watch(self, folder: str) -> None:
        if not self.add_watch(folder):
            return
        for entry in os.scandir(self.root + folder):
            if entry.is_dir():
                self.watch(folder + entry.name + "/")
            else:
                self.values[folder + entry.name] = value_of(entry.path)

    def take_writes(self, _readable: bool) -> None:
        data = os.read(self.changes, 65536)
        while data:
            watch, _, _, length = EVENT.unpack_from(data)
            name = self.watched.get(watch, "") + os.fsdecode(data[EVENT.size : EVENT.size + length].rstrip(b"\0"))
            data = data[EVENT.size + length :]
            if name in self.values:
                self.take_write(name)

    def take_write(self, name: str) -> None:
        before, content = self.values[name], kernel.read(self.root + name)
        # Empty is the middle of the next write.
        if content == "":
            return
        appended = before.endswith("\n") and content.startswith(before) and content[len(before) :].strip()
        value = (appended or content).split("\n")[0]
        if is_numbers(before) and is_numbers(value):
            value = "\t".join(value.split())
        elif is_numbers(before) and not name.endswith(("core_pattern", "cpumask")):
            self.notes.add("refused", name.replace("/", "."), value)
            value = before.rstrip("\n")
        self.notes.add("sysctl", name.replace("/", "."), value)
        self.values[name] = value + "\n"
        if self.values[name] != content:
            with open(self.root + name, "r+b", 0) as stream:
                stream.truncate(stream.write(os.fsencode(self.values[name])))

    def close(self) -> None:
        events.forget(self.changes)
        os.close(self.changes)
