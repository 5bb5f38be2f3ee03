"""Looks accounts up as the target's own programs do."""

import grp
import pwd
from typing import Any, Dict, List, Optional


def _shadow_fields(name: str) -> Optional[List[str]]:
    try:
        with open("/etc/shadow", encoding="utf-8", errors="replace") as file:
            return next((line.rstrip("\n").split(":") for line in file if line.startswith(name + ":")), None)
    except OSError:
        return None


def find_user(name: str) -> Optional[Dict[str, Any]]:
    try:
        entry = pwd.getpwnam(name)
    except KeyError:
        return None
    password, _, minimum, maximum, warning, inactive, expires = (_shadow_fields(name) or [""] * 8)[1:8]
    return {
        "uid": entry.pw_uid,
        "gid": entry.pw_gid,
        "comment": entry.pw_gecos,
        "home": entry.pw_dir,
        "shell": entry.pw_shell,
        "groups": [group.gr_name for group in grp.getgrall() if name in group.gr_mem],
        "password": password if len(entry.pw_passwd) <= 1 else entry.pw_passwd,
        "minimumDays": int(minimum or -1),
        "maximumDays": int(maximum or -1),
        "warningDays": int(warning or -1),
        "inactiveDays": int(inactive or -1),
        "expiryDay": int(expires or -1),
    }


def find_group(name: str, or_id: bool) -> Optional[Dict[str, Any]]:
    entries = [group for group in grp.getgrall() if str(group.gr_gid) == name] if or_id and name.isdigit() else []
    try:
        entry = entries[0] if entries else grp.getgrnam(name)
    except KeyError:
        return None
    return {"name": entry.gr_name, "gid": entry.gr_gid}
