# SPDX-License-Identifier: GPL-3.0-or-later
"""Requests arrive as lines of JSON on two channels: descriptors 3 and 4 for templates, which block until they are
answered, and standard input and output for the rest. Ansible is not made for threads, so one request works at a time.
"""

from __future__ import annotations

import json
import os
import queue
import shutil
import signal
import threading
from typing import Any, Callable, Dict

Message = Dict[str, Any]
Ask = Callable[[Message], Any]

# The harness can do nothing else while a template waits.
LONGEST_PLUGIN_CALL_SECONDS = 120


class Failure(Exception):
    def __init__(self, message: str, kind: str = "failed") -> None:
        super().__init__(message)
        self.kind = kind


class Unsupported(BaseException):
    """Not an Exception, so that Ansible cannot catch it and make a failed task of it."""


class Server:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        # What a plugin reads or prints must not be our messages.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._blocking_input, self._blocking_output = os.fdopen(3, "rb"), os.fdopen(4, "wb")
        os.set_inheritable(3, False)
        os.set_inheritable(4, False)
        self._turn, self._writing = threading.RLock(), threading.Lock()
        self._answers: dict[int, queue.Queue[Message]] = {}
        self._serving = threading.local()
        self._operations: dict[str, Callable[..., Any]] = {}

    def serve(self, operations: dict[str, Callable[..., Any]]) -> None:
        self._operations = operations
        signal.signal(signal.SIGALRM, _time_out)
        threading.Thread(target=self._serve_waiting_callers, daemon=True).start()
        while True:
            self._next_blocking_answer()

    def tell(self, notice: Message) -> None:
        """Adds a deprecation to the outcome of the request that this thread is serving."""
        getattr(self._serving, "notices", []).append(notice)

    def _outcome(self, request: Message, ask: Ask) -> Message:
        outer, self._serving.notices = getattr(self._serving, "notices", []), []
        try:
            return {**self._value_or_error(request, ask), "notices": self._serving.notices}
        finally:
            self._serving.notices = outer

    def _value_or_error(self, request: Message, ask: Ask) -> Message:
        try:
            return {"value": self._operations[request.pop("operation")](ask, **request)}
        except Unsupported as error:
            return {"error": str(error), "kind": "unsupported"}
        except Failure as error:
            return {"error": str(error), "kind": error.kind}
        except (Exception, SystemExit) as error:
            # Ansible would not have met this, so it must not pass for a task's failure.
            return {"error": f"Borrowing from this Ansible failed: {error!r}", "kind": "unsupported"}

    def _next_blocking_answer(self) -> Message:
        """Serves requests until an answer comes, since answering a question may take another plugin."""
        for line in self._blocking_input:
            message: Message = json.loads(line)
            if "operation" not in message:
                return message
            with self._turn:
                outer = signal.alarm(LONGEST_PLUGIN_CALL_SECONDS)
                outcome = self._outcome(message, self._ask_blocking)
                signal.alarm(outer)
            self._send_blocking(outcome)
        return self._end()

    def _ask_blocking(self, question: Message) -> Any:
        self._send_blocking({"question": question})
        return _value_of(self._next_blocking_answer())

    def _send_blocking(self, message: Message) -> None:
        self._blocking_output.write(json.dumps(message).encode() + b"\n")
        self._blocking_output.flush()

    def _serve_waiting_callers(self) -> None:
        for line in self._input:
            message = json.loads(line)
            number = message.pop("id")
            if "operation" in message:
                self._answers[number] = queue.Queue()
                threading.Thread(target=self._converse, args=(number, message), daemon=True).start()
            else:
                self._answers[number].put(message)
        self._end()

    def _converse(self, number: int, request: Message) -> None:
        def send(message: Message) -> None:
            with self._writing:
                self._output.write(json.dumps({**message, "id": number}).encode() + b"\n")
                self._output.flush()

        def ask(question: Message) -> Any:
            self._turn.release()
            try:
                send({"question": question})
                return _value_of(self._answers[number].get())
            finally:
                self._turn.acquire()

        with self._turn:
            outcome = self._outcome(request, ask)
        del self._answers[number]
        send(outcome)

    def _end(self) -> Message:
        shutil.rmtree(self._folder, ignore_errors=True)
        os._exit(0)


def _value_of(answer: Message) -> Any:
    if "error" in answer:
        raise Failure(answer["error"], answer["kind"])
    return answer["value"]


def _time_out(*_: object) -> None:
    raise Unsupported(f"A borrowed plugin gave no answer within {LONGEST_PLUGIN_CALL_SECONDS} seconds.")
