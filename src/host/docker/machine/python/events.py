"""The supervisor's one loop. It has no threads, since a process with threads cannot change namespaces."""

import select

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

poller = select.poll()
handlers: "dict[int, Callable[[bool], None]]" = {}


def watch(descriptor: int, handler: "Callable[[bool], None]") -> None:
    """The handler is told whether there is something to read. If not, the other end has gone."""
    handlers[descriptor] = handler
    poller.register(descriptor, select.POLLIN)


def forget(descriptor: int) -> None:
    del handlers[descriptor]
    poller.unregister(descriptor)


def serve_next() -> None:
    # One at a time: a handler may close a descriptor, whose number another then takes.
    descriptor, happened = poller.poll()[0]
    poller.unregister(descriptor)
    poller.register(descriptor, select.POLLIN)
    try:
        handlers[descriptor](bool(happened & select.POLLIN))
    except OSError:
        pass  # Whoever asked has gone.
