# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Where in the user's files a task, a block or an error stands."""

from __future__ import annotations

import os
import re
from typing import Any, Iterator

try:
    from ansible._internal._datatag._tags import Origin
except ImportError:  # before 2.19
    Origin = None

__all__ = ["Origin", "blocks_around", "place_of", "place_of_error", "source_of", "template_of"]

BLOCK_SECTIONS = ("block", "rescue", "always")


def place_of(node: Any) -> dict[str, Any] | None:
    """The place of a piece of loaded YAML."""
    if Origin is None:
        file, line, column = getattr(node, "ansible_pos", None) or (None, None, None)
    else:
        origin = node if isinstance(node, Origin) else Origin.get_tag(node)
        file, line, column = (origin.path, origin.line_num, origin.col_num) if origin else (None, None, None)
    return {"file": str(file), "line": line, "column": column or 1} if file and line else None


def source_of(task_or_block: Any) -> Any:
    return getattr(task_or_block, "_ds", None)


def blocks_around(task: Any) -> list[dict[str, Any]]:
    """Outermost first. Ansible empties the task lists of a task's ancestors, so their YAML tells the section."""
    frames: list[dict[str, Any]] = []
    inner = place_of(source_of(task))
    for ancestor in _ancestors(task):
        source = source_of(ancestor)
        place = place_of(source)
        if place is None or not isinstance(source, dict):
            continue
        for section in BLOCK_SECTIONS:
            if inner is not None and any(place_of(entry) == inner for entry in source.get(section) or ()):
                name = {"name": str(source["name"])} if source.get("name") else {}
                frames.insert(0, {**name, **place, "section": section})
                break
        inner = place
    return frames


def place_of_error(error: BaseException | None) -> dict[str, Any] | None:
    """The innermost cause that has a place knows best."""
    found = None
    while error is not None:
        found = place_of(getattr(error, "obj", None)) or found
        error = error.__cause__ or vars(error).get("orig_exc")
    return found


def _ancestors(task: Any) -> Iterator[Any]:
    while task._parent is not None:
        task = task._parent
        yield task


def template_of(error_summary: Any) -> str | None:
    """The template file in which a task failed. Among the error's causes, only such a file has no line."""
    event = getattr(error_summary, "event", None)
    found = None
    while event is not None:
        origin = re.fullmatch(r"Origin: (/.*)", event.formatted_source_context or "")
        found = origin[1] if origin and os.path.isfile(origin[1]) else found
        event = event.chain.event if event.chain else None
    return found
