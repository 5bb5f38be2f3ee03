"""What expectations ask of a target, with nothing but Python's standard library."""

import grp
import json
import os
import pwd
import re
import socket
import struct
import subprocess
from typing import Any, Dict, List, Optional

MOST_BODY_BYTES = 32 * 1024 * 1024
# In /proc/net, a TCP socket that listens and a UDP socket with no peer.
OPEN_STATES = {"tcp": "0A", "udp": "07"}


def _read(path: str) -> str:
    with open(path, "rb") as file:
        return file.read().decode("utf-8", "replace")


def listening_addresses(port: int, protocol: str) -> List[str]:
    addresses = set()
    for suffix, family in (("", socket.AF_INET), ("6", socket.AF_INET6)):
        table = "/proc/net/" + protocol + suffix
        if suffix and not os.path.exists(table):
            continue
        for row in _read(table).splitlines()[1:]:
            columns = row.split()
            address, own_port = columns[1].split(":")
            if columns[3] == OPEN_STATES[protocol] and int(own_port, 16) == port:
                words = [int(address[at : at + 8], 16) for at in range(0, len(address), 8)]
                addresses.add(socket.inet_ntop(family, struct.pack("=" + "I" * len(words), *words)))
    return sorted(addresses)


def _user_name(uid: int) -> str:
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return str(uid)


def processes(name: str) -> List[Dict[str, str]]:
    own_command = _read("/proc/self/cmdline")
    found = []
    for pid in filter(str.isdigit, os.listdir("/proc")):
        try:
            status, command = _read("/proc/%s/status" % pid), _read("/proc/%s/cmdline" % pid)
            short_name = _read("/proc/%s/comm" % pid).rstrip("\n")
        except OSError:
            continue
        # A zombie has no command line. Rolecall's own agents are not the role's doing.
        if not command or command == own_command:
            continue
        words = command.rstrip("\0").split("\0")
        programs = [os.path.basename(word) for word in words[:2]]
        # The kernel keeps 15 characters of a name; a script's is its interpreter's first argument.
        if name in (short_name, programs[0], words[0]) or (name[:15] == short_name and name in programs):
            uid = int(status.split("\nUid:")[1].split()[1])
            found.append({"user": _user_name(uid), "args": " ".join(words).strip()})
    return found


def _group_name(gid: int) -> str:
    try:
        return grp.getgrgid(gid).gr_name
    except KeyError:
        return str(gid)


def user(name: str) -> Optional[Dict[str, Any]]:
    try:
        entry = pwd.getpwnam(name)
    except KeyError:
        return None
    return {
        "uid": entry.pw_uid,
        "gid": entry.pw_gid,
        "group": _group_name(entry.pw_gid),
        "groups": sorted({_group_name(gid) for gid in os.getgrouplist(name, entry.pw_gid)}),
        "home": entry.pw_dir,
        "shell": entry.pw_shell,
        "comment": entry.pw_gecos,
    }


def group(name: str) -> Optional[Dict[str, Any]]:
    try:
        entry = grp.getgrnam(name)
    except KeyError:
        return None
    primary = {account.pw_name for account in pwd.getpwall() if account.pw_gid == entry.gr_gid}
    return {"gid": entry.gr_gid, "members": sorted(primary.union(entry.gr_mem))}


def mount(path: str) -> Optional[Dict[str, Any]]:
    # The last mount on a path hides those before it.
    for row in reversed(_read("/proc/self/mounts").splitlines()):
        source, point, kind, options = (
            re.sub(r"\\([0-7]{3})", lambda escape: chr(int(escape.group(1), 8)), column)
            for column in row.split(" ")[:4]
        )
        if point == os.path.realpath(path):
            return {"source": source, "type": kind, "options": options.split(",")}
    return None


def _normal_name(name: str) -> str:
    return re.sub(r"[-_.]+", "_", name).lower()


def python_package(name: str, python: str) -> Optional[str]:
    """The version that `python` would import, from the metadata on its path."""
    printed = subprocess.check_output([python, "-c", "import json, sys; print(json.dumps(sys.path))"])
    for folder in filter(os.path.isdir, json.loads(printed.decode().splitlines()[-1])):
        for entry in sorted(os.listdir(folder)):
            stem, ending = os.path.splitext(entry)
            if ending not in (".dist-info", ".egg-info", ".egg"):
                continue
            if _normal_name(re.split(r"-(?=\d)", stem)[0]) != _normal_name(name):
                continue
            path = os.path.join(folder, entry)
            places = [os.path.join(path, inner) for inner in ("METADATA", "PKG-INFO", "EGG-INFO/PKG-INFO")] + [path]
            for metadata in filter(os.path.isfile, places):
                version = re.search(r"^Version: *(\S+)", _read(metadata), re.MULTILINE)
                if version:
                    return version.group(1)
    return None


def fetch(
    url: str, method: str, headers: Dict[str, str], body: Optional[str], follow: bool, verify: bool, timeout: float
) -> Dict[str, Any]:
    # Late, since they take longer to import than all other probes take to run.
    import http.client
    import ssl
    import urllib.error
    import urllib.parse
    import urllib.request

    context = ssl.create_default_context() if url.startswith("https") or follow else None
    if context and not verify:
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
    opener = urllib.request.OpenerDirector()
    opener.add_handler(urllib.request.HTTPHandler())
    if context:
        opener.add_handler(urllib.request.HTTPSHandler(context=context))
    if follow:
        opener.add_handler(urllib.request.HTTPRedirectHandler())
        opener.add_handler(urllib.request.HTTPErrorProcessor())
        opener.add_handler(urllib.request.HTTPDefaultErrorHandler())
    address = urllib.parse.quote(url, safe="%/:?#[]@!$&'()*+,;=~")
    request = urllib.request.Request(address, None if body is None else body.encode(), headers, method=method)
    try:
        try:
            answer = opener.open(request, timeout=timeout)
        except urllib.error.HTTPError as refusal:
            answer = refusal
        with answer:
            return {
                "status": answer.getcode(),
                "headers": {key: ", ".join(answer.headers.get_all(key)) for key in answer.headers},
                "body": answer.read(MOST_BODY_BYTES).decode("utf-8", "replace"),
            }
    except urllib.error.URLError as error:
        return {"error": str(error.reason), "connected": isinstance(error.reason, ssl.SSLError)}
    except (OSError, http.client.HTTPException) as error:
        return {"error": str(error) or type(error).__name__, "connected": True}
