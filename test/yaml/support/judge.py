# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints how Ansible reads each text on standard input, or how its PyYAML writes each value."""

import json
import sys

from ansible.parsing.dataloader import DataLoader

import yaml


def answer(question):
    if not isinstance(question, str):
        return yaml.dump(question["value"], Dumper=yaml.CSafeDumper, allow_unicode=True, **question["options"])
    try:
        return repr(DataLoader().load(question))
    except Exception:
        return "rejected"


json.dump([answer(question) for question in json.load(sys.stdin)], sys.stdout)
