"""Runs in the agent, and keeps the warm processes that borrowed modules are forked from."""

import os
import pickle
import signal
import subprocess
import threading
from typing import Any, Dict, List, Optional, Tuple

from agent import count_memory_kills, raise_on_shortage

# Python reads these as it starts, so a fork cannot take on other values.
STARTUP_VARIABLES = ("PYTHON", "LC_", "LANG", "LD_", "HOME", "OPENSSL_")
BOOTSTRAP = "import pickle,sys;exec(compile(pickle.load(sys.stdin.buffer),'<rolecall>','exec'))"
PICKLE_PROTOCOL = 3

known_sources: Dict[str, bytes] = {}
idle: Dict[Tuple[Any, ...], List["WarmProcess"]] = {}
running: Dict[str, int] = {}
lock = threading.Lock()


class WarmProcess:
    def __init__(self, interpreter: str, environment: Dict[str, str]) -> None:
        pipe = subprocess.PIPE
        argv = [interpreter, "-c", BOOTSTRAP]
        self.process = subprocess.Popen(argv, stdin=pipe, stdout=pipe, stderr=pipe, env=environment)
        self.files: Dict[str, str] = {}
        self.send(known_sources["warm"])
        # Until it is ready it reads through a buffer, which would swallow a request.
        self.receive()

    def send(self, message: Any) -> None:
        assert self.process.stdin
        try:
            pickle.dump(message, self.process.stdin, PICKLE_PROTOCOL)
            self.process.stdin.flush()
        except BrokenPipeError:
            pass  # The reply that never comes tells of it.

    def receive(self) -> Any:
        assert self.process.stdout
        try:
            return pickle.load(self.process.stdout)
        except (EOFError, pickle.UnpicklingError):
            return None

    def suits(self, files: Dict[str, str]) -> bool:
        return all(self.files.get(path, digest) == digest for path, digest in files.items())

    def run(self, call_id: str, module: Dict[str, Any], environment: Dict[str, str]) -> Optional[Dict[str, Any]]:
        """None when the module did not start."""
        new = {path: known_sources[digest] for path, digest in module["files"].items() if path not in self.files}
        self.files.update(module["files"])
        self.send(dict(module, sources=new, environment=environment))
        pid = self.receive()
        if pid is None:
            return None
        running[call_id] = pid
        try:
            return self.receive() or self.end()
        finally:
            del running[call_id]

    def end(self) -> Dict[str, Any]:
        self.process.kill()
        _, stderr = self.process.communicate()
        return {"rc": self.process.returncode or 1, "stdout": b"", "stderr": stderr}


def run(call_id: str, interpreter: str, module: Dict[str, Any], sources: Dict[str, bytes]) -> Dict[str, Any]:
    known_sources.update(sources)
    missing = {"warm", *module["files"].values()} - known_sources.keys()
    if missing:
        return {"missing": sorted(missing)}

    environment = dict(os.environ)
    key = (interpreter, *sorted(item for item in environment.items() if item[0].startswith(STARTUP_VARIABLES)))
    with lock:
        pool = idle.setdefault(key, [])
        warm = next((process for process in pool if process.suits(module["files"])), None)
        if warm:
            pool.remove(warm)

    memory_kills_before = count_memory_kills()
    result = warm.run(call_id, module, environment) if warm else None
    if warm is None or result is None:
        if warm:
            warm.end()
        try:
            warm = WarmProcess(interpreter, environment)
        except OSError as error:
            message = "/bin/sh: 1: {}: {}\n".format(interpreter, "not found" if error.errno == 2 else error.strerror)
            return {"rc": 127, "stdout": b"", "stderr": message.encode()}
        result = warm.run(call_id, module, environment) or warm.end()
    if warm.process.poll() is None:
        with lock:
            pool.append(warm)
    if result["rc"] != 0:
        raise_on_shortage(module["importName"], [result["stdout"], result["stderr"]], memory_kills_before)
    return result


def cancel(call_id: str) -> None:
    try:
        os.killpg(running[call_id], signal.SIGKILL)
    except (KeyError, ProcessLookupError):
        pass
