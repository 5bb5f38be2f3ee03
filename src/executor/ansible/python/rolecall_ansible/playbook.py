# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Hooks around loading and running the playbook."""

from __future__ import annotations

import os
from typing import Any

from ansible.errors import AnsibleError
from ansible.inventory.host import Host
from ansible.parsing.dataloader import DataLoader
from ansible.plugins import loader
from ansible.vars import manager as vars_manager
from ansible.vars import plugins as vars_plugins

from . import relay
from .places import place_of_error

PLUGINS = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "plugins")


def add_plugin_folders() -> None:
    """Done here and not through the environment, which would displace the folders in the user's ansible.cfg."""
    loader.callback_loader.add_directory(os.path.join(PLUGINS, "callback"))
    loader.connection_loader.add_directory(os.path.join(PLUGINS, "connection"))


def keep_hosts_in_containers() -> None:
    """The inventory sets each host's connection. Only a `host_vars` file would rank above that."""
    get_vars = vars_plugins.get_vars_from_path

    def get_vars_and_connection(files: Any, path: str, entities: Any, stage: str) -> Any:
        found = get_vars(files, path, entities, stage)
        ours = [
            entity.name for entity in entities if isinstance(entity, Host) and entity.name in relay.settings["hosts"]
        ]
        return {**found, "ansible_connection": "docker", "ansible_rolecall_host": ours[0]} if ours else found

    vars_plugins.get_vars_from_path = vars_manager.get_vars_from_path = get_vars_and_connection


def serve_plays_made_in_memory() -> None:
    """Lets Ansible read a playbook at a path in the user's folder, where no such file is."""
    plays = relay.settings.get("plays")
    if plays is None:
        return
    exists, isfile, read = os.path.exists, os.path.isfile, DataLoader._get_file_contents

    def read_plays(self: Any, file_name: str) -> Any:
        if file_name != plays["shownAs"]:
            return read(self, file_name)
        os.path.exists, os.path.isfile = exists, isfile
        with open(plays["file"], "rb") as stream:
            return stream.read(), True

    os.path.exists = lambda path: path == plays["shownAs"] or exists(path)
    os.path.isfile = lambda path: path == plays["shownAs"] or isfile(path)
    DataLoader._get_file_contents = read_plays


def report_errors(command: Any) -> None:
    """Reports the error that ends a run as data, which Ansible would only print."""
    run = command.run

    def run_and_report(self: Any) -> Any:
        try:
            return run(self)
        except AnsibleError as error:
            relay.ask("report", report={"type": "error", "message": str(error), "place": place_of_error(error)})
            raise

    command.run = run_and_report
