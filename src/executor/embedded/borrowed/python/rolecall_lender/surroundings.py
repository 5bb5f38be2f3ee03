# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Sets Ansible up as `ansible-playbook` would have by the time it reaches a task."""

from __future__ import annotations

from typing import Any

from ansible import constants
from ansible.cli import CLI
from ansible.parsing.dataloader import DataLoader
from ansible.plugins import loader
from ansible.utils.collection_loader import AnsibleCollectionConfig
from rolecall_ansible.import_scan import remember_outlines

vault_secrets: list[Any] = []


def prepare(settings: dict[str, Any], own_filters: str) -> None:
    loader.init_plugin_loader()
    AnsibleCollectionConfig.playbook_paths = settings["dirs"]
    for folder in settings["dirs"]:
        loader.add_all_plugin_dirs(folder)
    loader.filter_loader.add_directory(own_filters)
    remember_outlines(settings["outlines"])
    files = [settings["vaultPasswordFile"]] if "vaultPasswordFile" in settings else []
    identities = list(constants.DEFAULT_VAULT_IDENTITY_LIST)
    vault_secrets.extend(
        CLI.setup_vault_secrets(DataLoader(), identities, vault_password_files=files, auto_prompt=False)
    )


def data_loader(base_dir: str | None = None) -> Any:
    files = DataLoader()
    files.set_vault_secrets(vault_secrets)
    files.set_basedir(base_dir or ".")
    return files
