"""Lends a package manager the files that it downloaded in an earlier job, and catches those that it downloads now.

apt and dnf check a file that they find in their download folders against the index, and fetch it again if it differs.
"""

import glob
import hashlib
import os
import re
import subprocess
import threading
import time
from typing import Any, Dict, List, Optional, Tuple

APT = "/var/cache/apt/archives"
PATTERNS = (APT + "/*.deb", "/var/cache/dnf/*/packages/*.rpm", "/var/cache/libdnf5/*/packages/*.rpm")
LOOK_EVERY_SECONDS = 0.03
MOST_OPEN_FILES = 600
FRESH_LISTS_SECONDS = 24 * 3600

watches: Dict[int, "Watch"] = {}


def is_brief(name: str, kwargs: Dict[str, Any]) -> bool:
    return name == "begin" and not kwargs["offered"]


def downloads() -> List[str]:
    return [path for pattern in PATTERNS for path in glob.glob(pattern)]


def lent_path(path: str) -> str:
    """apt checks the hash only of what lies in `partial`."""
    return path.replace(APT, APT + "/partial")


def installed(paths: List[str]) -> List[str]:
    """Those of the files whose package is installed in that version."""
    if not paths:
        return []
    debs = "dpkg-query -Wf '${db:Status-Status} ${Package}_${Version}_${Architecture}.deb\\n' | sed 's/:/%3a/'"
    rpms = "rpm -qa --qf 'installed %{NAME}-%{VERSION}-%{RELEASE}.%{ARCH}.rpm\\n'"
    query = debs if paths[0].endswith(".deb") else rpms
    done = subprocess.run(query, shell=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, check=False)
    names = set(re.findall(r"^installed (\S+)$", done.stdout.decode("utf-8", "replace"), re.MULTILINE))
    return [path for path in paths if os.path.basename(path) in names]


class Watch:
    """Holds each new file open, since the manager may remove it before the task ends."""

    def __init__(self) -> None:
        self.known = set(downloads())
        self.open: Dict[Tuple[str, int], int] = {}
        self.lent: List[str] = []
        self.used: List[str] = []
        self.folders: List[str] = []
        self.ended = threading.Event()
        self.thread = threading.Thread(target=self.watch, daemon=True)

    def watch(self) -> None:
        while not self.ended.wait(LOOK_EVERY_SECONDS):
            self.look()
        self.look()

    def look(self) -> None:
        for path in set(downloads()) - self.known:
            try:
                file = (path, os.stat(path).st_ino)
                if file not in self.open and len(self.open) < MOST_OPEN_FILES:
                    self.open[file] = os.open(path, os.O_RDONLY)
            except OSError:
                pass

    def make_folder(self, folder: str) -> None:
        if not os.path.isdir(folder):
            self.make_folder(os.path.dirname(folder))
            os.mkdir(folder, 0o755)
            self.folders.insert(0, folder)


def has_fresh_lists() -> bool:
    """Old lists may name a version that the mirror has dropped, which must fail as it would without us."""
    try:
        return time.time() - os.stat("/var/lib/apt/lists").st_mtime < FRESH_LISTS_SECONDS
    except OSError:
        return False


def begin(number: int, offered: List[str], updates: bool) -> Dict[str, str]:
    """Gives where to write each offered file that may be needed."""
    watch = watches[number] = Watch()
    usable = [path for path in offered if path.endswith(".rpm") or updates or has_fresh_lists()]
    useless = watch.known.union(installed(usable))
    watch.lent = [path for path in usable if path not in useless and not os.path.lexists(lent_path(path))]
    for path in watch.lent:
        watch.make_folder(os.path.dirname(lent_path(path)))
    watch.thread.start()
    return {path: lent_path(path) for path in watch.lent}


def finish_lending(number: int) -> None:
    """With a date that no server has, apt never takes a wrong file for the start of the right one."""
    for path in map(lent_path, watches[number].lent):
        if os.path.exists(path):
            os.utime(path, (1, 1))


def end(number: int) -> int:
    """Takes back what the manager did not use, and gives how many files were caught."""
    watch = watches[number]
    watch.ended.set()
    watch.thread.join()
    left = [path for path in watch.lent if os.path.exists(lent_path(path))]
    used = installed([path for path in left if path.endswith(".rpm")])
    for path in set(left) - set(used):
        os.unlink(lent_path(path))
    for folder in watch.folders:
        if os.path.isdir(folder) and not os.listdir(folder):
            os.rmdir(folder)
    watch.used = installed(sorted({path for path, _ in watch.open}))
    return len(watch.open)


def describe(descriptor: int) -> Optional[Dict[str, Any]]:
    source = "/proc/self/fd/%d" % descriptor
    digest = hashlib.sha256()
    with open(source, "rb") as stream:
        for piece in iter(lambda: stream.read(1 << 20), b""):
            digest.update(piece)
        return {"source": source, "sha256": digest.hexdigest(), "size": stream.tell()} if stream.tell() else None


def caught(number: int) -> List[Dict[str, Any]]:
    """Of the files that the manager used, the last under each name. `source` can be read until `release`."""
    watch = watches[number]
    found = {path: describe(descriptor) for (path, _), descriptor in watch.open.items() if path in watch.used}
    return [dict(file, path=path) for path, file in found.items() if file]


def release(number: int) -> None:
    for descriptor in watches.pop(number).open.values():
        os.close(descriptor)
