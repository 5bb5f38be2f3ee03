# SPDX-License-Identifier: GPL-3.0-or-later
"""Python values as JSON, with their exact types. wire.ts is the other end."""

from __future__ import annotations

import base64
import datetime
from collections.abc import Iterator, Mapping, MappingView, Sequence, Set
from typing import Any, Callable

from .conversation import Unsupported

LARGEST_EXACT_NUMBER = 2**53 - 1


def _refuse(value: Any) -> Any:
    raise Unsupported(f"A borrowed plugin gave a value of type {type(value).__name__}, which only Python can hold.")


def to_wire(value: Any, other: Callable[[Any], Any] = _refuse) -> Any:
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, int):
        return int(value) if abs(value) <= LARGEST_EXACT_NUMBER else {"int": str(int(value))}
    if isinstance(value, float):
        return {"float": repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN")}
    if isinstance(value, bytes):
        return {"bytes": base64.b64encode(value).decode()}
    if isinstance(value, datetime.date):
        return {"time": value.isoformat()}
    if isinstance(value, Mapping):
        return {"dict": [[to_wire(key, other), to_wire(item, other)] for key, item in value.items()]}
    if isinstance(value, tuple):
        return {"tuple": [to_wire(item, other) for item in value]}
    if isinstance(value, (Sequence, Set, Iterator, MappingView)):
        return [to_wire(item, other) for item in value]  # type: ignore[union-attr]
    return other(value)


def from_wire(wire: Any) -> Any:
    if isinstance(wire, list):
        return [from_wire(item) for item in wire]
    if not isinstance(wire, dict):
        return wire
    ((kind, content),) = wire.items()
    if kind == "dict":
        return {from_wire(key): from_wire(item) for key, item in content}
    if kind == "tuple":
        return tuple(from_wire(content))
    if kind == "time":
        return (datetime.date if len(content) == len("2000-01-01") else datetime.datetime).fromisoformat(content)
    return base64.b64decode(content) if kind == "bytes" else int(content) if kind == "int" else float(content)
