"""Answers questions about a target's files, each in one request."""

import grp
import hashlib
import os
import pwd
import time
from typing import Any, Dict, List, Optional


def is_brief(name: str, kwargs: Dict[str, Any]) -> bool:
    return name in ("id_of", "details")


def umask() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return mask


def id_of(kind: str, name: str) -> Optional[int]:
    try:
        return pwd.getpwnam(name).pw_uid if kind == "owner" else grp.getgrnam(name).gr_gid
    except KeyError:
        return None


def is_known(kind: str, name: str) -> bool:
    """Whether some user or group has this name or number."""
    if not name.isdigit():
        return id_of(kind, name) is not None
    try:
        return bool(pwd.getpwuid(int(name)) if kind == "owner" else grp.getgrgid(int(name)))
    except KeyError:
        return False


def parse_time(text: Optional[str], layout: str) -> float:
    """Seconds since the epoch, in the target's own time zone and by its clock. None means now."""
    time.tzset()
    return time.time() if text is None else time.mktime(time.strptime(text, layout))


def transcode(content: bytes, source: str, target: str) -> bytes:
    return content.decode(source, "surrogateescape").encode(target, "surrogateescape")


def digests(path: str) -> Dict[str, str]:
    hashes = {"sha1": hashlib.sha1(), "md5": hashlib.md5()}
    with open(path, "rb") as file:
        for piece in iter(lambda: file.read(1 << 20), b""):
            for digest in hashes.values():
                digest.update(piece)
    return {name: digest.hexdigest() for name, digest in hashes.items()}


def details(path: str, follow: bool, programs: List[str]) -> Dict[str, Any]:
    """What `stat` reports beyond a file's plain state, and where those of the programs that exist are."""
    found = os.stat(path) if follow else os.lstat(path)
    folders = os.environ.get("PATH", "").split(os.pathsep) + ["/sbin", "/usr/sbin", "/usr/local/sbin"]
    candidates = ((name, os.path.join(folder, name)) for name in programs for folder in reversed(folders))
    return {
        "facts": {
            "blocks": found.st_blocks,
            "block_size": found.st_blksize,
            "device_type": found.st_rdev,
            "readable": os.access(path, os.R_OK),
            "writeable": os.access(path, os.W_OK),
            "executable": os.access(path, os.X_OK),
        },
        "programs": {name: file for name, file in candidates if os.access(file, os.X_OK) and os.path.isfile(file)},
    }
