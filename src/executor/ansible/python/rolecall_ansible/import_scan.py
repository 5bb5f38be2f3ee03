# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""To pack a module, Ansible parses and walks some eighty files for their imports, in every run. This remembers each
file's outline by its content, which is all that the walk looks at."""

from __future__ import annotations

import ast
import hashlib
import os
import pickle
import sys
from typing import Any

from ansible.executor import module_common


def remember_outlines(folder: str) -> None:
    def compile_outline(source: Any, name: str, mode: str, flags: int = 0, **options: Any) -> Any:
        if flags != ast.PyCF_ONLY_AST or not isinstance(source, bytes):
            return compile(source, name, mode, flags, **options)
        file = os.path.join(folder, f"{hashlib.sha256(source).hexdigest()[:32]}-{sys.hexversion:x}")
        try:
            with open(file, "rb") as stream:
                return pickle.load(stream)
        except (OSError, EOFError, pickle.UnpicklingError):
            tree = _outline(ast.parse(source, name))
        try:
            os.makedirs(folder, exist_ok=True)
            with open(f"{file}.{os.getpid()}.tmp", "wb") as draft:
                pickle.dump(tree, draft)
            os.replace(draft.name, file)
        except (OSError, RecursionError):
            pass  # A cache that cannot be written only costs time.
        return tree

    module_common.compile = compile_outline


def _outline(tree: ast.Module) -> ast.Module:
    """Functions and classes keep only the imports in them."""
    for node in tree.body:
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            node.body = [inner for inner in ast.walk(node) if isinstance(inner, (ast.Import, ast.ImportFrom))]
    return tree
