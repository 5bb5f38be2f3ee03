# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Finds modules by Ansible's routing, and packs them with Ansible's own code."""

from __future__ import annotations

import base64
import hashlib
import io
import re
import shlex
import sys
import zipfile
from typing import Any

from ansible import constants
from ansible.errors import AnsibleError
from ansible.executor.module_common import modify_module
from ansible.playbook.play import Play
from ansible.plugins.loader import action_loader, module_loader
from ansible.release import __version__
from ansible.template import Templar

from .conversation import Ask, Failure, Unsupported
from .surroundings import data_loader
from .wire import to_wire

ZIP_DATA = re.compile(rb"""(?:ZIPDATA = |zip_data=)['"]+([A-Za-z0-9+/=]{100,})""")
IMPORT_NAME = re.compile(rb"""(?:mod_name|module_fqn)='([^']+)'""")
PROFILE = re.compile(rb"^profile='(\w+)'", re.MULTILINE)
WRAPPER_ARGUMENT = re.compile(rb"^(\w+)=", re.MULTILINE)
KNOWN_WRAPPER_ARGUMENTS = (
    b"ansible_module module_fqn profile date_time rlimit_nofile params extensions zip_data secrets"
)
IMPORT = re.compile(rb"^(?:    )?(?:import|from) ([\w.]+)", re.MULTILINE)
# Importing these has effects, or depends on what else is installed.
NEVER_PRELOADED = {"antigravity", "this", "distutils", "readline", "curses", "tkinter", "turtle", "ensurepip", "pdb"}


def find_module(ask: Ask, name: str, collections: list[str]) -> dict[str, Any] | None:
    search = collections or None
    if search and not {"ansible.builtin", "ansible.legacy"} & set(search):
        search = [*search, "ansible.legacy"]
    try:
        module = module_loader.find_plugin_with_context(name, collection_list=search)
        action = action_loader.find_plugin_with_context(module.action_plugin or name, collection_list=search)
    except AnsibleError as error:
        raise Unsupported(str(error)) from None
    if not module.resolved and not action.resolved:
        return None
    return {
        "name": _name_of(module if module.resolved else action),
        "file": module.plugin_resolved_path if module.resolved else None,
        "action": _name_of(action) if action.resolved else None,
    }


def find_group(ask: Ask, name: str, collections: list[str]) -> list[str] | None:
    try:
        play = Play.load(
            {"hosts": "all", "collections": collections, "module_defaults": {name: {}}}, loader=data_loader()
        )
    except AnsibleError:
        return None
    return sorted({str(action) for actions in play._group_actions.values() for action in actions})


def _name_of(found: Any) -> str:
    if not found.plugin_resolved_collection:
        return str(found.plugin_resolved_name).rpartition(".")[2]
    return str(found.resolved_fqcn)


def pack_module(ask: Ask, name: str, file: str) -> dict[str, Any]:
    variables = {"ansible_python_interpreter": "/usr/bin/python3"}
    templar = Templar(loader=data_loader(), variables=variables)
    try:
        built = modify_module(module_name=name, module_path=file, module_args={}, templar=templar, task_vars=variables)
    except AnsibleError as error:
        raise Failure(str(error)) from None
    data, style = built[:2] if isinstance(built, tuple) else (built.b_module_data, built.module_style)
    packed = _python_bundle(data) if style == "new" else None
    return {
        **(packed or _script_bundle(name, file, style)),
        "settings": to_wire(_settings()),
    }


def _python_bundle(wrapper: bytes) -> dict[str, Any] | None:
    data, name, profile = ZIP_DATA.search(wrapper), IMPORT_NAME.search(wrapper), PROFILE.search(wrapper)
    if data is None or name is None:
        return None
    if set(WRAPPER_ARGUMENT.findall(wrapper)) - set(KNOWN_WRAPPER_ARGUMENTS.split()):
        raise Unsupported(f"ansible-core {__version__} starts its modules in a way that cannot be borrowed.")
    with zipfile.ZipFile(io.BytesIO(base64.b64decode(data[1]))) as archive:
        sources = {path: archive.read(path) for path in archive.namelist()}
    if any("/_embed/" in path and not path.endswith("__init__.py") for path in sources):
        raise Unsupported(f"{name[1].decode()} starts a script from its own archive, so it cannot be borrowed.")
    hashes = {path: hashlib.sha256(source).hexdigest()[:24] for path, source in sources.items()}
    imported = {found.decode() for source in sources.values() for found in IMPORT.findall(source)}
    standard = sys.stdlib_module_names - NEVER_PRELOADED
    return {
        "style": "python",
        "importName": name[1].decode(),
        "profile": profile[1].decode() if profile else None,
        "files": hashes,
        "contents": {hashes[path]: base64.b64encode(source).decode() for path, source in sources.items()},
        "standardImports": sorted(module for module in imported if module.partition(".")[0] in standard),
    }


def _script_bundle(name: str, file: str, style: str) -> dict[str, Any]:
    with open(file, "rb") as stream:
        content = stream.read()
    if style == "new" and b"<<INCLUDE_ANSIBLE_MODULE_JSON_ARGS>>" not in content:
        raise Unsupported(f'The module "{name}" is packed in a way that only Ansible can run, as PowerShell is.')
    if style != "binary" and not content.startswith(b"#!"):
        raise Failure(f"module ({name}) is missing interpreter line")
    return {
        "style": {"old": "key-value", "non_native_want_json": "json-file", "new": "json-inline"}.get(style, style),
        "content": base64.b64encode(content).decode(),
        "shebang": [] if style == "binary" else shlex.split(content.partition(b"\n")[0][2:].decode()),
    }


def _settings() -> dict[str, Any]:
    settings = {
        "no_log": False,
        "debug": False,
        "verbosity": 0,
        "version": __version__,
        "syslog_facility": constants.DEFAULT_SYSLOG_FACILITY,
        "selinux_special_fs": constants.DEFAULT_SELINUX_SPECIAL_FS,
        "socket": None,
        "shell_executable": constants.DEFAULT_EXECUTABLE,
        "keep_remote_files": False,
        "tmpdir": None,
        "remote_tmp": "~/.ansible/tmp",
    }
    return {f"_ansible_{name}": value for name, value in settings.items()}
