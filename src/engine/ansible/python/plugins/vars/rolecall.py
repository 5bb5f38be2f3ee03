# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
from __future__ import annotations

from typing import Any

from ansible.inventory.host import Host
from ansible.plugins.vars import BaseVarsPlugin
from rolecall_ansible import relay

DOCUMENTATION = """
name: rolecall
short_description: Ties each of Rolecall's hosts to its container
description: Runs after C(host_group_vars), so that no C(host_vars) file can send a host's tasks elsewhere.
"""


class VarsModule(BaseVarsPlugin):
    REQUIRES_ENABLED = False
    is_stateless = True

    def get_vars(self, loader: Any, path: str, entities: Any) -> dict[str, str]:
        for entity in entities if isinstance(entities, list) else [entities]:
            if isinstance(entity, Host) and entity.name in relay.settings["hosts"]:
                return {"ansible_connection": "docker", "ansible_rolecall_host": entity.name}
        return {}
