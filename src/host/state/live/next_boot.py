"""Makes a disk boot into the state that its host is in now, and takes the means of that away again."""

import glob
import os
import re
import shutil
import subprocess
from typing import Iterator

STASH = "/var/tmp/.rolecall-tmp"
OF_THE_SYSTEM = re.compile(r"systemd-private-|\.\w+-unix$")
UNITS = "/etc/systemd/system"
DROP_IN = "rolecall-checkpoint.conf"


def stopped_services() -> Iterator[str]:
    """Those that a boot would start, though they do not run now, as after an install under policy-rc.d."""
    enabled = {os.path.basename(link) for link in glob.glob(UNITS + "/*.wants/*.service")}
    names = sorted(name for name in enabled if not re.match(r"systemd-|getty@|.*@\.", name))
    if not names or not os.path.isdir("/run/systemd/system"):
        return
    argv = ["systemctl", "show", "--property=Id,ActiveState,Type,ExecMainStartTimestampMonotonic", "--"] + names
    for text in subprocess.run(argv, stdout=subprocess.PIPE, check=True).stdout.decode().split("\n\n"):
        unit = dict(re.findall(r"^(\w+)=(.*)$", text, re.MULTILINE))
        has_done_its_work = unit["Type"] == "oneshot" and unit["ExecMainStartTimestampMonotonic"] != "0"
        if unit["ActiveState"] == "inactive" and not has_done_its_work:
            yield unit["Id"]


def arrange() -> None:
    # A boot empties /tmp, and an image lacks it where it is a mount.
    paths = ["/tmp/" + name for name in os.listdir("/tmp") if not OF_THE_SYSTEM.match(name)]
    if paths:
        os.makedirs(STASH)
        subprocess.run(["cp", "-a"] + paths + [STASH], check=True)
    for name in stopped_services():
        os.makedirs("%s/%s.d" % (UNITS, name), exist_ok=True)
        with open("%s/%s.d/%s" % (UNITS, name, DROP_IN), "w") as drop_in:
            drop_in.write("[Unit]\nConditionPathExists=!/\n")


def undo(has_booted: bool) -> None:
    for name in os.listdir(STASH) if has_booted and os.path.isdir(STASH) else []:
        if not os.path.lexists("/tmp/" + name):
            subprocess.run(["mv", os.path.join(STASH, name), "/tmp"], check=True)
    shutil.rmtree(STASH, ignore_errors=True)
    drop_ins = glob.glob("%s/*.d/%s" % (UNITS, DROP_IN))
    for path in drop_ins:
        os.unlink(path)
        if not os.listdir(os.path.dirname(path)):
            os.rmdir(os.path.dirname(path))
    if drop_ins and has_booted:
        subprocess.run(["systemctl", "daemon-reload"], check=True)
