"""Makes a home folder where useradd does not."""

import os
import re
import shutil


def _mode_of_homes() -> int:
    try:
        with open("/etc/login.defs", encoding="utf-8", errors="replace") as file:
            settings = dict(re.findall(r"^(HOME_MODE|UMASK)\s+([0-7]+)$", file.read(), re.MULTILINE))
    except FileNotFoundError:
        settings = {}
    if "HOME_MODE" in settings:
        return int(settings["HOME_MODE"], 8)
    return 0o777 & ~int(settings.get("UMASK", "022"), 8)


def create(path: str, skeleton: str) -> None:
    if os.path.isdir(skeleton):
        shutil.copytree(skeleton, path, symlinks=True)
    else:
        os.makedirs(path)
    os.chmod(path, _mode_of_homes())


def hand_over(path: str, uid: int, gid: int) -> None:
    os.chown(path, uid, gid)
    for folder, folders, files in os.walk(path):
        for name in folders + files:
            os.lchown(os.path.join(folder, name), uid, gid)
