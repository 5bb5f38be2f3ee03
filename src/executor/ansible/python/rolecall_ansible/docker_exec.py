# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="import-not-found"
"""Stands in for the `docker` command as the remote shell of `synchronize`: SOCKET exec [-u USER] -i HOST COMMAND..."""

from __future__ import annotations

import argparse
import os
import socket
import sys
import tempfile
import threading

if __package__ is None:
    sys.path[0] = os.path.dirname(sys.path[0])

from rolecall_ansible import relay


def send_input(peer: socket.socket) -> None:
    for data in iter(lambda: os.read(0, 65536), b""):
        peer.sendall(data)
    peer.shutdown(socket.SHUT_WR)


def carry(listener: socket.socket) -> None:
    peer = listener.accept()[0]
    threading.Thread(target=send_input, args=(peer,), daemon=True).start()
    for data in iter(lambda: peer.recv(65536), b""):
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("-u")
    parser.add_argument("-i", action="store_true")
    parser.add_argument("host")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    asked = parser.parse_args(sys.argv[3:])
    relay.settings["socket"] = sys.argv[1]
    with tempfile.TemporaryDirectory(dir=os.path.dirname(sys.argv[1])) as folder, socket.socket(socket.AF_UNIX) as line:
        line.bind(folder + "/s")
        line.listen(1)
        carrier = threading.Thread(target=carry, args=(line,), daemon=True)
        carrier.start()
        try:
            reply = relay.ask("converse", host=asked.host, user=asked.u, argv=asked.command, socket=folder + "/s")
        except relay.RelayError as error:
            reply = {"rc": 127, "stderr": f"{asked.command[0]} did not start on {asked.host}: {error}\n"}
        else:
            carrier.join()
    sys.stderr.write(reply["stderr"])
    return int(reply["rc"])


if __name__ == "__main__":
    sys.exit(main())
