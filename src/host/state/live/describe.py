"""Describes what a container holds that an image of it would not."""

import hashlib
import itertools
import os
import re
import shutil
import socket
import subprocess
import time
from typing import Any, Dict, Iterator, List

ENGINE_FILES = ("/etc/hosts", "/etc/resolv.conf", "/etc/hostname")
VIRTUAL = re.compile(r"/(proc|sys|dev(?!/shm$))(/|$)")
# These come and go by themselves.
SYSTEM_UNIT = re.compile(r"systemd-|user@|user-runtime-dir@|(\w+-)?getty\b|dbus|ldconfig|modprobe@|polkit|packagekit")
SYSTEM_FILE = re.compile(
    r"/run/(systemd|log|sudo(-rs)?|lock|user|dbus|utmp|credentials|mount|faillock|agetty|udev|blkid|adduser|needrestart"
    r"|reboot-required|motd|console-setup|dnf)\b|/(tmp|dev/shm)/(systemd-private-|\.rolecall-|\.\w+-unix)"
)
# The kernel draws or counts these anew in each namespace.
VARYING_SYSCTL = re.compile(r"fastopen_key|stable_secret|ns_last_pid|_next_id|rss_key")
PROPERTIES = "Id,Names,ActiveState,SubState,ActiveEnterTimestampMonotonic,StateChangeTimestampMonotonic"
FIREWALL_LISTINGS = (["nft", "--stateless", "list", "ruleset"], ["iptables-legacy-save"], ["ip6tables-legacy-save"])
FIRST_PASSING_PORT = 32768
MOST_FILES = 5000
PIECE, MOST_PIECES = 8192, 2048


def read(path: str) -> str:
    try:
        with open(path, "rb") as stream:
            # The kernel refuses a large read of a sysctl.
            pieces = itertools.islice(iter(lambda: stream.read(PIECE), b""), MOST_PIECES)
            return b"".join(pieces).decode("utf-8", "backslashreplace")
    except OSError:
        return ""


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def output_of(argv: List[str]) -> str:
    program = shutil.which(argv[0], path=os.defpath + ":/usr/sbin:/sbin")
    if program is None:
        return ""
    done = subprocess.run([program] + argv[1:], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, check=False)
    return done.stdout.decode("utf-8", "replace")


def processes(under_systemd: bool) -> Iterator[str]:
    """All but the agent's family, and those that a unit accounts for."""
    pids = [name for name in os.listdir("/proc") if name.isdigit()]
    parents = {pid: read("/proc/%s/stat" % pid).rpartition(") ")[2].split()[1:2] for pid in pids}
    family = [str(os.getpid())]
    for member in family:
        family.extend(pid for pid, parent in parents.items() if parent == [member])
    for pid in set(pids) - set(family) - {"1"}:
        is_of_unit = under_systemd and re.search(r"/[^/\n]*\.service\b", read("/proc/%s/cgroup" % pid))
        command = read("/proc/%s/cmdline" % pid)
        if command and not is_of_unit:
            yield "the process %s\t%s" % (read("/proc/%s/comm" % pid).strip(), short_digest(command))


def address_in(text: str) -> str:
    """The kernel prints each word of an address backwards."""
    packed = b"".join(bytes.fromhex(text[at : at + 8])[::-1] for at in range(0, len(text), 8))
    return socket.inet_ntop(socket.AF_INET if len(packed) == 4 else socket.AF_INET6, packed)


def ports() -> Iterator[str]:
    for protocol, listening in (("tcp", "0A"), ("udp", "07")):
        for line in (read("/proc/net/" + protocol) + read("/proc/net/%s6" % protocol)).splitlines():
            _, local, _, state = line.split()[:4]
            if state == listening and int(local[-4:], 16) < FIRST_PASSING_PORT:
                yield "the %s port %d on %s" % (protocol, int(local[-4:], 16), address_in(local[:-5]))


def addresses() -> List[str]:
    """In an order that is the same for two containers on like networks."""
    found = re.findall(r"\|-- ([\d.]+)", read("/proc/net/fib_trie"))
    found += [address_in(line.split()[2]) for line in read("/proc/net/route").splitlines()[1:]]
    for line in sorted(read("/proc/net/if_inet6").splitlines(), key=lambda each: each.split()[3:]):
        found.append(socket.inet_ntop(socket.AF_INET6, bytes.fromhex(line[:32])))
    found += [read("/sys/class/net/%s/address" % name).strip() for _, name in sorted(socket.if_nameindex())]
    return [each for each in found if re.search("[1-9a-f]", each) and not each.startswith(("127.", "::1"))]


def files_below(top: str) -> Iterator[str]:
    count = 0
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if not SYSTEM_FILE.match(os.path.join(folder, name))]
        for path in (os.path.join(folder, name) for name in folders + names):
            count += 1
            if count > MOST_FILES:
                yield "too many files in %s\t%s" % (top, time.time())
                return
            if not SYSTEM_FILE.match(path):
                # What a service keeps in /run holds its process id.
                has_content = os.path.isfile(path) and not path.startswith("/run/")
                yield "the file %s\t%s" % (path, short_digest(read(path)) if has_content else "")


def mounts() -> Iterator[str]:
    for line in read("/proc/mounts").splitlines():
        _, path, kind, options = line.split()[:4]
        if path != "/" and not VIRTUAL.match(path) and not SYSTEM_FILE.match(path):
            yield "the mount %s\t%s %s" % (path, kind, re.findall(r"\b(?:ro|noexec|nosuid|nodev)\b", options))
            yield from files_below(path)


def kernel_state() -> Iterator[str]:
    """What only a host with rights over its network and kernel can change."""
    for argv in FIREWALL_LISTINGS:
        for line in output_of(argv).splitlines():
            if not line.startswith("#"):
                yield "the firewall rule %s" % re.sub(r"\[\d+:\d+\]", "", line).strip()
    for folder, _, names in os.walk("/proc/sys"):
        for path in (os.path.join(folder, name) for name in names):
            if os.stat(path).st_mode & 0o200 and not VARYING_SYSCTL.search(path):
                yield "the sysctl %s\t%s" % (path[10:].replace("/", "."), read(path))
    for line in read("/proc/net/route").splitlines()[1:]:
        yield "a route to %s" % address_in(line.split()[1])


def services() -> List[Dict[str, str]]:
    shown = output_of(["systemctl", "show", "--property=" + PROPERTIES + ",ExecStart,EnvironmentFiles", "*.service"])
    units = [dict(re.findall(r"^(\w+)=(.*)$", text, re.MULTILINE)) for text in shown.split("\n\n")]
    return [unit for unit in units if unit and unit["ActiveState"] != "inactive" and not SYSTEM_UNIT.match(unit["Id"])]


def changed_at(path: str) -> float:
    try:
        return os.lstat(path).st_ctime
    except OSError:
        return 0


def with_unread_settings(units: List[Dict[str, str]]) -> Iterator[str]:
    """Those with a file that changed since their start or reload: one of their name in /etc, or in their unit."""
    paths = [os.path.join(folder, name) for folder, folders, names in os.walk("/etc") for name in folders + names]
    times = {path: changed_at(path) for path in paths if not re.match(r"/etc/(rc.\.d|logrotate)|.*\.wants\b", path)}
    booted = time.time() - time.monotonic()
    for unit in (each for each in units if each["SubState"] == "running"):
        since = booted + int(unit["StateChangeTimestampMonotonic"]) / 1e6
        stems = {re.split(r"(?<=\w\w)d?[^a-z]", name.lower())[0] for name in unit["Names"].split()}
        named = re.findall(r"/[\w./@+-]+", unit.get("ExecStart", "") + " " + unit.get("EnvironmentFiles", ""))
        changed = [path for path, at in times.items() if at > since and any("/" + stem in path for stem in stems)]
        if changed or any(changed_at(path) > since for path in named if os.path.isfile(path) and path[:5] != "/run/"):
            yield unit["Id"]


def describe(has_kernel: bool) -> Dict[str, Any]:
    under_systemd = os.path.isdir("/run/systemd/system")
    units = services() if under_systemd else []
    lines = [*processes(under_systemd), *ports(), *mounts(), *(kernel_state() if has_kernel else [])]
    lines += ["the %s unit %s" % (unit["ActiveState"], unit["Id"]) for unit in units]
    for path in ENGINE_FILES:
        lines += ["a line of %s\t%s" % (path, line) for line in read(path).splitlines() if not line.startswith("#")]
    return {
        "lines": sorted(set(lines)),
        "addresses": addresses(),
        "units": {
            unit["Id"]: {
                "startedAt": int(unit["ActiveEnterTimestampMonotonic"]) / 1000,
                "changedAt": int(unit["StateChangeTimestampMonotonic"]) / 1000,
            }
            for unit in units
        },
        "unread": list(with_unread_settings(units)) if units else [],
    }
