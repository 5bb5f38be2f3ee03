# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""`ansible-playbook`, with Rolecall's plugins and hooks in place. The first argument is the run's settings file."""

from __future__ import annotations

import gc
import sys

# Ansible imports a role's plugins from the role's own folders, which must stay as they are.
sys.dont_write_bytecode = True


def main() -> None:
    gc.disable()  # until the first play: all that is imported stays
    from rolecall_ansible import relay

    relay.load_settings(sys.argv[1])
    sys.argv = ["ansible-playbook", *sys.argv[2:]]

    # Ansible wants its command line package to be imported before any other part of it.
    import ansible.cli.playbook as playbook_command
    from rolecall_ansible import controller, deprecations, json_places, playbook, results, speed, tasks

    playbook.add_plugin_folders()
    playbook.keep_hosts_in_containers()
    playbook.serve_plays_made_in_memory()
    playbook.report_errors(playbook_command.PlaybookCLI)
    json_places.place_tasks_written_as_json()
    results.keep_uncensored_results()
    tasks.report_package_tasks()
    tasks.inject_failures()
    tasks.leave_out()
    tasks.report_secrets()
    tasks.observe_files()
    controller.install_hooks()
    deprecations.report_deprecations()
    speed.prepare_workers()
    playbook_command.main()


if __name__ == "__main__":
    main()
