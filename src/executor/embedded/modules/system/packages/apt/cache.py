"""Asks apt's own library about packages. It runs as a program, so that each run reads apt's settings afresh.

Usage: python3 cache.py FUNCTION KEYWORD_ARGUMENTS_AS_JSON. The last line printed is the answer, as JSON.
"""

import fnmatch
import importlib
import json
import os
import sys
import time
from typing import Any, Dict, List, Optional

apt_pkg: Any = importlib.import_module("apt_pkg")

# As the documentation of the apt module gives it.
ASKED_FOR_PRIORITY = 1001


def update(lock_timeout: int) -> Optional[str]:
    """Why it failed, if it did."""
    apt: Any = importlib.import_module("apt")
    patience_ends = time.monotonic() + lock_timeout
    while True:
        try:
            apt.Cache().update()
            return None
        except apt.cache.FetchFailedException as error:
            return str(error)
        except apt.cache.LockFailedException as error:
            if time.monotonic() >= patience_ends:
                raise SystemError("Failed to lock apt for exclusive operation: {}".format(error)) from error
            time.sleep(0.2)


def _chosen_version(cache: Any, plan: Any, package: Any, asked_for: Optional[str]) -> Any:
    """What apt would install. A version that the task asks for ranks high enough to allow a downgrade."""
    if asked_for is None:
        return plan.get_candidate_ver(package)
    # A pin cannot be taken back, so it goes on a plan of its own.
    pinned = apt_pkg.DepCache(cache)
    pinned.policy.create_pin("Version", package.name, asked_for, ASKED_FOR_PRIORITY)
    return pinned.policy.get_candidate_ver(package)


def _is_installed(package: Any) -> bool:
    return bool(package.current_state == apt_pkg.CURSTATE_INSTALLED)


def _describe(cache: Any, plan: Any, name: str, operator: Optional[str], version: Optional[str]) -> Dict[str, Any]:
    package = cache[name] if name in cache else None
    if package is None or not package.has_versions:
        providers = {provided[2].parent_pkg.name for provided in package.provides_list} if package else set()
        return {"name": name, "providers": [_describe(cache, plan, it, None, None) for it in providers]}

    def fits(found: str) -> bool:
        if operator == "=":
            return fnmatch.fnmatch(found, version or "")
        return operator is None or apt_pkg.version_compare(found, version) >= 0

    installed = package.current_ver.ver_str if _is_installed(package) else None
    best = _chosen_version(cache, plan, package, version if operator == "=" else None)
    lists = ["/var/lib/dpkg/info/{}.list".format(it) for it in (package.name, package.get_fullname())]
    return {
        "name": name,
        "installed": installed,
        "satisfied": installed is not None and fits(installed),
        "candidate": best.ver_str if best and (fits(best.ver_str) or (installed is None and operator != "=")) else None,
        "hasFiles": any(os.path.exists(path) and os.path.getsize(path) > 0 for path in lists),
    }


def describe(specs: List[Dict[str, str]], default_release: Optional[str] = None) -> List[List[Dict[str, Any]]]:
    """For each spec, the packages that it names."""
    if default_release:
        apt_pkg.config["APT::Default-Release"] = default_release
    cache = apt_pkg.Cache(None)
    plan = apt_pkg.DepCache(cache)
    answers = []
    for spec in specs:
        name = spec["name"]
        if set(name) & set("*?[]!"):
            known = (package.get_fullname(True) for package in cache.packages if package.has_versions)
            names = sorted(it for it in fnmatch.filter(known, name) if ":" in name or ":" not in it)
            answers.append([_describe(cache, plan, it, None, None) for it in names])
        else:
            answers.append([_describe(cache, plan, name, spec.get("operator"), spec.get("version"))])
    return answers


def examine_deb(path: str) -> Dict[str, Any]:
    apt: Any = importlib.import_module("apt")
    cache = apt.Cache()
    try:
        deb = importlib.import_module("apt.debfile").DebPackage(path, cache=cache)
        is_foreign = deb["Architecture"] not in ("all", apt_pkg.get_architectures()[0])
        name = deb["Package"] + (":" + deb["Architecture"] if is_foreign else "")
        current = cache[name].installed if name in cache else None
        if current and apt_pkg.version_compare(current.version, deb["Version"]) == 0:
            return {"installed": True, "missing": [], "recommends": []}
        return {
            "installed": False,
            "objection": None if deb.check() else deb._failure_string,
            "missing": deb.missing_deps,
            "recommends": [it[0][0] for it in apt_pkg.parse_depends(deb["Recommends"])] if "Recommends" in deb else [],
        }
    except SystemError as error:
        raise SystemError("Unable to install package: {}".format(error)) from error


def inventory() -> List[Dict[str, str]]:
    installed = [(it.name, it.installed) for it in importlib.import_module("apt").Cache() if it.is_installed]
    return [
        {
            "name": name,
            "version": found.version,
            "arch": found.architecture,
            "category": found.section,
            "origin": found.origins[0].origin,
            "source": "apt",
        }
        for name, found in installed
    ]


if __name__ == "__main__":
    try:
        apt_pkg.init()
        reply = {"answer": globals()[sys.argv[1]](**json.loads(sys.argv[2]))}
    except SystemError as failure:
        reply = {"failure": str(failure)}
    print("\n" + json.dumps(reply))
