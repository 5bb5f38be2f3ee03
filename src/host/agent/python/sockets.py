"""Carries connections between the target and the harness, which answers them."""

import socket
import threading
from typing import Dict, Optional

from agent import CHUNK, Cancelled, Request

CONNECT_SECONDS = 30
ENGINE_NAMESERVER = bytes([127, 0, 0, 11])
ADDRESS_QUESTIONS = (b"\0\x01", b"\0\x1c")

accepted: Dict[int, socket.socket] = {}


def pump(request: Request, connection: socket.socket) -> None:
    def to_target() -> None:
        try:
            for data in request.chunks():
                connection.sendall(data)
            connection.shutdown(socket.SHUT_WR)
        except (OSError, Cancelled):
            pass

    with connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        request.on_cancel(lambda: connection.shutdown(socket.SHUT_RD))
        sender = threading.Thread(target=to_target, daemon=True)
        sender.start()
        try:
            for data in iter(lambda: connection.recv(CHUNK), b""):
                request.write(data)
        except ConnectionError:
            request.cancel()
            raise
        finally:
            request.send(end=True)
            sender.join()


def listen(request: Request) -> None:
    """Notes its port and the image's own proxy settings, then each connection, which `attach` takes up."""
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        server.listen(128)
        settings = {name.lower(): value for name, value in sorted(request.environment.items())}
        proxies = {name: settings.get(name, "") for name in ("http_proxy", "https_proxy", "no_proxy")}
        request.send(note=dict(proxies, port=server.getsockname()[1]))
        while True:
            connection = server.accept()[0]
            accepted[connection.fileno()] = connection
            request.send(note=connection.fileno())


def attach(request: Request, number: int) -> None:
    pump(request, accepted.pop(number))


def dial(request: Request, host: str, port: int) -> None:
    connection = socket.create_connection((host, port), CONNECT_SECONDS)
    connection.settimeout(None)
    request.send(note="connected")
    pump(request, connection)


def name_asked(packet: bytes) -> Optional[str]:
    """The host whose address an IPv4 packet asks a nameserver for."""
    udp = packet[(packet[0] & 15) * 4 :]
    if udp[2:4] != b"\0\x35" and packet[16:20] != ENGINE_NAMESERVER:
        return None
    question = udp[20:]
    labels = []
    while question and question[0]:
        labels.append(question[1 : 1 + question[0]].decode("ascii", "replace"))
        question = question[1 + question[0] :]
    return ".".join(labels) if question[1:3] in ADDRESS_QUESTIONS else None


def watch_lookups(request: Request) -> None:
    """Notes that it is ready, then each name looked up. A raw socket sees them without taking a port or answering."""
    with socket.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_UDP) as tap:
        request.send(note=None)
        while True:
            name = name_asked(tap.recv(1024))
            if name:
                request.send(note=name)
