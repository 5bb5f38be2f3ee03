"""Walks a target's folders for `find`, so that only the matches travel."""

import contextlib
import fnmatch
import grp
import hashlib
import os
import pwd
import re
import stat
import time
from typing import Any, Dict, Iterator, List, Optional

TYPES = {
    stat.S_IFREG: "file",
    stat.S_IFDIR: "directory",
    stat.S_IFLNK: "link",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
    stat.S_IFBLK: "block",
    stat.S_IFCHR: "char",
}


def within(value: float, bound: Optional[int]) -> bool:
    """A bound is a least value, or a greatest when it is negative."""
    return bound is None or (value >= bound if bound >= 0 else value <= -bound)


def describe(found: os.stat_result) -> Dict[str, Any]:
    described = {name: getattr(found, "st_" + name) for name in "uid gid size dev nlink atime mtime ctime".split()}
    described.update(type=TYPES[stat.S_IFMT(found.st_mode)], mode=stat.S_IMODE(found.st_mode), inode=found.st_ino)
    described.update(owner=None, group=None)
    with contextlib.suppress(KeyError):
        described["owner"] = pwd.getpwuid(found.st_uid).pw_name
    with contextlib.suppress(KeyError):
        described["group"] = grp.getgrgid(found.st_gid).gr_name
    return described


def checksum(path: str, algorithm: str) -> str:
    digest = hashlib.new(algorithm)
    with open(path, "rb") as file:
        for piece in iter(lambda: file.read(1 << 20), b""):
            digest.update(piece)
    return digest.hexdigest()


class Search:
    """`query` holds the module's arguments, with age, size and mode as numbers."""

    def __init__(self, query: Dict[str, Any]) -> None:
        self.query = query
        self.now = time.time()
        self.examined = 0
        self.matches: List[Dict[str, Any]] = []
        self.skipped: List[Dict[str, Any]] = []

    def skip(self, path: str, reason: object, given: bool = False) -> None:
        self.skipped.append({"path": path, "reason": str(reason), "given": given})

    def entries(self, top: str) -> Iterator[str]:
        depth = self.query["depth"]

        def unreadable(error: OSError) -> None:
            if not isinstance(error, (PermissionError, FileNotFoundError)):
                raise error
            self.skip(error.filename, error)

        for folder, folders, files in os.walk(top, onerror=unreadable, followlinks=self.query["follow"]):
            self.examined += len(files) + len(folders)
            level = 1 if folder == top else os.path.relpath(folder, top).count("/") + 2
            if depth and level > depth:
                folders.clear()
                continue
            yield from (os.path.normpath(os.path.join(folder, name)) for name in files + folders)
            if not self.query["recurse"]:
                return

    def is_named(self, name: str, patterns: List[str]) -> bool:
        if self.query["use_regex"]:
            return any(re.match(pattern, name) for pattern in patterns)
        return any(fnmatch.fnmatchcase(name, pattern) for pattern in patterns)

    def holds_text(self, path: str) -> bool:
        if self.query["contains"] is None:
            return True
        pattern = re.compile(self.query["contains"])
        try:
            with open(path, encoding=self.query["encoding"]) as file:
                if self.query["read_whole_file"]:
                    return pattern.search(file.read()) is not None
                return any(pattern.match(line) for line in file)
        except UnicodeDecodeError as error:
            encoding = self.query["encoding"] or 'None (default determined by the Python built-in function "open")'
            reason = f"Failed to read the file {path} due to an encoding error. current encoding: {encoding}"
            raise ValueError(reason) from error
        except OSError:
            return False

    def has_mode(self, mode: int) -> bool:
        wanted = self.query["mode"]
        return wanted is None or bool(mode == wanted if self.query["exact_mode"] else mode & wanted)

    def is_wanted(self, path: str, found: os.stat_result) -> bool:
        name, kind = os.path.basename(path), self.query["file_type"]
        return (
            kind in ("any", TYPES[stat.S_IFMT(found.st_mode)])
            and self.is_named(name, self.query["patterns"])
            and not self.is_named(name, self.query["excludes"])
            and within(self.now - getattr(found, "st_" + self.query["age_stamp"]), self.query["age"])
            and (not stat.S_ISREG(found.st_mode) or within(found.st_size, self.query["size"]))
            and (kind != "file" or self.holds_text(path))
            and self.has_mode(stat.S_IMODE(found.st_mode))
        )

    def look_in(self, top: str) -> None:
        if not os.path.isdir(top):
            raise NotADirectoryError(f"'{top}' is not a directory")
        for path in self.entries(top):
            if os.path.basename(path).startswith(".") and not self.query["hidden"]:
                continue
            try:
                found = os.lstat(path)
            except OSError as error:
                self.skip(path, error)
                continue
            if self.is_wanted(path, found):
                hashed = self.query["get_checksum"] and stat.S_ISREG(found.st_mode)
                digest = checksum(path, self.query["checksum_algorithm"]) if hashed else None
                self.matches.append({"path": path, "stat": describe(found), "checksum": digest})
                if len(self.matches) == self.query["limit"]:
                    return


def search(paths: List[str], query: Dict[str, Any]) -> Dict[str, Any]:
    found = Search(query)
    for top in paths:
        try:
            found.look_in(top)
        except (OSError, ValueError, LookupError, re.error) as error:
            found.skip(top, error, given=True)
    return {"matches": found.matches, "examined": found.examined, "skipped": found.skipped}
