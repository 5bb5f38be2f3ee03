# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints what Ansible's own templar makes of each case. Arguments: pairs of a case file and its folder of files."""

from __future__ import annotations

import json
import os
import sys
from typing import Any

from ansible.errors import AnsibleTemplateSyntaxError, AnsibleUndefinedVariable  # type: ignore[import-untyped]
from ansible.parsing.dataloader import DataLoader  # type: ignore[import-untyped]
from ansible.plugins.loader import init_plugin_loader  # type: ignore[import-untyped]
from ansible.template import Templar, trust_as_template  # type: ignore[import-untyped]

CASES_FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__))) + os.sep


def render_file(templar: Any, text: str, folder: str) -> str:
    """The template module writes what the template lookup gives, as text."""
    with open(os.path.join(folder, "case.j2"), "w", encoding="utf-8", newline="") as file:
        file.write(text)
    value = templar.evaluate_expression(trust_as_template("lookup('template', 'case.j2')"))
    return "" if value is None else str(value)


def run(case: dict[str, Any], templar: Any, folder: str) -> object:
    if "expression" in case:
        return templar.evaluate_expression(case["expression"])
    if "condition" in case:
        return templar.evaluate_conditional(case["condition"])
    if "template" in case:
        return templar.template(case["template"])
    return render_file(templar, case["file"], folder)


def judge(case: dict[str, Any], templar: Any, folder: str) -> dict[str, str]:
    try:
        return {"value": repr(run(case, templar, folder))}
    except AnsibleUndefinedVariable as error:
        return {"error": "undefined", "message": str(error)}
    except AnsibleTemplateSyntaxError as error:
        return {"error": "syntax", "message": str(error)}
    except Exception as error:
        # A record must not hold the path of the checkout that made it.
        return {"error": "failure", "message": str(error).replace(CASES_FOLDER, "")}


def judge_topic(path: str, folder: str) -> list[dict[str, str]]:
    loader = DataLoader()
    loader.set_basedir(folder)
    topic = loader.load_from_file(path, trusted_as_template=True)
    outcomes = []
    for entry in topic["cases"]:
        case = entry if isinstance(entry, dict) else {"expression": entry}
        variables = {"playbook_dir": folder, "ansible_search_path": [folder]}
        variables.update({**topic.get("vars", {}), **case.get("vars", {})})
        outcomes.append(judge(case, Templar(loader=loader, variables=variables), folder))
    return outcomes


if __name__ == "__main__":
    init_plugin_loader()
    json.dump([judge_topic(path, folder) for path, folder in zip(sys.argv[1::2], sys.argv[2::2])], sys.stdout)
