"""Does a dnf task through libdnf5. It runs as a program, so that each run reads dnf's settings afresh.

Usage: python3 dnf5.py TASK_AS_JSON. The last line printed is the answer, as JSON.
"""

import fnmatch
import importlib
import json
import os
import sys
from typing import Any, Dict, List

libdnf5: Any = importlib.import_module("libdnf5")

Json = Dict[str, Any]

LABELS = {"Install": "Installed", "Upgrade": "Installed", "Remove": "Removed", "Replaced": "Removed"}


class Failure(Exception):
    def __init__(self, msg: str, *failures: str) -> None:
        self.result = {"msg": msg, "failures": failures, "rc": 1}


class Unproved(Exception):
    pass


def matches(text: str, patterns: List[str]) -> bool:
    return any(fnmatch.fnmatchcase(text, pattern) for pattern in patterns)


def configure(base: Any, task: Json) -> None:
    options = dict(task["options"], skip_broken=task["skip_broken"], cacheonly="all" if task["cacheonly"] else "none")
    options["pkg_gpgcheck"] = options.pop("gpgcheck")
    if task["security"] or task["bugfix"]:
        # A package with no such advisory is then no fault.
        options["skip_unavailable"] = True
    if task["exclude"]:
        options["excludepkgs"] = task["exclude"]
    if task.get("disable_excludes"):
        options["disable_excludes"] = "*" if task["disable_excludes"] == "all" else task["disable_excludes"]
    base.load_config()
    for name, value in options.items():
        setattr(base.get_config(), name, value)
    if task.get("releasever"):
        base.get_vars().set("releasever", task["releasever"])
    base.setup()


def load_repositories(base: Any, task: Json) -> None:
    """Under Ansible, `update_cache` fetches only what is missing or has expired, as every task does."""
    base.get_repo_sack().create_repos_from_system_configuration()
    for repository in libdnf5.repo.RepoQuery(base):
        is_disabled = matches(repository.get_id(), task["disablerepo"])
        if is_disabled:
            repository.disable()
        # Given both arguments, Ansible enables only what it has just disabled.
        if matches(repository.get_id(), task["enablerepo"]) and (is_disabled or not task["disablerepo"]):
            repository.enable()
    try:
        base.get_repo_sack().load_repos()
    except Exception as error:
        raise Failure(str(error)) from error


def packages(base: Any, *filters: str) -> Any:
    query = libdnf5.rpm.PackageQuery(base)
    for name in filters:
        getattr(query, "filter_" + name)()
    return query


def named(base: Any, spec: str, *filters: str) -> List[Any]:
    """The packages that a spec names, or that provide it. Unlike the command, Ansible takes no bare program name."""
    query, settings = packages(base, *filters), libdnf5.base.ResolveSpecSettings()
    settings.set_with_binaries(False)
    query.resolve_pkg_spec(spec, settings, True)
    return list(query)


def listing(base: Any, what: str) -> List[Json]:
    if what in ("repos", "repositories"):
        return [{"repoid": it.get_id(), "state": "enabled"} for it in libdnf5.repo.RepoQuery(base) if it.is_enabled()]
    kind = {"installed": "installed", "available": "available", "updates": "upgrades", "upgrades": "upgrades"}.get(what)
    return [
        dict(
            {
                field: getattr(it, "get_" + field)()
                for field in ("name", "arch", "epoch", "release", "version", "nevra")
            },
            envra=it.get_nevra(),
            repo=it.get_repo_id(),
            yumstate="installed" if it.is_installed() else "available",
        )
        for it in (packages(base, kind) if kind else named(base, what))
    ]


def is_installed(base: Any, spec: str) -> bool:
    installed = {it.get_name() for it in named(base, spec, "installed")}
    if not set(spec) & set("*?["):
        return bool(installed)
    # A wildcard stands for every package that it matches.
    return bool(installed) and installed >= {it.get_name() for it in named(base, spec)}


def is_older_than_installed(base: Any, spec: str) -> bool:
    """Only a spec with a version in its name counts: a range may downgrade."""
    if spec.endswith(".rpm"):
        spec = os.path.basename(spec[:-4])
    try:
        forms = libdnf5.rpm.Nevra.parse(spec)
    except Exception:
        return False
    meant = {it.get_name() for it in named(base, spec)}
    for form in forms:
        # In `git-core`, what follows the dash is no version. A version that no repository has is a missing package.
        if not form.get_version()[:1].isdigit() or form.get_name() not in meant:
            continue
        same_name = packages(base, "installed")
        same_name.filter_name([form.get_name()])
        if not same_name.empty():
            same_name.filter_evr([evr_of(form)], libdnf5.common.QueryCmp_GT)
            return not same_name.empty()
    return False


def evr_of(form: Any) -> str:
    release = "-" + form.get_release() if form.get_release() else ""
    return "{}:{}{}".format(form.get_epoch() or 0, form.get_version(), release)


def job_settings(base: Any, task: Json) -> Any:
    settings = libdnf5.base.GoalJobSettings()
    settings.set_with_binaries(False)
    kinds = [kind for kind in ("bugfix", "security") if task[kind]]
    if kinds:
        advisories = libdnf5.advisory.AdvisoryQuery(base)
        advisories.filter_type(kinds)
        settings.set_advisory_filter(advisories)
    return settings


def request(base: Any, goal: Any, task: Json) -> List[str]:
    """Puts the task's wishes into the goal, and returns remarks on those that it left out."""
    settings, notes = job_settings(base, task), []
    if task["state"] == "latest" and task["names"] == ["*"]:
        goal.add_rpm_upgrade(settings)
        return []
    for spec in task["names"]:
        if task["state"] == "absent":
            try:
                goal.add_remove(spec, settings)
            except Exception as error:
                raise Failure(str(error)) from error
        elif is_older_than_installed(base, spec):
            if task["allow_downgrade"]:
                goal.add_install(spec, settings)
        elif is_installed(base, spec):
            if task["state"] == "latest":
                goal.add_upgrade(spec, settings)
            elif set(spec) & set("*?[") and base.get_config().best:
                raise Unproved("A wildcard for installed packages is not native on dnf 5 when `best` is on")
        elif task["update_only"]:
            notes.append("Packages providing {} not installed due to update_only specified".format(spec))
        else:
            goal.add_install(spec, settings)
    if task["autoremove"]:
        for orphan in packages(base, "installed", "unneeded"):
            goal.add_rpm_remove(orphan, settings)
    return notes


def resolve(goal: Any) -> Any:
    try:
        transaction = goal.resolve()
    except Exception as error:
        raise Failure(str(error)) from error
    if not transaction.get_problems():
        return transaction
    events = [(it.get_problem(), it.get_spec(), it.to_string()) for it in transaction.get_resolve_logs()]
    not_found = libdnf5.base.GoalProblem_NOT_FOUND
    lines = ["No package {} available.".format(spec) if kind == not_found else text for kind, spec, text in events]
    if transaction.get_problems() & libdnf5.base.GoalProblem_SOLVER_ERROR:
        raise Failure("Depsolve Error occurred", *lines)
    raise Failure("Failed to install some of the specified packages", *lines)


def carry_out(transaction: Any, task: Json) -> None:
    try:
        transaction.download()
    except Exception as error:
        raise Failure("Failed to download packages: {}".format(error)) from error
    if task["download_only"]:
        return
    outcome = transaction.run()
    if outcome == transaction.TransactionRunResult_ERROR_GPG_CHECK:
        raise Failure("Failed to validate GPG signatures: " + ",".join(transaction.get_gpg_signature_problems()))
    if outcome != transaction.TransactionRunResult_SUCCESS:
        reason = transaction.transaction_result_to_string(outcome)
        problems = ("{}: {}".format(reason, it) for it in transaction.get_transaction_problems())
        raise Failure("Failed to install some of the specified packages", *problems)


def run(task: Json) -> Json:
    if os.geteuid() != 0 and not task.get("list") and not task["download_only"]:
        raise Failure("This command has to be run under the root user.")
    base = libdnf5.base.Base()
    try:
        configure(base, task)
        load_repositories(base, task)
        if task.get("list"):
            return {"listed": listing(base, task["list"])}
        if task["update_cache"] and not task["names"]:
            return {}
        goal = libdnf5.base.Goal(base)
        goal.set_allow_erasing(task["allowerasing"])
        notes = request(base, goal, task)
    except Failure:
        raise
    except Unproved as reason:
        return {"unproved": str(reason)}
    except Exception as error:
        # Nothing has changed yet, so the real module can still have the task.
        return {"unproved": "libdnf5 gave an error that the native module does not know: {}".format(error)}
    transaction = resolve(goal)
    changes = []
    for item in transaction.get_transaction_packages():
        action = libdnf5.base.transaction.transaction_item_action_to_string(item.get_action())
        label = "Downloaded" if task["download_only"] else LABELS.get(action, action)
        changes.append("{}: {}".format(label, item.get_package().get_nevra()))
    if changes and not task["check_mode"]:
        carry_out(transaction, task)
    return {"changes": changes, "notes": notes}


if __name__ == "__main__":
    try:
        reply = run(json.loads(sys.argv[1]))
    except Failure as failure:
        reply = {"failure": failure.result}
    print("\n" + json.dumps(reply))
