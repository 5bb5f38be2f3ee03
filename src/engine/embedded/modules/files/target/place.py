"""Puts files in place on a target."""

import contextlib
import errno
import os
import random
import shutil
import stat
import tempfile
import time
from typing import Dict, Optional

# A rename that fails for one of these may still work from inside the destination's folder.
WORTH_ANOTHER_WAY = (errno.EXDEV, errno.EPERM, errno.EACCES, errno.EBUSY, errno.ETXTBSY)


def make_staging_folder() -> str:
    """Makes a private folder, on disk where possible, since /tmp may be memory."""
    name = f"ansible-tmp-{time.time()}-{os.getpid()}-{random.SystemRandom().getrandbits(48)}"
    for parent in [os.path.expanduser("~/.ansible/tmp")] * (os.geteuid() == 0) + ["/var/tmp"]:
        with contextlib.suppress(OSError):
            os.makedirs(parent, 0o700, exist_ok=True)
            os.mkdir(os.path.join(parent, name), 0o700)
            return os.path.join(parent, name)
    return tempfile.mkdtemp(prefix="ansible-tmp-")


def back_up(path: str) -> str:
    copy = f"{path}.{os.getpid()}.{time.strftime('%Y-%m-%d@%H:%M:%S')}~"
    # Each of Ansible's tasks is a new process, so two backups in one second never share a name. Ours must not either.
    number = os.getpid()
    while os.path.lexists(copy):
        number += 1
        copy = f"{path}.{number}.{time.strftime('%Y-%m-%d@%H:%M:%S')}~"
    shutil.copyfile(path, copy)
    take_attributes(copy, path)
    return copy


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


def move(source: str, dest: str, keep_attributes: bool, unsafe_writes: bool) -> Optional[Dict[str, str]]:
    """Replaces dest with source. Gives the step that failed, if one did."""
    folder = os.path.dirname(dest) or "."
    if not os.path.exists(dest):
        take_defaults(source, folder)
    elif keep_attributes:
        with contextlib.suppress(PermissionError):
            take_attributes(source, dest)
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


def replace_from_beside(source: str, dest: str, folder: str) -> Optional[Dict[str, str]]:
    try:
        handle, beside = tempfile.mkstemp(prefix=".ansible_tmp", suffix=os.path.basename(dest)[-200:], dir=folder)
    except OSError:
        return {"step": "create"}
    os.close(handle)
    try:
        shutil.copyfile(source, beside)
        take_attributes(beside, source)
        try:
            os.rename(beside, dest)
        except OSError:
            return {"step": "rename", "temporary": beside}
        return None
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(beside)
