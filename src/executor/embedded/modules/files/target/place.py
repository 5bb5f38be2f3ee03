"""Puts files in place on a target."""

import contextlib
import errno
import itertools
import os
import random
import shutil
import stat
import tempfile
import time
from typing import Dict, List, Optional

Failure = Dict[str, Optional[str]]

# A rename that fails for one of these may still work from inside the destination's folder.
WORTH_ANOTHER_WAY = (errno.EXDEV, errno.EPERM, errno.EACCES, errno.EBUSY, errno.ETXTBSY)


def make_staging_folder() -> str:
    """Makes a private folder, on disk where possible, since /tmp may be memory."""
    name = f"ansible-tmp-{time.time()}-{os.getpid()}-{random.SystemRandom().getrandbits(48)}"
    for parent in [os.path.expanduser("~/.ansible/tmp")] * (os.geteuid() == 0) + ["/var/tmp"]:
        with contextlib.suppress(OSError):
            os.makedirs(os.path.dirname(parent), 0o700, exist_ok=True)
            os.makedirs(parent, 0o700, exist_ok=True)
            os.mkdir(os.path.join(parent, name), 0o700)
            return os.path.join(parent, name)
    return tempfile.mkdtemp(prefix="ansible-tmp-")


def backup_name(path: str) -> str:
    stamp = time.strftime("%Y-%m-%d@%H:%M:%S")
    # Each of Ansible's tasks is a new process, so two backups in one second never share a name. Ours must not either.
    names = (f"{path}.{number}.{stamp}~" for number in itertools.count(os.getpid()))
    return next(name for name in names if not os.path.lexists(name))


def back_up(path: str, copy: str) -> None:
    shutil.copyfile(path, copy)
    take_attributes(copy, path)


def take_attributes(path: str, model: str) -> None:
    found = os.stat(model)
    with contextlib.suppress(PermissionError):
        os.chown(path, found.st_uid, found.st_gid)
    shutil.copystat(model, path)


def take_defaults(path: str, folder: str) -> None:
    """Makes a file look as if it had just been created in the folder."""
    umask = os.umask(0o077)
    os.umask(umask)
    os.chmod(path, 0o666 & ~umask)
    with contextlib.suppress(OSError):
        found = os.stat(folder)
        os.chown(path, os.geteuid(), found.st_gid if found.st_mode & stat.S_ISGID else os.getegid())


def move(source: str, dest: str, keep_attributes: bool, unsafe_writes: bool) -> Optional[Failure]:
    """Replaces dest with source. Says why not, where the folder or the file forbids it."""
    folder = os.path.dirname(dest) or "."
    if not os.path.exists(dest):
        take_defaults(source, folder)
    elif keep_attributes:
        with contextlib.suppress(PermissionError):
            # A user who may not give the file away does not get the old one's mode either.
            found = os.stat(dest)
            os.chown(source, found.st_uid, found.st_gid)
            shutil.copystat(dest, source)
        os.utime(source)
    try:
        os.rename(source, dest)
        return None
    except OSError as error:
        if error.errno not in WORTH_ANOTHER_WAY:
            raise
    failure = replace_from_beside(source, dest, folder)
    if failure is None or not unsafe_writes:
        return failure
    shutil.copyfile(source, dest)
    return None


def replace_from_beside(source: str, dest: str, folder: str) -> Optional[Failure]:
    try:
        handle, beside = tempfile.mkstemp(prefix=".ansible_tmp", suffix=os.path.basename(dest)[-200:], dir=folder)
    except OSError as error:
        return {"error": str(error), "temporary": None}
    os.close(handle)
    try:
        shutil.copyfile(source, beside)
        take_attributes(beside, source)
        try:
            os.rename(beside, dest)
        except OSError as error:
            return {"error": str(error), "temporary": beside}
        return None
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(beside)


def make_temporary(directory: bool, prefix: str, suffix: str, folder: Optional[str]) -> str:
    # `tempfile` remembers its first answer, while a task may bring its own TMPDIR.
    tempfile.tempdir = None
    if directory:
        return tempfile.mkdtemp(suffix, prefix, folder)
    handle, path = tempfile.mkstemp(suffix, prefix, folder)
    os.close(handle)
    return path


def create_empty(path: str) -> None:
    open(path, "ab").close()


def set_times(path: str, times: Optional[List[float]]) -> None:
    """Sets the access and modification times. None means now, which takes no more than the right to write."""
    os.utime(path, None if times is None else (times[0], times[1]))


def replace_with_link(target: str, path: str, hard: bool) -> None:
    """Swaps a file, link or empty folder for a link, without a moment in which a file is missing."""
    beside = os.path.join(os.path.dirname(path), f".{os.getpid()}.{time.time()}.tmp")
    if os.path.isdir(path) and not os.path.islink(path):
        os.rmdir(path)
    try:
        (os.link if hard else os.symlink)(target, beside)
        os.rename(beside, path)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(beside)
