"""Tells when logging in, or becoming a user, might turn out otherwise than before."""

import grp
import os
import pwd
from typing import Any, List, Set

from agent import Request

# sudo-rs reads the second in place of the first, where it exists.
SUDOERS = ["/etc/sudoers", "/etc/sudoers-rs"]
BECOME_FILES = [
    "/etc/sudo.conf",
    "/etc/environment",
    "/etc/default/locale",
    "/etc/default/su",
    "/etc/login.defs",
    "/etc/profile",
    "/etc/bash.bashrc",
    "/etc/bashrc",
    "/etc/shells",
    "/etc/nologin",
    "/etc/nsswitch.conf",
    "/etc/hosts",
    "/usr/bin/sudo",
    "/usr/local/bin/sudo",
    "/bin/su",
]
BECOME_FOLDERS = ["/etc/pam.d", "/etc/security", "/etc/security/limits.d", "/etc/profile.d"]
HOME_FILES = [".profile", ".bash_profile", ".bashrc", ".pam_environment"]
INCLUDES = ("@include", "#include", "@includedir", "#includedir")


def lines_of(path: str) -> List[str]:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read().splitlines()
    except (OSError, ValueError):
        return []


def files_in(folder: str) -> List[str]:
    try:
        return [folder + "/" + name for name in os.listdir(folder)]
    except OSError:
        return []


def add_sudoers(path: str, found: Set[str]) -> None:
    """Adds a sudoers file or folder, and all that it includes."""
    path = os.path.normpath(path)
    if path in found:
        return
    found.add(path)
    for inner in files_in(path):
        add_sudoers(inner, found)
    for line in lines_of(path) if os.path.isfile(path) else []:
        words = line.split(None, 1)
        if len(words) == 2 and words[0] in INCLUDES:
            add_sudoers(os.path.join(os.path.dirname(path), words[1].strip().strip('"')), found)


def group_name(gid: int) -> str:
    try:
        return grp.getgrgid(gid).gr_name
    except KeyError:
        return ""


def login_state(request: Request, users: List[str], becomes: bool) -> str:
    """A text that changes whenever an agent started anew for these users might differ from the one that runs."""
    paths: Set[str] = set()
    state: List[Any] = []
    if becomes:
        for sudoers in SUDOERS:
            add_sudoers(sudoers, paths)
        paths.update(BECOME_FILES, *map(files_in, BECOME_FOLDERS))
        state += [os.uname().nodename, [line for line in lines_of("/etc/shadow") if line.split(":")[0] in users]]
    for user in users:
        name = user.split(":")[0].strip("\\#'\"")
        try:
            account = pwd.getpwuid(int(name)) if name.isdigit() else pwd.getpwnam(name)
        except (KeyError, ValueError, OverflowError):
            continue
        state += [account, [(gid, group_name(gid)) for gid in os.getgrouplist(account.pw_name, account.pw_gid)]]
        if becomes:
            paths.update([account.pw_shell], (os.path.join(account.pw_dir, file) for file in HOME_FILES))
    for path in sorted(paths):
        try:
            found = os.stat(path)
            state.append((path, found.st_ino, found.st_size, found.st_ctime_ns))
        except OSError:
            pass
    return str(hash(repr(state)))
