# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-untyped,import-not-found,misc"
"""Spares Ansible's forked workers some of their work."""

from __future__ import annotations

import gc
from typing import Any

from ansible.executor.task_queue_manager import TaskQueueManager

from . import relay
from .import_scan import remember_outlines


def prepare_workers() -> None:
    remember_outlines(relay.settings["outlines"])
    run = TaskQueueManager.run

    def freeze_and_run(self: Any, *args: Any, **kwargs: Any) -> Any:
        # A collection would touch, and so copy, every page that a worker shares with this process.
        gc.freeze()
        gc.enable()
        return run(self, *args, **kwargs)

    TaskQueueManager.run = freeze_and_run
