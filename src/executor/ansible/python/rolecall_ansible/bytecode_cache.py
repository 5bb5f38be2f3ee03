# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs on the target ahead of a module. Python compiles all that it imports from a module's zip file, twice, in every
task. This keeps the bytecode in memory-backed files, by the source's hash."""

import _imp
import gc
import hashlib
import marshal
import os
import sys
import zipimport
from types import CodeType
from typing import Callable


def remember_bytecode() -> None:
    if not hasattr(zipimport, "_compile_source") or sys.flags.optimize:
        return
    compile_source: Callable[..., CodeType] = vars(zipimport)["_compile_source"]
    folder = "/dev/shm/.rolecall-bytecode-{}-{}".format(os.geteuid(), sys.hexversion)

    def compile_once(pathname: str, source: bytes, *rest: object) -> CodeType:
        file = os.path.join(folder, hashlib.sha256(source).hexdigest())
        try:
            with open(file, "rb") as stream:
                cached: CodeType = marshal.loads(stream.read())
            vars(_imp)["_fix_co_filename"](cached, pathname)
            return cached
        except (OSError, EOFError, ValueError):
            code = compile_source(pathname, source, *rest)
        try:
            os.makedirs(folder, 0o700, exist_ok=True)
            draft = "{}.{}".format(file, os.getpid())
            with open(draft, "wb") as output:
                output.write(marshal.dumps(code))
            os.rename(draft, file)
        except OSError:
            pass  # Full or read-only: the next task compiles again.
        return code

    vars(zipimport)["_compile_source"] = compile_once


# Importing makes many objects and no garbage.
gc.set_threshold(200000)
remember_bytecode()
