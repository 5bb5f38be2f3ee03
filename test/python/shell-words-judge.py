"""Prints how Python's shlex splits and quotes each line on standard input."""

import json
import shlex
import sys


def answer(line):
    try:
        return [shlex.split(line), shlex.split(line, comments=True), shlex.quote(line)]
    except ValueError as error:
        return str(error)


json.dump([answer(line) for line in json.load(sys.stdin)], sys.stdout)
