"""Runs programs: to their end, or as a stream that carries another user's agent."""

import grp
import os
import pwd
import re
import selectors
import signal
import subprocess
import threading
import time
from typing import IO, Any, Dict, List, Optional, Tuple

from agent import CHUNK, Cancelled, Request, count_memory_kills, raise_on_shortage

# After a command ends, a daemon that it left may hold its output open. Ansible gives up after a second of silence.
SILENCE_SECONDS = 1.0
CHATTER_SECONDS = 5.0
PROMPT_SECONDS = 30.0


class NoSuchUser(Exception):
    pass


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


def answer_prompt(process: Process, pattern: str, greeting: str, answer: bytes) -> Tuple[bytes, bytes]:
    """Waits for a password prompt and answers it, unless `greeting` comes first. Gives the rest of what it read."""
    output = {process.stdout.fileno(): b"", process.stderr.fileno(): b""}
    with selectors.DefaultSelector() as selector:
        for descriptor in output:
            selector.register(descriptor, selectors.EVENT_READ)
        while selector.get_map() and greeting.encode() not in output[process.stdout.fileno()]:
            events = selector.select(PROMPT_SECONDS)
            if not events:
                process.kill()
                said = b"".join(output.values()).decode(errors="replace").strip()
                raise TimeoutError("timeout waiting for privilege escalation password prompt:\n" + said)
            for key, _ in events:
                data = os.read(key.fd, CHUNK)
                output[key.fd] += data
                if not data:
                    selector.unregister(key.fd)
            if any(re.search(pattern, text.decode(errors="replace")) for text in output.values()):
                os.write(process.stdin.fileno(), answer + b"\n")
                return b"", b""
    stdout, stderr = output.values()
    return stdout, stderr


def run(
    request: Request,
    argv: List[str],
    limit: int,
    cwd: Optional[str] = None,
    stdin: Optional[bytes] = None,
    executable: Optional[str] = None,
    timeout: Optional[float] = None,
    prompt: Optional[Dict[str, Any]] = None,
) -> Dict[str, Any]:
    memory_kills_before = count_memory_kills()
    process = Process(request, argv, cwd=cwd, env=request.environment, executable=executable)
    early = answer_prompt(process, **prompt) if prompt else (b"", b"")
    if stdin:
        threading.Thread(target=feed, args=(process.stdin, [stdin]), daemon=True).start()
    else:
        process.stdin.close()
    output = {process.stdout.fileno(): bytearray(early[0]), process.stderr.fileno(): bytearray(early[1])}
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


def login_options(login: str, environment: Dict[str, str]) -> Dict[str, Any]:
    """How to start a process as `docker exec --user` does. `login` is a name or an id, perhaps with `:group`."""
    user, _, group = login.partition(":")
    gid, groups, home = 0, [], "/"
    try:
        account = pwd.getpwuid(int(user)) if user.isdigit() else pwd.getpwnam(user)
        uid, gid, home = account.pw_uid, account.pw_gid, account.pw_dir
        groups = os.getgrouplist(account.pw_name, gid)
    except (KeyError, ValueError):
        if not user.isdigit():
            raise NoSuchUser(login) from None
        uid = int(user)
    if group:
        try:
            gid, groups = int(group) if group.isdigit() else grp.getgrnam(group).gr_gid, []
        except KeyError:
            raise NoSuchUser(login) from None

    def change_user() -> None:
        os.setgroups(groups or [gid])
        os.setgid(gid)
        os.setuid(uid)

    # Any other home than root's was set by the image, and holds for every user.
    if environment.get("HOME", "/root") == "/root":
        environment = dict(environment, HOME=home)
    return {"env": environment, "preexec_fn": change_user}


def relay(request: Request, argv: List[str], user: Optional[str]) -> int:
    """Joins a program's stdin and stdout to the request's streams. Its stderr goes as notes."""
    options = {"env": request.environment} if user is None else login_options(user, request.environment)
    process = Process(request, argv, **options)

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
