"""Moves the engine's interfaces into the machine, so that its firewall guards the address that other hosts use.

It speaks netlink, since an image need not have `ip`.
"""

import errno
import os
import socket
import struct

import kernel

HEADER, ATTRIBUTE, LINK = struct.Struct("IHHII"), struct.Struct("HH"), struct.Struct("BxHiII")
ADDRESS, ROUTE = struct.Struct("BBBBI"), struct.Struct("BBBBBBBBI")
ERROR, DONE, SET_LINK, GET_LINK, NEW_ADDRESS, GET_ADDRESS, NEW_ROUTE, GET_ROUTE = 2, 3, 16, 18, 20, 22, 24, 26
REQUEST, ACKNOWLEDGE, DUMP, CREATE = 1, 4, 0x300, 0x600
UP, LOOPBACK, LOOPBACK_INDEX = 1, 8, 1
LINK_NAME, LINK_NAMESPACE, ADDRESS_FLAGS, NO_DUPLICATE_CHECK = 3, 28, 8, 2
ROUTE_INTERFACE, ROUTE_CACHE, MAIN_TABLE, LOCAL_ROUTE, BY_BOOT, LINK_SCOPE, HOST_SCOPE = 4, 12, 254, 2, 3, 253, 254


class Visit:
    """Sockets that are made in a `with` block belong to another network namespace."""

    def __init__(self, namespace: int) -> None:
        self.namespace = namespace

    def __enter__(self) -> None:
        self.home = kernel.open_namespace(os.getpid(), "net")
        kernel.join(self.namespace)

    def __exit__(self, *_: object) -> None:
        kernel.join(self.home)
        os.close(self.home)


def ask(kind: int, body: bytes, flags: int = ACKNOWLEDGE) -> "list[bytes]":
    answers: "list[bytes]" = []
    with socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE) as line:
        line.send(HEADER.pack(HEADER.size + len(body), kind, REQUEST | flags, 1, 0) + body)
        while True:
            data = line.recv(65536)
            while data:
                length, answer_kind = HEADER.unpack_from(data)[:2]
                answer, data = data[HEADER.size : length], data[(length + 3) & ~3 :]
                number = -struct.unpack_from("i", answer)[0] if answer_kind == ERROR else 0
                if number not in (0, errno.EEXIST):
                    raise OSError(number, "setting up the network: " + os.strerror(number))
                if answer_kind in (ERROR, DONE):
                    return answers
                answers.append(answer)


def unpack(data: bytes) -> "dict[int, bytes]":
    attributes = {}
    while data:
        length, kind = ATTRIBUTE.unpack_from(data)
        attributes[kind], data = data[ATTRIBUTE.size : length], data[(length + 3) & ~3 :]
    return attributes


def pack(attributes: "dict[int, bytes]") -> bytes:
    return b"".join(
        ATTRIBUTE.pack(ATTRIBUTE.size + len(value), kind) + value + bytes(-len(value) % 4)
        for kind, value in attributes.items()
    )


def bring_up(index: int) -> None:
    ask(SET_LINK, LINK.pack(0, 0, index, UP, UP))


def take_all_addresses() -> None:
    """Makes whatever is sent from this namespace arrive in it. See resolver.py."""
    route = ROUTE.pack(socket.AF_INET, 0, 0, 0, MAIN_TABLE, BY_BOOT, HOST_SCOPE, LOCAL_ROUTE, 0)
    ask(NEW_ROUTE, route + pack({ROUTE_INTERFACE: struct.pack("I", LOOPBACK_INDEX)}), ACKNOWLEDGE | CREATE)


def ipv6_switch(name: str) -> str:
    return "/proc/sys/net/ipv6/conf/%s/disable_ipv6" % name


class Interfaces:
    """What the engine set up, remembered for each boot."""

    def __init__(self) -> None:
        self.names: "dict[int, str]" = {}
        for link in ask(GET_LINK, bytes(LINK.size), DUMP):
            _, _, index, flags, _ = LINK.unpack_from(link)
            if flags & UP and not flags & LOOPBACK:
                self.names[index] = unpack(link[LINK.size :])[LINK_NAME].rstrip(b"\0").decode()
        switches = filter(os.path.exists, map(ipv6_switch, self.names.values()))
        self.sysctls = {path: kernel.read(path) for path in switches}
        self.addresses = ask(GET_ADDRESS, bytes(ADDRESS.size), DUMP)
        self.routes = ask(GET_ROUTE, bytes(ROUTE.size), DUMP)
        # Where they are now, and each one's index there by its first.
        self.namespace = kernel.open_namespace(os.getpid(), "net")
        self.indexes = {index: index for index in self.names}

    def move_to(self, pid: int) -> None:
        destination = kernel.open_namespace(pid, "net")
        with Visit(self.namespace):
            for first, index in self.indexes.items():
                place = {LINK_NAMESPACE: struct.pack("I", destination), LINK_NAME: self.names[first].encode() + b"\0"}
                ask(SET_LINK, LINK.pack(0, 0, index, 0, 0) + pack(place))
        os.close(self.namespace)
        self.namespace = destination
        with Visit(destination):
            self.indexes = {first: socket.if_nametoindex(name) for first, name in self.names.items()}
            for index in [LOOPBACK_INDEX, *self.indexes.values()]:
                bring_up(index)
            self.restore_addresses()
            self.restore_routes()

    def restore_addresses(self) -> None:
        for address in self.addresses:
            family, prefix, _, scope, first = ADDRESS.unpack_from(address)
            if first in self.indexes and not (family == socket.AF_INET6 and scope == LINK_SCOPE):
                attributes = unpack(address[ADDRESS.size :])
                attributes.pop(ADDRESS_FLAGS, None)
                flags = NO_DUPLICATE_CHECK if family == socket.AF_INET6 else 0
                start = ADDRESS.pack(family, prefix, flags, scope, self.indexes[first])
                ask(NEW_ADDRESS, start + pack(attributes), ACKNOWLEDGE | CREATE)

    def restore_routes(self) -> None:
        # The longest prefixes first, since they lead to the gateways of the others.
        for route in sorted(self.routes, key=lambda route: -route[1]):
            fields, attributes = ROUTE.unpack_from(route), unpack(route[ROUTE.size :])
            (first,) = struct.unpack("I", attributes.get(ROUTE_INTERFACE, bytes(4)))
            if fields[4] == MAIN_TABLE and first in self.indexes:
                attributes[ROUTE_INTERFACE] = struct.pack("I", self.indexes[first])
                attributes.pop(ROUTE_CACHE, None)
                ask(NEW_ROUTE, ROUTE.pack(*fields[:-1], 0) + pack(attributes), ACKNOWLEDGE | CREATE)
