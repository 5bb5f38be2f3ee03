# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Ansible keeps no lines for a file that is JSON. Tasks are known by theirs, so they are added here."""

from __future__ import annotations

import re
from typing import Any, Iterator

from ansible.parsing.dataloader import DataLoader

from .places import Origin, place_of

STRING_OR_BRACE = re.compile(r'"(?:[^"\\]|\\.)*"|\{')


def place_tasks_written_as_json() -> None:
    load = DataLoader.load_from_file

    def load_with_places(self: Any, file_name: str, *args: Any, **kwargs: Any) -> Any:
        data = load(self, file_name, *args, **kwargs)
        if not isinstance(data, list) or not any(isinstance(entry, dict) and not place_of(entry) for entry in data):
            return data
        path = self.path_dwim(file_name)
        starts = list(_starts_of_mappings(self._get_file_contents(path)[0].decode("utf-8", "replace")))
        # They differ when a key is repeated, or a mapping stands for a vault value.
        if len(starts) == _count_mappings(data):
            _place_items(data, path, iter(starts))
        return data

    DataLoader.load_from_file = load_with_places


def _starts_of_mappings(text: str) -> Iterator[tuple[int, int]]:
    for number, line in enumerate(text.split("\n"), 1):
        yield from ((number, found.start() + 1) for found in STRING_OR_BRACE.finditer(line) if found[0] == "{")


def _count_mappings(node: Any) -> int:
    if isinstance(node, dict):
        return 1 + sum(map(_count_mappings, node.values()))
    return sum(map(_count_mappings, node)) if isinstance(node, list) else 0


def _place_items(node: Any, path: str, starts: Iterator[tuple[int, int]]) -> None:
    for key, item in list(node.items() if isinstance(node, dict) else enumerate(node)):
        if isinstance(item, dict):
            node[key] = _placed(item, path, *next(starts))
        if isinstance(item, (dict, list)):
            _place_items(node[key], path, starts)


def _placed(mapping: Any, path: str, line: int, column: int) -> Any:
    if Origin is not None:
        return Origin(path=path, line_num=line, col_num=column).tag(mapping)
    from ansible.parsing.yaml.objects import AnsibleMapping

    placed = AnsibleMapping(mapping)
    placed.ansible_pos = (path, line, column)
    return placed
