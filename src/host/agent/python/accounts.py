"""Makes the account that a scenario's tasks run as."""

import grp
import os
import pwd
import re
import shutil
import subprocess

SUDOERS = "/etc/sudoers"
DROP_INS = "/etc/sudoers.d"


def add_user(name: str) -> None:
    shell = "/bin/bash" if os.path.exists("/bin/bash") else "/bin/sh"
    has_group = any(group.gr_name == name for group in grp.getgrall())
    path = os.environ.get("PATH", "") + ":/usr/sbin:/sbin"
    useradd, adduser = (shutil.which(program, path=path) for program in ("useradd", "adduser"))
    if useradd:
        argv = [useradd, "-m", "-s", shell] + (["-g", name] if has_group else ["-U"])
    elif adduser:  # BusyBox
        argv = [adduser, "-D", "-s", shell] + (["-G", name] if has_group else [])
    else:
        raise OSError("the image has neither useradd nor adduser")
    done = subprocess.run(argv + [name], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise OSError(done.stdout.decode(errors="replace").strip())


def allow_sudo(name: str) -> None:
    os.makedirs(DROP_INS, mode=0o750, exist_ok=True)
    # sudo passes over a file with a dot in its name.
    path = os.path.join(DROP_INS, "rolecall-" + name.replace(".", "_"))
    with open(path, "w") as file:
        file.write("%s ALL=(ALL:ALL) NOPASSWD: ALL\n" % name)
    os.chmod(path, 0o440)
    if os.path.exists(SUDOERS):
        with open(SUDOERS, "rb+") as sudoers:
            if not re.search(rb"(?m)^[@#]includedir\s+/etc/sudoers\.d", sudoers.read()):
                sudoers.write(b"\n#includedir /etc/sudoers.d\n")


def ensure_account(name: str) -> None:
    """An account that the image has is left as it is."""
    try:
        pwd.getpwnam(name)
    except KeyError:
        add_user(name)
        allow_sudo(name)
