"""The container's process 1. It stays outside the machine, boots it, serves it, and boots it again after a reboot."""

import fcntl
import os
import signal
import socket
import termios
import warnings  # noqa: F401 (execvpe imports it, and by then the role may have replaced Python)

import cgroups
import confine
import events
import first_process
import guards
import kernel
import resolver
import sysctls
from clock import Clock
from interfaces import Interfaces
from notes import Notes

NO_MACHINE_MARK = "rolecall: no machine: "
NO_SYSTEMD_MARK = "rolecall: no systemd"
ENGINE_FILES = ("/etc/hosts", "/etc/hostname", "/etc/resolv.conf")
SYSTEMDS = ("/lib/systemd/systemd", "/usr/lib/systemd/systemd")
# The second and third are those of images made for systemd.
STOP_SIGNALS = (signal.SIGTERM, 37, 38)


def own_engine_files() -> bool:
    """Makes plain files of those that the engine mounts. Gives whether names are looked up through the engine."""
    relayed = False
    for path in ENGINE_FILES:
        point = os.path.realpath(path)
        if point not in kernel.mount_points():
            continue
        content = kernel.read(path)
        if "nameserver %s\n" % resolver.ENGINE_RESOLVER in content:
            relayed = True
            # Long answers then fit into UDP.
            content += "" if "edns0" in content else "options edns0\n"
        kernel.unmount(point)
        os.unlink(path)
        kernel.write(path, content)
    return relayed


def map_ids(pid: int, name: str) -> int:
    """Maps each id to itself, but for the highest, which is returned. Programs can then tell a user namespace."""
    rows = (line.split() for line in kernel.read("/proc/self/" + name).splitlines())
    ranges = sorted([int(row[0]), int(row[2])] for row in rows)
    ranges[-1][1] -= 1
    if not sum(count for _, count in ranges):
        raise OSError("the engine has only one user id; give its user a range in /etc/subuid and /etc/subgid")
    kernel.write("/proc/%d/%s" % (pid, name), "".join("%d %d %d\n" % (first, first, n) for first, n in ranges if n))
    return sum(ranges[-1])


def expect(line: socket.socket, word: str) -> "tuple[str, int | None]":
    text, descriptor = kernel.receive(line)
    if not text.startswith(word):
        raise OSError(text or "its first process ended")
    return text[len(word) :], descriptor


class Child:
    """A `with` block that a forked process never leaves. What goes wrong in it is sent to the supervisor."""

    def __init__(self, line: socket.socket) -> None:
        self.line = line

    def __enter__(self) -> None:
        signal.set_wakeup_fd(-1)

    def __exit__(self, _kind: object, error: "BaseException | None", _trace: object) -> None:
        try:
            if error:
                kernel.send(self.line, str(error))
        finally:
            os._exit(0)


class Supervisor:
    def __init__(self, settings: "dict[str, list[str]]") -> None:
        self.settings = settings
        self.door = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self.door.bind(confine.DOOR)
        self.door.listen(16)
        self.callers: "list[socket.socket]" = []
        self.cgroups = cgroups.Cgroups(settings["cgroups"][0])
        self.relays_lookups = own_engine_files()
        self.interfaces = Interfaces()
        self.outside = kernel.open_namespace(os.getpid(), "net")
        self.status: "int | None" = None
        self.log = b""
        events.watch(self.door.fileno(), self.admit)

    def start_first_process(self, line: socket.socket) -> None:
        cgroups.move_into(self.cgroups.machine)
        # This table of mounts belongs to the container's user namespace. The guards go into it.
        kernel.unshare("mnt")
        kernel.mount("", "/", flags=kernel.PRIVATE | kernel.RECURSIVE)
        kernel.unshare("user", "uts", "ipc", "net", "pid")
        environment = confine.given_environment()
        pid = os.fork()
        if pid:
            return kernel.send(line, "pid %d" % pid)
        os.setsid()
        expect(line, "go")
        asked = (entry.partition("=") for entry in self.settings["sysctl"])
        given = {"/proc/sys/" + name.replace(".", "/"): value for name, _, value in asked}
        first_process.furnish(self.settings, self.cgroups.unified, {**self.interfaces.sysctls, **given})
        confine.confine(line)
        expect(line, "go")
        for user in self.settings["user"]:
            first_process.log_in(user, environment)
        confine.become(self.settings["systemd"] or self.settings["command"], environment)

    def start_guarding(self, line: socket.socket, stranger: "tuple[int, int]") -> None:
        for namespace in [kernel.open_namespace(self.pid, kind) for kind in ("net", "uts", "ipc", "pid", "mnt")]:
            kernel.join(namespace)
        # proc shows the processes of whoever mounts it, and only a child is in the new namespace.
        child = os.fork()
        if child == 0:
            guards.mount_guards(stranger)
        elif os.waitpid(child, 0)[1] == 0:
            kernel.send(line, "guarded")

    def boot(self) -> None:
        line, far_end = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        starter = os.fork()
        if starter == 0:
            with Child(far_end):
                self.start_first_process(far_end)
        self.pid = int(expect(line, "pid ")[0])
        os.waitpid(starter, 0)
        stranger = (map_ids(self.pid, "uid_map"), map_ids(self.pid, "gid_map"))
        if os.fork() == 0:
            with Child(far_end):
                self.start_guarding(far_end, stranger)
        far_end.close()
        self.interfaces.move_to(self.pid)
        expect(line, "guarded")
        kernel.send(line, "go")
        listener = expect(line, "ready")[1]
        self.notes = Notes(self.pid)
        self.notes.append(self.log)
        self.notes.add("boot")
        self.clock = Clock(self.notes)
        if listener is not None:
            self.clock.serve(listener)
        self.keeper = sysctls.Keeper(self.pid, self.notes)
        self.relays = resolver.relay_lookups(self.outside, self.interfaces.namespace) if self.relays_lookups else []
        kernel.send(line, "go")
        line.close()

    def admit(self, _readable: bool) -> None:
        self.callers.append(self.door.accept()[0])
        self.answer_callers()

    def answer_callers(self) -> None:
        """Those who come during a reboot wait for the next boot."""
        while self.callers and not self.notes.asks_for_reboot():
            self.let_in(self.callers.pop())

    def let_in(self, caller: socket.socket) -> None:
        def take_listener(_readable: bool) -> None:
            events.forget(caller.fileno())
            with caller:
                listener = kernel.receive(caller)[1]
            if listener is not None:
                self.clock.serve(listener)

        events.watch(caller.fileno(), take_listener)
        with open(self.cgroups.open_entrance(), "wb") as entrance:
            kernel.send(caller, str(self.pid), entrance.fileno())

    def reap(self) -> None:
        while True:
            pid, status = os.waitpid(-1, os.WNOHANG)
            if pid == 0:
                return
            if pid == self.pid:
                self.status = status

    def run(self) -> int:
        woken, wake = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        signal.signal(signal.SIGCHLD, lambda *_: None)
        signal.set_wakeup_fd(wake)

        def on_signal(_readable: bool) -> None:
            os.read(woken, 4096)
            self.reap()

        events.watch(woken, on_signal)
        while True:
            self.boot()
            self.answer_callers()
            while self.status is None:
                events.serve_next()
            if not self.notes.asks_for_reboot():
                return kernel.exit_code(self.status)
            self.status = None
            for relay in self.relays:
                relay.close()
            self.keeper.close()
            self.log = self.notes.close()
            self.cgroups.clear()


def main(arguments: "list[str]") -> None:
    settings: "dict[str, list[str]]" = {name: [] for name in "cgroups systemd command user tmpfs sysctl shm".split()}
    for name, _, value in (argument.partition("=") for argument in arguments):
        settings[name].append(value)
    if settings["systemd"]:
        settings["systemd"] = [path for path in SYSTEMDS if os.access(path, os.X_OK)][:1]
        if not settings["systemd"]:
            raise SystemExit(NO_SYSTEMD_MARK)
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *_: os._exit(0))
    if os.isatty(0):
        # The console is the machine's. Process 1 is deaf to the hang-up that this sends.
        fcntl.ioctl(0, termios.TIOCNOTTY)
    try:
        os._exit(Supervisor(settings).run())
    except OSError as error:
        raise SystemExit(NO_MACHINE_MARK + str(error)) from None
