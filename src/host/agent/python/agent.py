"""Serves the harness's requests on a target. It arrives on stdin and is never written to disk.

A frame is two lengths, a JSON header and a blob that holds the header's byte strings. A request calls a function of a
script, in a thread of its own unless it is brief, and has a stream each way. channel/channel.ts is the other end.
"""

import errno
import json
import os
import queue
import struct
import sys
import threading
import time
import types
from typing import Any, Callable, Dict, Iterator, List, Optional

BYTES_KEY = "\0bytes"
LENGTHS = struct.Struct(">II")
CHUNK = 256 * 1024
WINDOW = 4 * CHUNK
ENVIRONMENT_LEASE_SECONDS = 1.0
TAIL = 16 * 1024
NEARLY_FULL = 32 * 1024 * 1024
MEMORY_EVENTS = ["/sys/fs/cgroup/memory.events", "/sys/fs/cgroup/memory/memory.oom_control"]

Message = Dict[str, Any]


class Cancelled(BaseException):
    """Raised in a request that the harness no longer waits for."""


class Wire:
    def __init__(self) -> None:
        # Scripts and their children must not read or print into the channel.
        self.input = os.fdopen(os.dup(0), "rb", CHUNK)
        self.output = os.dup(1)
        self.lock = threading.Lock()
        nothing = os.open(os.devnull, os.O_RDONLY)
        os.dup2(nothing, 0)
        os.close(nothing)
        os.dup2(2, 1)

    def send(self, message: Message) -> None:
        blob = bytearray()

        def set_aside(value: Any) -> Message:
            if not isinstance(value, (bytes, bytearray, memoryview)):
                raise TypeError("A %s cannot be sent to the harness" % type(value).__name__)
            blob.extend(value)
            return {BYTES_KEY: [len(blob) - len(value), len(blob)]}

        header = json.dumps(message, default=set_aside, allow_nan=False).encode()
        rest = memoryview(LENGTHS.pack(len(header), len(blob)) + header + blob)
        with self.lock:
            while rest:
                rest = rest[os.write(self.output, rest) :]

    def messages(self) -> Iterator[Message]:
        blob = b""

        def restore(value: Message) -> Any:
            return blob[slice(*value[BYTES_KEY])] if BYTES_KEY in value else value

        while True:
            lengths = self.input.read(LENGTHS.size)
            if len(lengths) < LENGTHS.size:
                return
            header_size, blob_size = LENGTHS.unpack(lengths)
            header, blob = self.input.read(header_size), self.input.read(blob_size)
            if len(header) < header_size or len(blob) < blob_size:
                return
            yield json.loads(header.decode(), object_hook=restore)


class Request:
    def __init__(self, wire: Wire, number: int, environment: Dict[str, str]) -> None:
        self.wire = wire
        self.number = number
        self.environment = environment
        self.cancelled = False
        self.cleanups: List[Callable[[], None]] = []
        self.incoming: "queue.Queue[Optional[bytes]]" = queue.Queue()
        self.unacknowledged = 0
        self.changed = threading.Condition()

    def send(self, **fields: Any) -> None:
        self.wire.send(dict(fields, id=self.number))

    def write(self, data: bytes) -> None:
        """Streams to the harness, and waits while the harness is behind."""
        with self.changed:
            self.changed.wait_for(lambda: self.unacknowledged < WINDOW or self.cancelled)
            self.unacknowledged += len(data)
        if self.cancelled:
            raise Cancelled()
        self.send(data=data)

    def chunks(self) -> Iterator[bytes]:
        """What the harness streams to this request. What it sent before a cancellation still arrives."""
        for data in iter(self.incoming.get, None):
            yield data
            self.send(ack=len(data))
        if self.cancelled:
            raise Cancelled()

    def on_cancel(self, cleanup: Callable[[], None]) -> None:
        with self.changed:
            self.cleanups.append(cleanup)
            if self.cancelled:
                cleanup()

    def receive(self, message: Message) -> None:
        if "ack" in message:
            with self.changed:
                self.unacknowledged -= message["ack"]
                self.changed.notify_all()
        elif "cancel" in message:
            self.cancel()
        else:
            self.incoming.put(message.get("data"))

    def cancel(self) -> None:
        with self.changed:
            self.cancelled = True
            self.changed.notify_all()
            self.incoming.put(None)
            for cleanup in self.cleanups:
                try:
                    cleanup()
                except OSError:
                    pass


class SharedEnvironment:
    """os.environ serves all threads. A script that needs another waits for those running, but not for long."""

    def __init__(self) -> None:
        self.changed = threading.Condition()
        self.users: List[Request] = []
        self.last_entry = 0.0

    def enter(self, request: Request) -> None:
        with self.changed:
            self.changed.wait_for(
                lambda: all(user.environment == request.environment for user in self.users),
                self.last_entry + ENVIRONMENT_LEASE_SECONDS - time.monotonic(),
            )
            if dict(os.environ) != request.environment:
                for name in set(os.environ) - set(request.environment):
                    del os.environ[name]
                os.environ.update(request.environment)
            self.users.append(request)
            self.last_entry = time.monotonic()

    def leave(self, request: Request) -> None:
        with self.changed:
            self.users.remove(request)
            self.changed.notify_all()


def own_thread_folder() -> str:
    try:
        return "/proc/" + os.readlink("/proc/thread-self")
    except OSError:
        return "/proc/thread-self"


def kill_descendants(thread_folder: str) -> None:
    """Ends the processes that one thread started. Only Linux can tell which they are."""
    try:
        with open(thread_folder + "/children") as listing:
            children = listing.read().split()
        for child in children:
            os.kill(int(child), 19)  # SIGSTOP, so that it starts no more.
            for thread in os.listdir("/proc/%s/task" % child):
                kill_descendants("/proc/%s/task/%s" % (child, thread))
            os.kill(int(child), 9)
    except OSError:
        pass


def count_memory_kills() -> int:
    for path in MEMORY_EVENTS:
        try:
            with open(path) as events:
                return sum(int(line.split()[1]) for line in events if line.startswith("oom_kill "))
        except OSError:
            pass
    return 0


def raise_on_shortage(program: str, outputs: List[Any], memory_kills_before: int) -> None:
    """Tells a command that failed for lack of memory or disk from one that merely failed."""
    # Whatever its exit code: a script or one of Ansible's modules reports a killed child as a failure of its own.
    if count_memory_kills() > memory_kills_before:
        raise OSError(errno.ENOMEM, "the kernel killed a process of %s" % program)
    if any(b"No space left on device" in output[-TAIL:] for output in outputs):
        for path in filter(os.path.isdir, ("/", "/tmp", "/var/tmp", "/run")):
            disk = os.statvfs(path)
            if disk.f_bavail * disk.f_frsize < NEARLY_FULL or disk.f_favail == 0 < disk.f_files:
                raise OSError(errno.ENOSPC, "%s failed, and %s is full" % (program, path))


def python_chose_locale() -> bool:
    """Python sets LC_CTYPE when it starts without a usable locale. Commands inherit that from Ansible's modules too."""
    try:
        with open("/proc/self/environ", "rb") as given:
            return "LC_CTYPE" in os.environ and b"\0LC_CTYPE=" not in b"\0" + given.read()
    except OSError:
        return False


def names_locale(environment: Dict[str, str]) -> bool:
    """Whether a Python started in this environment would leave LC_CTYPE alone."""
    if environment.get("LC_ALL"):
        return True
    if environment.get("LANG", "") in ("", "C", "POSIX"):
        return False
    import locale

    try:
        # A category that nothing here uses, since the setting is the whole process's.
        locale.setlocale(locale.LC_MONETARY, environment["LANG"])
        return True
    except (locale.Error, ValueError):
        return False


def describe(error: BaseException) -> Message:
    number = error.errno if isinstance(error, OSError) and isinstance(error.errno, int) else None
    code = errno.errorcode.get(number or 0, type(error).__name__)
    return {"message": str(error) or code, "code": code, "errno": number}


class Agent:
    def __init__(self) -> None:
        self.wire = Wire()
        self.environment = dict(os.environ)
        self.chose_locale = python_chose_locale()
        self.shared_environment = SharedEnvironment()
        self.requests: Dict[int, Request] = {}
        self.sources: Dict[str, str] = {}
        self.scripts: Dict[str, types.ModuleType] = {}
        self.loading = threading.RLock()

    def script(self, path: str) -> types.ModuleType:
        if path not in self.scripts:
            with self.loading:
                if path not in self.scripts:
                    module = types.ModuleType("rolecall_script_%d" % len(self.scripts))
                    sys.modules[module.__name__] = module
                    exec(compile(self.sources[path], "<%s>" % path, "exec"), module.__dict__)
                    self.scripts[path] = module
        return self.scripts[path]

    def call(self, request: Request, message: Message) -> Any:
        if message.get("primitive"):
            return getattr(self.script(message["script"]), message["name"])(request, **message["kwargs"])
        thread_folder = own_thread_folder()
        request.on_cancel(lambda: kill_descendants(thread_folder))
        self.shared_environment.enter(request)
        try:
            if request.cancelled:
                raise Cancelled()
            return getattr(self.script(message["script"]), message["name"])(**message["kwargs"])
        finally:
            self.shared_environment.leave(request)

    def answer(self, request: Request, message: Message) -> None:
        try:
            request.send(result=self.call(request, message))
        except BaseException as error:
            try:
                request.send(error=describe(error))
            except OSError:
                pass
        finally:
            del self.requests[request.number]

    def is_brief(self, message: Message) -> bool:
        """A script's own `is_brief` tells the calls that wait for nothing, and take less time than a thread's start."""
        judge = getattr(self.scripts.get(message["script"]), "is_brief", None)
        if judge is None or (self.shared_environment.users and not message.get("primitive")):
            return False
        return bool(judge(message["name"], message["kwargs"]))

    def begin(self, message: Message) -> None:
        if "source" in message:
            self.sources[message["script"]] = message["source"]
        environment = dict(self.environment, **message["env"])
        if self.chose_locale and "LC_CTYPE" not in message["env"] and names_locale(environment):
            del environment["LC_CTYPE"]
        request = Request(self.wire, message["id"], environment)
        self.requests[request.number] = request
        if self.is_brief(message):
            self.answer(request, message)
        else:
            threading.Thread(target=self.answer, args=(request, message), daemon=True).start()

    def serve(self) -> None:
        self.wire.send({"id": 0, "result": {"executable": sys.executable, "version": sys.version_info[:3]}})
        for message in self.wire.messages():
            request = self.requests.get(message["id"])
            if "script" in message:
                self.begin(message)
            elif "ping" in message:
                self.wire.send({"id": 0})
            elif request is not None:
                request.receive(message)


def main(stop_signal: int) -> None:
    """`stop_signal` goes to process 1 when the harness is gone, so that a killed run leaves nothing running."""
    if not os.access(".", os.R_OK):
        import tempfile

        home = os.path.expanduser("~")
        os.chdir(home if os.access(home, os.R_OK) else tempfile.gettempdir())
    agent = Agent()
    try:
        agent.serve()
    except BrokenPipeError:
        pass
    for request in list(agent.requests.values()):
        request.cancel()
    try:
        if stop_signal:
            os.kill(1, stop_signal)
    finally:
        os._exit(0)
