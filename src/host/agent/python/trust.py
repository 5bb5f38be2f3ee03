"""Puts the harness's certificate authority into the target's trust store, and takes it out again.

It leaves the store as update-ca-certificates or update-ca-trust would, without their second of work.
"""

import os
from typing import Dict, List

DEBIAN_ANCHOR = "/usr/local/share/ca-certificates/rolecall.crt"
RPM_ANCHOR = "/etc/pki/ca-trust/source/anchors/rolecall.crt"
BUNDLES = [
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
]
HASHED_FOLDERS = ["/etc/ssl/certs", "/etc/pki/tls/certs"]
# These programs bring their own authorities, or read none from the system.
BUNDLE_VARIABLES = ["REQUESTS_CA_BUNDLE", "PIP_CERT", "NODE_EXTRA_CA_CERTS"]


def bundles() -> List[str]:
    return sorted({os.path.realpath(path) for path in BUNDLES if os.path.isfile(path)})


def links(subject_hash: str) -> List[str]:
    folders = {os.path.realpath(folder) for folder in HASHED_FOLDERS if os.path.isdir(folder)}
    return [os.path.join(folder, name) for folder in folders for name in ("rolecall.pem", subject_hash + ".0")]


def read(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def write(path: str, content: bytes) -> None:
    os.makedirs(os.path.dirname(path), 0o755, exist_ok=True)
    with open(path, "wb") as file:
        file.write(content)


def install(certificate: bytes, subject_hash: str) -> Dict[str, str]:
    """Returns the environment that commands need as well."""
    anchor = RPM_ANCHOR if os.path.isdir("/etc/pki/ca-trust") else DEBIAN_ANCHOR
    write(anchor, certificate)
    found = bundles()
    for bundle in found:
        with open(bundle, "ab") as file:
            file.write(certificate)
    # With no authorities at all, HTTPS must fail as it would for real, until the role installs them.
    if not found:
        return {}
    for link in links(subject_hash):
        if os.path.lexists(link):
            os.unlink(link)
        os.symlink(anchor, link)
    return dict.fromkeys(BUNDLE_VARIABLES, found[0])


def withdraw(certificate: bytes, subject_hash: str) -> None:
    for path in [DEBIAN_ANCHOR, RPM_ANCHOR] + links(subject_hash):
        if os.path.lexists(path):
            os.unlink(path)
    for bundle in bundles():
        write(bundle, read(bundle).replace(certificate, b""))
