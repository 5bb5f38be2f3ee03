# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Lends Ansible's modules and plugins to the embedded executor. lender.ts is the other end."""

from __future__ import annotations

import json
import os
import sys

# Ansible imports a role's plugins from the role's own folders, which must stay as they are.
sys.dont_write_bytecode = True

HERE = os.path.dirname(os.path.abspath(__file__))


def main() -> None:
    settings = json.loads(sys.argv[1])
    sys.path.insert(1, os.path.normpath(os.path.join(HERE, "../../../ansible/python")))

    from rolecall_lender.conversation import Server

    server = Server(settings["folder"])

    from rolecall_ansible import deprecations
    from rolecall_ansible.environment import restore_users_environment
    from rolecall_lender import actions, modules, plugins, surroundings

    surroundings.prepare(settings, os.path.join(HERE, "filters"))
    restore_users_environment()
    deprecations.listen(lambda notice, _about: server.tell(notice))
    operations = (
        modules.find_module,
        modules.find_group,
        modules.pack_module,
        actions.run_action,
        plugins.find_plugin,
        plugins.call_plugin,
    )
    server.serve({operation.__name__: operation for operation in operations})


if __name__ == "__main__":
    main()
