"""Does a dnf task through dnf 4's library. It runs as a program, so that each run reads dnf's settings afresh.

Usage: python3 dnf4.py TASK_AS_JSON. The last line printed is the answer, as JSON.
"""

import importlib
import json
import os
import sys
from typing import Any, Dict, List

dnf: Any = importlib.import_module("dnf")
errors: Any = importlib.import_module("dnf.exceptions")

Json = Dict[str, Any]

SIGNATURE_GOOD, SIGNATURE_NEEDS_KEY = 0, 1


class Failure(Exception):
    def __init__(self, msg: str, **rest: Any) -> None:
        self.result = dict(rest, msg=msg)


def configure(conf: Any, task: Json) -> None:
    conf.read()
    options = dict(task["options"], assumeyes=True, debuglevel=0, cacheonly=task["cacheonly"])
    options["excludepkgs"] = list(conf.excludepkgs) + task["exclude"]
    if task.get("disable_excludes"):
        options["disable_excludes"] = list(conf.disable_excludes) + [task["disable_excludes"]]
    if task["skip_broken"]:
        options["strict"] = False
    if task["download_only"]:
        options["downloadonly"] = True
    for name, value in options.items():
        setattr(conf, name, value)
    conf.substitutions.update_from_etc("/")
    if task.get("releasever"):
        conf.substitutions["releasever"] = task["releasever"]


def load_repositories(base: Any, task: Json) -> None:
    base.init_plugins()
    base.pre_configure_plugins()
    base.read_all_repos()
    for verb in ("disable", "enable"):
        for pattern in task[verb + "repo"]:
            getattr(base.repos.get_matching(pattern), verb)()
    if task["disable_gpg_check"]:
        everything = base.repos.all()
        everything.gpgcheck = everything.repo_gpgcheck = False
    base.configure_plugins()
    try:
        if task["update_cache"]:
            base.update_cache()
        base.fill_sack()
    except errors.RepoError as error:
        raise Failure(str(error), results=[], rc=1) from error
    kinds = [kind for kind in ("bugfix", "security") if task[kind]]
    if kinds:
        base.add_security_filters("eq", types=kinds)


def listing(base: Any, what: str) -> List[Json]:
    if what in ("repos", "repositories"):
        return [{"repoid": it.id, "state": "enabled"} for it in base.repos.iter_enabled()]
    kind = {"installed": "installed", "available": "available", "updates": "upgrades", "upgrades": "upgrades"}.get(what)
    found = getattr(base.sack.query(), kind)() if kind else dnf.subject.Subject(what).get_best_query(base.sack)
    return [
        dict(
            {field: str(getattr(it, field)) for field in ("name", "arch", "epoch", "release", "version")},
            **dict.fromkeys(("envra", "nevra"), "{0.epoch}:{0.name}-{0.version}-{0.release}.{0.arch}".format(it)),
            repo=it.reponame,
            yumstate="installed" if it.installed else "available",
        )
        for it in found
    ]


class Goal:
    """Tells dnf what a task wants, and keeps what there is to say about each name."""

    def __init__(self, base: Any, task: Json) -> None:
        self.base, self.task = base, task
        self.notes: List[str] = []
        self.failures: List[str] = []

    def installed(self, **filters: str) -> Any:
        return self.base.sack.query().installed().filter(**filters)

    def named(self, spec: str) -> Any:
        return dnf.subject.Subject(spec).get_best_query(self.base.sack)

    def is_installed(self, spec: str) -> bool:
        found = self.named(spec)
        names = {it.name for it in found.installed()}
        # A wildcard stands for every package that it matches.
        return bool(names) and (not set(spec) & set("*?[") or names >= {it.name for it in found})

    def is_older_than_installed(self, name: str, evr: Any) -> bool:
        return bool(self.installed(name=name, evr__gt=evr))

    def names_older_version(self, spec: str) -> bool:
        """Only a spec with a version in its name counts: a range may downgrade."""
        meant = {it.name for it in self.named(spec)}
        for form in dnf.subject.Subject(spec).get_nevra_possibilities():
            # In `git-core`, what follows the dash is no version. A version that no repository has is a missing package.
            if form.version and form.name in meant:
                release = "-" + form.release if form.release else ""
                return self.is_older_than_installed(form.name, "{}:{}{}".format(form.epoch or 0, form.version, release))
        return False

    def want(self, spec: str) -> None:
        task, strict = self.task, self.base.conf.strict
        is_latest = task["state"] == "latest" or task["update_only"]
        try:
            if self.names_older_version(spec):
                if task["allow_downgrade"]:
                    self.base.install(spec, strict=strict)
            elif self.is_installed(spec):
                if is_latest:
                    self.base.upgrade(spec)
            elif task["update_only"]:
                self.notes.append("Packages providing {} not installed due to update_only specified".format(spec))
            else:
                self.base.install(spec, strict=strict)
        except errors.MarkingError as error:
            is_missing = error.value == "No match for argument"
            remarks = self.notes if is_missing and task["skip_broken"] else self.failures
            remarks.append("No package {} available.".format(spec) if is_missing else "{} {}".format(spec, error))

    def want_files(self, paths: List[str]) -> None:
        try:
            for package in self.base.add_remote_rpms(paths):
                if self.task["allow_downgrade"] or not self.is_older_than_installed(package.name, package.evr):
                    self.base.package_install(package, strict=self.base.conf.strict)
        except (errors.Error, OSError) as error:
            raise Failure(
                "Error occurred attempting remote rpm operation: {}".format(error), results=[], rc=1
            ) from error
        self.notes += ["Installed " + path for path in paths]

    def remove(self, spec: str) -> None:
        try:
            self.base.remove(spec)
        except errors.MarkingError as error:
            self.notes.append("{}: {}".format(error.value, spec))

    def fill(self) -> None:
        names = self.task["names"]
        paths = [name for name in names if name.endswith(".rpm") or "://" in name]
        if self.task["state"] == "absent":
            if paths:
                raise Failure("Cannot remove paths -- please specify package name.", results=[])
            for spec in names:
                self.remove(spec)
            if self.task["autoremove"]:
                self.base.autoremove()
        elif self.task["state"] == "latest" and names == ["*"]:
            self.base.upgrade_all()
        else:
            if paths:
                self.want_files(paths)
            for spec in names:
                if spec not in paths:
                    self.want(spec)


def check_signature(base: Any, package: Any) -> None:
    verdict, reason = base.package_signature_check(package)
    if verdict == SIGNATURE_NEEDS_KEY:
        try:
            base.package_import_key(package)
            return
        except errors.Error:
            pass
    if verdict != SIGNATURE_GOOD:
        raise Failure("Failed to validate GPG signature for {}: {}".format(package, reason))


def carry_out(base: Any, task: Json) -> None:
    incoming = base.transaction.install_set
    if task["download_only"] and task.get("download_dir"):
        os.makedirs(task["download_dir"], exist_ok=True)
        base.repos.all().pkgdir = task["download_dir"]
    try:
        base.download_packages(incoming)
    except errors.DownloadError as error:
        raise Failure("Failed to download packages: {}".format(error), results=[]) from error
    for package in [] if task["disable_gpg_check"] else incoming:
        check_signature(base, package)
    if not task["download_only"]:
        base.do_transaction()


def transact(base: Any, task: Json) -> Json:
    goal = Goal(base, task)
    unhappy: Json = {"failures": goal.failures, "results": [], "rc": 1}
    try:
        goal.fill()
        base.resolve(task["allowerasing"] or task["state"] == "absent")
        if goal.failures:
            raise Failure("Failed to install some of the specified packages", **unhappy)
        sides = (("Installed", base.transaction.install_set), ("Removed", base.transaction.remove_set))
        changes = [
            "{}: {}".format("Downloaded" if task["download_only"] and label == "Installed" else label, package)
            for label, packages in sides
            for package in packages
        ]
        if changes and not task["check_mode"]:
            carry_out(base, task)
    except errors.DepsolveError as error:
        raise Failure("Depsolve Error occurred: {}".format(error), **unhappy) from error
    except errors.Error as error:
        raise Failure("Unknown Error occurred: {}".format(error), **unhappy) from error
    return {"changes": changes, "notes": goal.notes}


def run(task: Json) -> Json:
    only_reads = task.get("list") or (task["update_cache"] and not task["names"])
    if os.geteuid() != 0 and not only_reads and not task["download_only"]:
        raise Failure("This command has to be run under the root user.", results=[])
    with dnf.Base() as base:
        try:
            configure(base.conf, task)
            load_repositories(base, task)
        except errors.Error as error:
            # Nothing has changed yet, so the real module can still have the task.
            return {"unproved": "dnf gave an error that the native module does not know: {}".format(error)}
        if only_reads:
            return {"listed": listing(base, task["list"]) if task.get("list") else []}
        return transact(base, task)


if __name__ == "__main__":
    try:
        reply = run(json.loads(sys.argv[1]))
    except Failure as failure:
        reply = {"failure": failure.result}
    print("\n" + json.dumps(reply))
