"""Lists a target's files for a snapshot."""

import functools
import grp
import hashlib
import json
import os
import pwd
import re
import stat
import time
from typing import Iterator, List, Optional, Pattern, Tuple

TYPES = {
    stat.S_IFREG: "file",
    stat.S_IFDIR: "directory",
    stat.S_IFLNK: "link",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFBLK: "block",
    stat.S_IFCHR: "char",
}


def snapshot(roots: List[str], skip: str, bulk: str, largest_text: int, text_budget: int) -> bytes:
    """One row a path, as JSON. A file under `bulk` that is older than the container is not read."""
    is_bulk = re.compile(bulk).match
    started = _container_start()
    owner_of = functools.lru_cache(None)(_owner)
    group_of = functools.lru_cache(None)(_group)
    rows = []
    # The budget goes first to the files that roles write themselves.
    for path, info in sorted(_walk(roots, re.compile(skip, re.DOTALL)), key=lambda found: bool(is_bulk(found[0]))):
        kind = TYPES[stat.S_IFMT(info.st_mode)]
        content = text = None
        try:
            if kind == "link":
                content = os.readlink(path)
            elif kind == "file" and (info.st_ctime >= started or not is_bulk(path)):
                content, text = _read(path, keep_text=info.st_size <= min(largest_text, text_budget))
                text_budget -= len(text or "")
        except FileNotFoundError:
            continue
        except OSError:
            pass  # Unreadable even to root: its size and time stand for it.
        mode = stat.S_IMODE(info.st_mode)
        rows.append(
            (path, kind, mode, owner_of(info.st_uid), group_of(info.st_gid), info.st_size, info.st_mtime, content, text)
        )
    return json.dumps(rows, separators=(",", ":")).encode()


def _walk(roots: List[str], skip: Pattern[str]) -> Iterator[Tuple[str, os.stat_result]]:
    pending = list(roots)
    while pending:
        path = pending.pop()
        if skip.match(path):
            continue
        try:
            info = os.lstat(path)
            if stat.S_ISDIR(info.st_mode):
                prefix = path.rstrip("/") + "/"
                pending.extend(prefix + name for name in os.listdir(path))
        except OSError:
            continue
        yield path, info


def _read(path: str, keep_text: bool) -> Tuple[str, Optional[str]]:
    with open(path, "rb") as stream:
        first = stream.read(1 << 20)
        digest = hashlib.sha256(first)
        for piece in iter(lambda: stream.read(1 << 20), b""):
            digest.update(piece)
    try:
        return digest.hexdigest(), first.decode() if keep_text and b"\0" not in first else None
    except UnicodeDecodeError:
        return digest.hexdigest(), None


def _container_start() -> float:
    """When process 1 began, a little early. Zero, so that every file is read, when that cannot be told."""
    try:
        with open("/proc/1/stat") as stream:
            ticks = int(stream.read().rpartition(")")[2].split()[19])
        with open("/proc/uptime") as stream:
            age = float(stream.read().split()[0]) - ticks / os.sysconf("SC_CLK_TCK")
    except (OSError, ValueError, IndexError):
        return 0
    return time.time() - age - 1 if age >= 0 else 0


def _owner(uid: int) -> str:
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return str(uid)


def _group(gid: int) -> str:
    try:
        return grp.getgrgid(gid).gr_name
    except KeyError:
        return str(gid)
