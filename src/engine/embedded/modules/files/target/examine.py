"""Answers questions about a target's files, each in one request."""

import grp
import os
import pwd
from typing import Optional


def umask() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return mask


def id_of(kind: str, name: str) -> Optional[int]:
    try:
        return pwd.getpwnam(name).pw_uid if kind == "owner" else grp.getgrnam(name).gr_gid
    except KeyError:
        return None
