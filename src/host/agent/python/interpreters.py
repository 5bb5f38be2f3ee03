"""Finds and examines the Python that modules are to run in."""

import json
import os
import shutil
import sys
from typing import Any, Dict, List, Optional, Tuple

# Python 2 can run it too.
DESCRIBE = "import json,sys;print(json.dumps([sys.executable,sys.prefix,sys.version_info[:3]]))"

Description = Dict[str, Any]
described: Dict[Tuple[str, str, int, bool], Description] = {}


def first_found(names: List[str]) -> Optional[str]:
    return next(filter(None, map(shutil.which, names)), None)


def ask(path: str) -> Description:
    import subprocess

    pipe = subprocess.PIPE
    done = subprocess.run(["/bin/sh", "-c", '"$0" -c "$1"', path, DESCRIBE], stdout=pipe, stderr=pipe)
    try:
        executable, prefix, version = json.loads(done.stdout.decode().splitlines()[-1])
    except (ValueError, IndexError, TypeError):
        return {"rc": done.returncode, "stderr": done.stderr.decode(errors="replace").replace(path, "/bin/sh", 1)}
    own = prefix == sys.prefix and os.path.realpath(executable) == os.path.realpath(sys.executable)
    return {"executable": executable, "version": version, "apart": not own}


def examine(name: str) -> Optional[Description]:
    """None if there is no such program. `apart` says that it is not the agent's own Python by another name."""
    path = name if "/" in name else shutil.which(name)
    if path is None or not os.path.exists(path):
        return None
    real = os.path.realpath(path)
    in_venv = os.path.exists(os.path.join(os.path.dirname(os.path.dirname(path)), "pyvenv.cfg"))
    if real == os.path.realpath(sys.executable) and not in_venv and sys.prefix == sys.base_prefix:
        return {"executable": path, "version": sys.version_info[:3], "apart": False}
    key = (path, real, os.stat(real).st_ctime_ns, in_venv)
    if "version" not in described.get(key, {}):
        described[key] = ask(path)
    return described[key]
