"""Docker's name server listens in the network namespace that the machine has left, and the way out left with it.

So the machine's questions are carried out to it, and those that it passes on are carried back in. Both go by UDP.
"""

import socket

import events
import interfaces

ENGINE_RESOLVER = "127.0.0.11"
PACKET_INFO = 8
MOST_WAITING = 128


def failure_for(question: bytes) -> bytes:
    return question[:2] + b"\x81\x82" + question[4:]


class Relay:
    """Takes questions in one namespace, and asks each of the same address in another."""

    def __init__(self, address: str, listen_in: int, ask_in: int) -> None:
        self.ask_in, self.takes_all = ask_in, address == "0.0.0.0"
        self.waiting: "list[socket.socket]" = []
        with interfaces.Visit(listen_in):
            self.server = socket.socket(socket.AF_INET, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        # A name server that the role installs may then still take port 53 on all addresses.
        self.server.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.server.setsockopt(socket.IPPROTO_IP, PACKET_INFO, 1)
        self.server.bind((address, 53))
        events.watch(self.server.fileno(), self.pass_on)

    def pass_on(self, _readable: bool) -> None:
        question, details, _, asker = self.server.recvmsg(65535, 64)
        address = socket.inet_ntoa(details[0][2][8:12])
        with interfaces.Visit(self.ask_in):
            onward = socket.socket(socket.AF_INET, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)

        def answer(_readable: bool) -> None:
            try:
                reply = onward.recv(65535)
            except OSError:
                reply = failure_for(question)
            self.drop(onward)
            self.server.sendmsg([reply], details, 0, asker)

        self.waiting.append(onward)
        events.watch(onward.fileno(), answer)
        if len(self.waiting) > MOST_WAITING:
            self.drop(self.waiting[0])
        # A loopback address means nothing across namespaces, and the question could go round for ever.
        if self.takes_all and address.startswith("127."):
            return answer(False)
        try:
            onward.connect((address, 53))
            onward.send(question)
        except OSError:
            answer(False)

    def drop(self, onward: socket.socket) -> None:
        self.waiting.remove(onward)
        events.forget(onward.fileno())
        onward.close()

    def close(self) -> None:
        while self.waiting:
            self.drop(self.waiting[0])
        events.forget(self.server.fileno())
        self.server.close()


def relay_lookups(outside: int, inside: int) -> "list[Relay]":
    interfaces.take_all_addresses()
    return [Relay(ENGINE_RESOLVER, inside, outside), Relay("0.0.0.0", outside, inside)]
