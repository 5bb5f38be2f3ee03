"""The clock by which systemd stamps its units."""

import time


def monotonic_milliseconds() -> float:
    return time.monotonic() * 1000
