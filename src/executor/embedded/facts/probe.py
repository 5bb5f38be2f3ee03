"""Reads, on the target, what facts are made from."""

import ctypes
import datetime
import getpass
import glob
import os
import platform
import pwd
import socket
import struct
import sys
import time
from typing import Any, Dict, List, Optional


def is_brief(name: str, kwargs: Dict[str, Any]) -> bool:
    return name in ("read_files", "real_paths") and not any(
        path.startswith(("/proc", "/sys")) for path in kwargs["patterns"]
    )


def read_files(patterns: List[str]) -> Dict[str, Optional[str]]:
    """Every path that matches, with its stripped text, or None when it is a folder or cannot be read."""
    found: Dict[str, Optional[str]] = {}
    for pattern in patterns:
        for path in glob.glob(pattern):
            try:
                with open(path, "rb") as file:
                    found[path] = file.read().decode("utf-8", "replace").strip()
            except FileNotFoundError:
                pass
            except OSError:
                found[path] = None
    return found


def real_paths(patterns: List[str]) -> Dict[str, str]:
    return {path: os.path.realpath(path) for pattern in patterns for path in glob.glob(pattern) if os.path.exists(path)}


def machine() -> Dict[str, Any]:
    name = os.uname()
    return {
        "system": name.sysname,
        "kernel": name.release,
        "kernel_version": name.version,
        "machine": name.machine,
        "nodename": name.nodename,
        "fqdn": socket.getfqdn(),
        "python_version": platform.python_version(),
        "userspace_bits": str(struct.calcsize("P") * 8),
    }


def python(executable: str) -> Dict[str, Any]:
    return {
        "version": dict(zip(("major", "minor", "micro", "releaselevel", "serial"), sys.version_info)),
        "version_info": list(sys.version_info),
        "executable": executable,
        "has_sslcontext": _has_ssl(),
        "type": sys.implementation.name,
    }


def _has_ssl() -> bool:
    # Finding the module takes a fraction of the time that importing it does.
    import importlib.util

    return importlib.util.find_spec("_ssl") is not None


def user() -> Dict[str, Any]:
    name = getpass.getuser()
    try:
        entry = pwd.getpwnam(name)
    except KeyError:
        entry = pwd.getpwuid(os.getuid())
    return {
        "user_id": name,
        "user_uid": entry.pw_uid,
        "user_gid": entry.pw_gid,
        "user_gecos": entry.pw_gecos,
        "user_dir": entry.pw_dir,
        "user_shell": entry.pw_shell,
        "real_user_id": os.getuid(),
        "effective_user_id": os.geteuid(),
        "real_group_id": os.getgid(),
        "effective_group_id": os.getegid(),
    }


def environment() -> Dict[str, str]:
    return dict(os.environ)


def clock(local_formats: Dict[str, str], utc_formats: Dict[str, str]) -> Dict[str, str]:
    # A role may have changed the time zone since this process started.
    time.tzset()
    utc = datetime.datetime.now(datetime.timezone.utc)
    local = utc.astimezone()
    result = {name: local.strftime(pattern) for name, pattern in local_formats.items()}
    result.update({name: utc.strftime(pattern) for name, pattern in utc_formats.items()})
    result.update(epoch=str(int(utc.timestamp())), epoch_int=str(int(utc.timestamp())), tz_dst=time.tzname[1])
    return result


def selinux_enabled() -> Optional[bool]:
    """None without the library."""
    try:
        return bool(ctypes.CDLL("libselinux.so.1").is_selinux_enabled())
    except OSError:
        return None


def is_chroot() -> bool:
    if os.environ.get("debian_chroot"):
        return True
    try:
        return not os.path.samefile("/", "/proc/1/root/.")
    except OSError:
        return os.stat("/").st_ino != 2


def load() -> Dict[str, Any]:
    return {"averages": list(os.getloadavg()), "processors": len(os.sched_getaffinity(0))}


def file_system_usage(paths: List[str]) -> Dict[str, Dict[str, int]]:
    usage = {}
    for path in paths:
        try:
            found = os.statvfs(path)
        except OSError:
            continue
        usage[path] = {
            "size_total": found.f_frsize * found.f_blocks,
            "size_available": found.f_frsize * found.f_bavail,
            "block_size": found.f_bsize,
            "block_total": found.f_blocks,
            "block_available": found.f_bavail,
            "block_used": found.f_blocks - found.f_bavail,
            "inode_total": found.f_files,
            "inode_available": found.f_favail,
            "inode_used": found.f_files - found.f_favail,
        }
    return usage
