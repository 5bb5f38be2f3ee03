"""Works on a whole tree of a target's files in one request."""

import filecmp
import os
import shutil
from typing import Dict, List, Optional, Set, Tuple


def copy_new(source: str, dest: str, follow: Optional[bool]) -> None:
    """Where `follow` is unsaid, Ansible neither copies a link here nor follows it, though it reports a change."""
    if os.path.islink(source) and not follow:
        if follow is False and os.path.exists(source):
            os.symlink(os.readlink(source), dest)
    elif os.path.isdir(source):
        shutil.copytree(source, dest, symlinks=not follow)
    elif os.path.islink(source) and os.path.isfile(source):
        shutil.copyfile(source, dest)
    elif os.path.isfile(source):
        shutil.copy(source, dest)


def differences(source: str, dest: str) -> Tuple[List[str], List[str]]:
    """The paths below both that differ, and those that only the source has."""
    filecmp.clear_cache()
    differing: List[str] = []
    new: List[str] = []
    pending = [("", filecmp.dircmp(source, dest))]
    while pending:
        below, pair = pending.pop()
        differing += [os.path.join(below, name) for name in pair.diff_files]
        new += [os.path.join(below, name) for name in pair.left_only]
        pending += [(os.path.join(below, name), inner) for name, inner in pair.subdirs.items()]
    return differing, new


def merge(source: str, dest: str, follow: Optional[bool], check: bool) -> Dict[str, List[str]]:
    differing, new = differences(source, dest)
    if not check:
        for name in differing:
            shutil.copy(os.path.join(source, name), os.path.join(dest, name))
        for name in new:
            copy_new(os.path.join(source, name), os.path.join(dest, name), follow)
    return {"differing": sorted(differing), "new": sorted(new)}


def own(top: str, uid: int, gid: int, check: bool) -> List[str]:
    """Gives all that is below a folder an owner and group, -1 leaving either be. Lists the paths that lacked them."""
    paths = [os.path.join(folder, name) for folder, inner, files in os.walk(top) for name in inner + files]
    wrong = [path for path in paths if uid not in (-1, os.lstat(path).st_uid) or gid not in (-1, os.lstat(path).st_gid)]
    if not check:
        for path in wrong:
            os.lchown(path, uid, gid)
    return wrong


def find_cycle(top: str) -> Optional[str]:
    """The first path at which following links enters a folder that the walk is already inside."""
    cleared: Set[str] = set()

    def visit(folder: str, above: List[str]) -> Optional[str]:
        real = os.path.realpath(folder)
        if real in above:
            return folder
        if real in cleared:
            return None
        _, inner, _ = next(os.walk(real), (real, [], []))
        for name in inner:
            found = visit(os.path.join(real, name), [*above, real])
            if found:
                return found
        cleared.add(real)
        return None

    return visit(top, [])
