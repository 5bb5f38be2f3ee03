"""Runs programs: to their end, or as a stream that carries another user's agent."""

import grp
import os
import pwd
import selectors
import signal
import subprocess
import threading
import time
from typing import IO, Any, Dict, List, Optional

from agent import CHUNK, Cancelled, Request, count_memory_kills, raise_on_shortage

# After a command ends, a daemon that it left may hold its output open. Ansible gives up after a second of silence.
SILENCE_SECONDS = 1.0
CHATTER_SECONDS = 5.0

LOGIN_FILES = [
    "/etc/sudoers",
    "/etc/sudo.conf",
    "/etc/environment",
    "/etc/default/locale",
    "/etc/login.defs",
    "/etc/profile",
    "/usr/bin/sudo",
]
LOGIN_FOLDERS = ["/etc/sudoers.d", "/etc/pam.d", "/etc/security", "/etc/security/limits.d", "/etc/profile.d"]
HOME_FILES = [".profile", ".bash_profile", ".bashrc", ".pam_environment"]


class Process:
    """A program in a process group of its own, which ends with the request."""

    def __init__(self, request: Request, argv: List[str], **options: Any) -> None:
        pipe = subprocess.PIPE
        self.popen = subprocess.Popen(
            argv, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True, **options
        )
        assert self.popen.stdin and self.popen.stdout and self.popen.stderr
        self.stdin: IO[bytes] = self.popen.stdin
        self.stdout: IO[bytes] = self.popen.stdout
        self.stderr: IO[bytes] = self.popen.stderr
        request.on_cancel(self.kill)

    def kill(self) -> None:
        try:
            os.killpg(self.popen.pid, signal.SIGKILL)
        except (ProcessLookupError, PermissionError):
            pass


def feed(pipe: IO[bytes], pieces: Any) -> None:
    try:
        for piece in pieces:
            rest = memoryview(piece)
            while rest:
                rest = rest[os.write(pipe.fileno(), rest) :]
    except (OSError, Cancelled):
        pass  # The program need not read its input.
    finally:
        pipe.close()


def run(
    request: Request,
    argv: List[str],
    limit: int,
    cwd: Optional[str] = None,
    stdin: Optional[bytes] = None,
    executable: Optional[str] = None,
    timeout: Optional[float] = None,
) -> Dict[str, Any]:
    memory_kills_before = count_memory_kills()
    process = Process(request, argv, cwd=cwd, env=request.environment, executable=executable)
    if stdin:
        threading.Thread(target=feed, args=(process.stdin, [stdin]), daemon=True).start()
    else:
        process.stdin.close()
    output = {process.stdout.fileno(): bytearray(), process.stderr.fileno(): bytearray()}
    stdout, stderr = output.values()
    deadline = float("inf") if timeout is None else time.monotonic() + timeout
    ended_at = None
    timed_out = False

    with selectors.DefaultSelector() as selector, process.stdout, process.stderr:
        for descriptor in output:
            selector.register(descriptor, selectors.EVENT_READ)
        while selector.get_map():
            events = selector.select(max(0.0, min(SILENCE_SECONDS, deadline - time.monotonic())))
            for key, _ in events:
                data = os.read(key.fd, CHUNK)
                output[key.fd] += data
                if not data:
                    selector.unregister(key.fd)
            if len(stdout) + len(stderr) > limit:
                process.kill()
                process.popen.wait()
                return {"overflowed": True}
            now = time.monotonic()
            if process.popen.poll() is not None:
                ended_at = ended_at or now
                if not events or now - ended_at > CHATTER_SECONDS:
                    break
            elif now >= deadline:
                break
    try:
        process.popen.wait(None if timeout is None else max(0.0, deadline - time.monotonic()))
    except subprocess.TimeoutExpired:
        timed_out = True
        process.kill()
    rc = process.popen.wait()
    if rc != 0 and not timed_out and not request.cancelled:
        raise_on_shortage(argv[0], [stdout, stderr], memory_kills_before)
    return {"rc": rc, "stdout": stdout, "stderr": stderr, "timedOut": timed_out}


def relay(request: Request, argv: List[str]) -> int:
    """Joins a program's stdin and stdout to the request's streams. Its stderr goes as notes."""
    process = Process(request, argv, env=request.environment)

    def report_errors() -> None:
        with process.stderr:
            for data in iter(lambda: process.stderr.read(4096), b""):
                request.send(note=data.decode(errors="replace"))

    threading.Thread(target=feed, args=(process.stdin, request.chunks()), daemon=True).start()
    errors = threading.Thread(target=report_errors, daemon=True)
    errors.start()
    try:
        with process.stdout, selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ)
            while True:
                if selector.select(SILENCE_SECONDS):
                    data = process.stdout.read(CHUNK)
                    if not data:
                        break
                    request.write(data)
                elif process.popen.poll() is not None:
                    break
    finally:
        process.popen.wait()
        request.incoming.put(None)
    errors.join(SILENCE_SECONDS)
    return process.popen.returncode


def login_state(request: Request, user: str) -> str:
    """A text that changes whenever becoming `user` anew might turn out differently."""
    paths = list(LOGIN_FILES)
    for folder in LOGIN_FOLDERS:
        try:
            paths += [folder + "/" + name for name in os.listdir(folder)]
        except OSError:
            paths.append(folder)
    state: List[Any] = []
    try:
        account = pwd.getpwuid(int(user[1:])) if user.startswith("#") else pwd.getpwnam(user)
        state += [account, os.getgrouplist(account.pw_name, account.pw_gid), grp.getgrgid(account.pw_gid).gr_name]
        paths += [os.path.join(account.pw_dir, name) for name in HOME_FILES]
        if account.pw_uid != 0:
            paths.append("/etc/shadow")
    except (KeyError, ValueError):
        pass
    if os.getuid() != 0:
        paths += ["/etc/group", "/etc/shadow"]
    for path in paths:
        try:
            found = os.stat(path)
            state.append((path, found.st_ino, found.st_size, found.st_ctime_ns))
        except OSError:
            pass
    return str(hash(repr(state)))
