"""A process that has Ansible's module code loaded, and forks for each module. pool.py is the other end of its pipes.

Of Ansible's code only `basic` is imported before the fork. The rest often asks, as it is imported, whether some library
is installed, and a role may install that library between two tasks.
"""

import atexit
import gc
import importlib
import importlib.machinery
import os
import pickle
import runpy
import shutil
import site
import sys
import tempfile
import time
import traceback
from types import CodeType, ModuleType
from typing import IO, Any, Dict, List, Optional

ROOT = "/ansible_payload.zip/"
LOADER = "ansible.module_utils._internal._ansiballz._loader"
PICKLE_PROTOCOL = 3


class Payload:
    """Imports from memory what Ansible would import from a zip file."""

    def __init__(self) -> None:
        self.sources: Dict[str, bytes] = {}
        self.compiled: Dict[str, CodeType] = {}

    def add(self, sources: Dict[str, bytes]) -> None:
        self.sources.update(sources)
        for path in sources:
            try:
                self.code_at(path)
            except (SyntaxError, ValueError):
                pass  # It fails again in the module that imports it, if one does.

    def code_at(self, path: str) -> CodeType:
        if path not in self.compiled:
            self.compiled[path] = compile(self.sources[path], ROOT + path, "exec", dont_inherit=True)
        return self.compiled[path]

    def path_of(self, name: str) -> str:
        stem = name.replace(".", "/")
        return next((path for path in (stem + "/__init__.py", stem + ".py") if path in self.sources), "")

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Optional[importlib.machinery.ModuleSpec]:
        found = self.path_of(name)
        if not found:
            return None
        loader: Any = self
        spec = importlib.machinery.ModuleSpec(name, loader, origin=ROOT + found)
        spec.has_location = True
        if found.endswith("/__init__.py"):
            spec.submodule_search_locations = [os.path.dirname(ROOT + found)]
        return spec

    def create_module(self, spec: Any) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        exec(self.get_code(module.__name__), vars(module))

    def get_code(self, name: str) -> CodeType:
        return self.code_at(self.path_of(name))

    def get_source(self, name: str) -> Optional[str]:
        return self.sources.get(self.path_of(name), b"").decode(errors="replace") or None

    def get_data(self, path: str) -> bytes:
        return self.sources[path[len(ROOT) :]]

    def write_zip(self, paths: List[str]) -> str:
        import zipfile

        folder = tempfile.mkdtemp(prefix="ansible_payload_")
        atexit.register(shutil.rmtree, folder, True)
        file = os.path.join(folder, "ansible_payload.zip")
        with zipfile.ZipFile(file, "w") as archive:
            for path in paths:
                archive.writestr(path, self.sources[path])
        return file


def installed_libraries() -> List[Any]:
    """Changes when a Python started now would find other libraries."""
    folders = getattr(site, "getsitepackages", list)() + [site.USER_SITE or ""]
    return [
        os.path.isdir(folder) and [name for name in os.listdir(folder) if name.endswith(".pth")] for folder in folders
    ]


def warm_up(module: Dict[str, Any], payload: Payload, tried: Dict[str, bool]) -> None:
    payload.add(module["sources"])
    profiles = "ansible/module_utils/_internal/_json/_profiles/_module_"
    own = [path[:-3].replace("/", ".") for path in module["files"] if path.startswith(profiles)]
    for name in ["ansible.module_utils.basic", LOADER] + own + module["standardImports"]:
        if name not in tried:
            tried[name] = True
            try:
                importlib.import_module(name)
            except BaseException:
                pass  # The module meets the same error, and reports it.
    getattr(gc, "freeze", gc.collect)()


def run_module(module: Dict[str, Any], payload: Payload) -> None:
    # A module that needs another interpreter starts again from a real zip file.
    respawns = "ansible/module_utils/common/respawn.py" in module["files"]
    archive = payload.write_zip(list(module["files"])) if respawns else ROOT
    name, arguments = module["importName"], module["arguments"].encode()
    if payload.path_of(LOADER):
        run = importlib.import_module(LOADER).run_module
        options = dict(json_params=arguments, profile=module["profile"], module_fqn=name, modlib_path=archive)
        if "secrets" in run.__code__.co_varnames:
            options["secrets"] = []
        run(extensions={}, **options)
    else:
        vars(importlib.import_module("ansible.module_utils.basic"))["_ANSIBLE_ARGS"] = arguments
        runpy.run_module(name, {"_module_fqn": name, "_modlib_path": archive}, "__main__", alter_sys=True)


def become_module(module: Dict[str, Any], payload: Payload, stdout: IO[bytes], stderr: IO[bytes]) -> int:
    """Makes the fork as a new process would be, runs the module, and ends as the interpreter would."""
    os.setsid()
    os.dup2(stdout.fileno(), 1)
    os.dup2(stderr.fileno(), 2)
    os.environ.clear()
    os.environ.update(module["environment"])
    time.tzset()
    tempfile.tempdir = None
    importlib.import_module("random").seed()
    importlib.invalidate_caches()
    code: Any = 0
    try:
        run_module(module, payload)
    except SystemExit as exit_request:
        code = exit_request.code or 0
    except BaseException:
        traceback.print_exc()
        code = 1
    if not isinstance(code, int):
        print(code, file=sys.stderr)
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    return code if isinstance(code, int) else 1


def output_file() -> IO[bytes]:
    """A file and not a pipe, which a daemon that the module starts could hold open."""
    create = getattr(os, "memfd_create", None)
    return os.fdopen(create("output"), "w+b") if create else tempfile.TemporaryFile()


def serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")

    def reply(message: Any) -> None:
        pickle.dump(message, replies, PICKLE_PROTOCOL)
        replies.flush()

    payload: Any = Payload()
    sys.meta_path.insert(0, payload)
    sys.path[:] = [folder for folder in sys.path if folder]
    sys.argv[:] = [""]
    libraries = installed_libraries()
    tried: Dict[str, bool] = {}
    reply("ready")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    while requests.peek(1):
        module = pickle.load(requests)
        if installed_libraries() != libraries:
            return
        warm_up(module, payload, tried)
        with output_file() as stdout, output_file() as stderr:
            pid = os.fork()
            if pid == 0:
                code = 1
                try:
                    requests.close()
                    replies.close()
                    code = become_module(module, payload, stdout, stderr)
                finally:
                    os._exit(code)
            reply(pid)
            _, status = os.waitpid(pid, 0)
            stdout.seek(0)
            stderr.seek(0)
            rc = os.WEXITSTATUS(status) if os.WIFEXITED(status) else 128 + os.WTERMSIG(status)
            reply({"rc": rc, "stdout": stdout.read(), "stderr": stderr.read()})


serve()
