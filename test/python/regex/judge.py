"""Prints what Python's re and fnmatch answer to each question on standard input."""

import fnmatch
import json
import re
import sys


def answer(question):
    pattern, text = question["pattern"], question["text"]
    if question.get("glob"):
        return fnmatch.fnmatchcase(text, pattern)
    replacement = question["replacement"]
    if question["bytes"]:
        pattern, text, replacement = (part.encode() for part in (pattern, text, replacement))
    flags = re.I * question["ignoreCase"] | re.M * question["multiline"]
    try:
        regex = re.compile(pattern, flags)
        found = [regex.search(text), regex.match(text), regex.fullmatch(text)]
        groups = [match and [match.group(), *match.groups()] for match in found]
        return [groups, regex.findall(text), regex.split(text), regex.subn(replacement, text)]
    except (re.error, IndexError, OverflowError):
        return "rejected"


json.dump(
    [answer(question) for question in json.load(sys.stdin)], sys.stdout, default=lambda data: data.decode("latin1")
)
