"""Reads a zip archive's index, and what lies where its entries would go."""

import os
import stat
import time
import zipfile
import zlib
from typing import Any, Dict, List, Optional


def checksums(path: str) -> Dict[str, int]:
    with zipfile.ZipFile(path) as archive:
        return {entry.filename: entry.CRC for entry in archive.infolist()}


def names(path: str) -> List[str]:
    with zipfile.ZipFile(path) as archive:
        return archive.namelist()


def crc_of(path: str) -> int:
    crc = 0
    with open(path, "rb") as file:
        for piece in iter(lambda: file.read(1 << 20), b""):
            crc = zlib.crc32(piece, crc)
    return crc


def seconds(stamp: str) -> float:
    """From zipinfo's local time. A date that zip cannot hold counts as the nearest that it can."""
    try:
        parts = time.strptime(max(min(stamp, "21071231.235959"), "19800101.000000"), "%Y%m%d.%H%M%S")
    except ValueError:
        parts = time.strptime("1980", "%Y")
    return time.mktime(parts)


def survey(archive: str, dest: str, entries: List[Dict[str, str]]) -> List[Optional[Dict[str, Any]]]:
    """For each entry, given by name and time stamp, the file in its place. None where there is none."""
    crcs = checksums(archive)
    found: List[Optional[Dict[str, Any]]] = []
    for entry in entries:
        path = os.path.join(dest, entry["name"])
        try:
            present = os.lstat(path)
        except OSError:
            found.append(None)
            continue
        regular = stat.S_ISREG(present.st_mode)
        found.append(
            {
                "kind": {"-": "f", "l": "L"}.get(stat.filemode(present.st_mode)[0], stat.filemode(present.st_mode)[0]),
                "mode": stat.S_IMODE(present.st_mode),
                "uid": present.st_uid,
                "gid": present.st_gid,
                "size": present.st_size,
                "newerBy": present.st_mtime - seconds(entry["stamp"]),
                "sameContent": not regular or crc_of(path) == crcs.get(entry["name"]),
            }
        )
    return found
