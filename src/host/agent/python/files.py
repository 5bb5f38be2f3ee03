"""The file primitives of Host."""

import grp
import importlib
import os
import pwd
import stat
from typing import Any, Callable, Dict, Iterable, List, Optional

from agent import CHUNK, Cancelled, Request

TYPES = {
    stat.S_IFREG: "file",
    stat.S_IFDIR: "directory",
    stat.S_IFLNK: "link",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFBLK: "block",
    stat.S_IFCHR: "char",
}
SYSTEM_MODULES = ("os", "os.path", "shutil", "pwd", "grp", "glob", "tempfile")
BRIEF_SYSTEM_CALLS = ("os.access", "os.chmod", "os.lchown", "os.mkdir", "os.symlink", "os.path.realpath")
SBIN = ["/sbin", "/usr/sbin", "/usr/local/sbin"]


def is_brief(name: str, kwargs: Dict[str, Any]) -> bool:
    if name in ("read", "checksum"):
        try:
            found = os.stat(kwargs["path"])
        except (OSError, TypeError, ValueError):
            return False
        # The kernel's own files have no blocks, and may be endless.
        return stat.S_ISREG(found.st_mode) and found.st_blocks > 0 and found.st_size <= CHUNK // 4
    return name in ("status", "which") or (name == "system" and kwargs["name"] in BRIEF_SYSTEM_CALLS)


def name_of(lookup: Callable[[int], Any], number: int) -> Optional[str]:
    try:
        return str(lookup(number)[0])
    except KeyError:
        return None


def status(request: Request, path: str, follow: bool) -> Optional[Dict[str, Any]]:
    try:
        found = os.stat(path, follow_symlinks=follow)
    except (FileNotFoundError, NotADirectoryError):
        return None
    result = {
        "type": TYPES[stat.S_IFMT(found.st_mode)],
        "mode": stat.S_IMODE(found.st_mode),
        "uid": found.st_uid,
        "gid": found.st_gid,
        "owner": name_of(pwd.getpwuid, found.st_uid),
        "group": name_of(grp.getgrgid, found.st_gid),
        "size": found.st_size,
        "inode": found.st_ino,
        "dev": found.st_dev,
        "nlink": found.st_nlink,
        "atime": found.st_atime,
        "mtime": found.st_mtime,
        "ctime": found.st_ctime,
    }
    if stat.S_ISLNK(found.st_mode):
        result["linkTarget"] = os.readlink(path)
    return result


def pieces(request: Request, path: str) -> Iterable[bytes]:
    with open(path, "rb", 0) as file:
        for piece in iter(lambda: file.read(CHUNK), b""):
            if request.cancelled:
                raise Cancelled()
            yield piece


def read(request: Request, path: str) -> None:
    for piece in pieces(request, path):
        request.write(piece)


def write(request: Request, path: str, mode: Optional[int], content: Optional[bytes]) -> None:
    draft = os.path.join(os.path.dirname(path), ".rolecall-" + os.urandom(8).hex())
    try:
        descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666 if mode is None else 0o600)
        try:
            with open(descriptor, "wb") as file:
                for piece in request.chunks() if content is None else [content]:
                    file.write(piece)
            if mode is not None:
                os.chmod(draft, mode)
            os.rename(draft, path)
        except BaseException:
            os.unlink(draft)
            raise
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def names(request: Request, path: str) -> List[str]:
    return os.listdir(path)


def checksum(request: Request, path: str, algorithm: str) -> str:
    import hashlib

    digest = hashlib.new(algorithm)
    for piece in pieces(request, path):
        digest.update(piece)
    return digest.hexdigest()


def which(request: Request, program: str) -> Optional[str]:
    for folder in request.environment.get("PATH", "").split(os.pathsep) + SBIN:
        path = os.path.join(folder, program)
        if folder and os.path.isfile(path) and os.access(path, os.X_OK):
            return path
    return None


def expand_path(path: str) -> str:
    return os.path.expanduser(os.path.expandvars(path))


def plain(value: Any) -> Any:
    """Iterators and sets become lists, which JSON can carry."""
    return list(value) if hasattr(value, "__next__") or isinstance(value, (set, frozenset)) else value


def system(name: str, args: List[Any], kwargs: Dict[str, Any]) -> Any:
    module, _, function = name.rpartition(".")
    if module not in SYSTEM_MODULES:
        raise ValueError("%s is not a function of %s" % (name, ", ".join(SYSTEM_MODULES)))
    if name == "os.utime":  # It insists on tuples, which JSON lacks.
        args = [tuple(value) if isinstance(value, list) else value for value in args]
        kwargs = {key: tuple(value) if isinstance(value, list) else value for key, value in kwargs.items()}
    return plain(getattr(importlib.import_module(module), function)(*args, **kwargs))


def can_make_folder(path: str) -> bool:
    """Whether `mkdir -p` could make a folder in `path`."""
    path = os.path.abspath(os.path.expandvars(os.path.expanduser(path)))
    while not os.path.lexists(path):
        path = os.path.dirname(path)
    if not os.path.isdir(path) or not os.access(path, os.W_OK | os.X_OK):
        return False
    return os.statvfs(path).f_blocks > 0  # not /proc or /sys
