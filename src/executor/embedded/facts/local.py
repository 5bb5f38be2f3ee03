"""Reads the facts that a target keeps about itself in a folder."""

import configparser
import glob
import json
import os
import subprocess
from typing import Any, Dict, Tuple


class BadFact(Exception):
    pass


def _text_of(path: str) -> str:
    try:
        if not os.stat(path).st_mode & 0o100:
            with open(path, encoding="utf-8", errors="replace") as file:
                return file.read()
        ran = subprocess.run([path], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise BadFact("Could not execute fact script ({}): {}".format(path, error)) from error
    if ran.returncode != 0:
        errors = ran.stderr.decode("utf-8", "replace")
        raise BadFact("Failure executing fact script ({}), rc: {}, err: {}".format(path, ran.returncode, errors))
    return ran.stdout.decode("utf-8", "replace")


def _parse(path: str, text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        parser = configparser.ConfigParser()
    try:
        parser.read_string(text)
        return {section: dict(parser[section]) for section in parser.sections()}
    except configparser.Error as error:
        raise BadFact("error loading facts as JSON or ini - please check content: " + path) from error


def read(folder: str) -> Tuple[str, Any]:
    """The facts as JSON text, which keeps 1.0 a float, and the warnings."""
    facts: Dict[str, Any] = {}
    warnings = []
    for path in sorted(glob.glob(folder + "/*.fact")):
        name = os.path.basename(path)[: -len(".fact")]
        try:
            facts[name] = _parse(path, _text_of(path))
        except BadFact as error:
            facts[name] = str(error)
            warnings.append(str(error))
    return json.dumps(facts), warnings
