"""A display with no picture, written from docs/protocol.md with python-osc and none of pyscore's code."""

import hashlib
import hmac
import secrets
import socket
import time
from collections.abc import Callable
from typing import Any

from pythonosc.osc_bundle import OscBundle
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import OscMessageBuilder

Words = list[Any]  # a message's address, then its arguments


class Wire:
    def __init__(self, address: tuple[str, int], connection: socket.socket | None = None) -> None:
        self.socket = connection or socket.socket()
        self.socket.settimeout(30)
        self.socket.connect(address)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.sent, self._unread = b"", bytearray()

    def send(self, address: str, *args: Any) -> None:
        builder = OscMessageBuilder(address)
        for each in args:
            builder.add_arg(each, "d" if isinstance(each, float) else None)
        packet = builder.build().dgram
        self.sent = len(packet).to_bytes(4) + packet
        self.socket.sendall(self.sent)

    @property
    def has_packet(self) -> bool:
        return len(self._unread) >= 4 + int.from_bytes(self._unread[:4])

    def fill(self) -> None:
        if not (data := self.socket.recv(1 << 16)):
            raise EOFError
        self._unread += data

    def next_packet(self) -> bytes:
        while not self.has_packet:
            self.fill()
        end = 4 + int.from_bytes(self._unread[:4])
        packet = bytes(self._unread[4:end])
        del self._unread[:end]
        return packet

    def receive(self) -> list[Words]:
        packet = self.next_packet()
        messages = OscBundle(packet) if OscBundle.dgram_is_bundle(packet) else [OscMessage(packet)]
        return [[each.address, *each.params] for each in messages]

    def close(self) -> None:
        self.socket.close()


class PlainDisplay:
    """`objects` holds each object's values by key, with its type under "set"."""

    def __init__(self, connect: Callable[[], Wire], name: str, key: str = "", token: str = "") -> None:
        self.wire, self._connect = connect(), connect
        self.objects: dict[str, dict[str, Words]] = {}
        self.files: dict[str, bytes] = {}
        self.heard: list[Words] = []  # the first message of each packet
        self.part = ""
        self.wire.send("/pyscore/join", 2, name, token or secrets.token_hex(), ours := secrets.token_hex())
        [self.answer] = self.wire.receive()
        if self.answer[0] == "/pyscore/challenge":
            _, salt, theirs = self.answer
            secret = hashlib.pbkdf2_hmac("sha256", key.encode(), salt.encode(), 200_000)
            proof, expected = (
                hmac.digest(secret, f"{who} {ours} {theirs}".encode(), "sha256").hex()
                for who in ("display", "service")
            )
            self.wire.send("/pyscore/proof", proof)
            [self.answer] = self.wire.receive()
            assert self.answer[0] == "/pyscore/refused" or self.answer[-1] == expected

    @property
    def ticket(self) -> str:
        return str(self.answer[6])

    def probe(self) -> float:
        self.wire.send("/pyscore/probe", sent := time.perf_counter())
        return sent

    def report(self) -> None:
        self.wire.send("/pyscore/report", self.part, "", 0.0, 0, 1.5, 0.75)

    def step(self) -> list[Words]:
        """Take in one packet."""
        first, *rest = messages = self.wire.receive()
        self.heard.append(first)
        if first[0] == "/pyscore/snapshot":
            self.objects = {}
        if first[0] in ("/pyscore/snapshot", "/pyscore/update"):
            self._apply(rest)
        elif first[:2] == ["/pyscore/order", "part"]:
            self.part = first[2]
        return messages

    def fetch(self, digest: str, size: int) -> bytes:
        if digest not in self.files:
            wire, data = self._connect(), bytearray()
            wire.send("/pyscore/fetcher", self.ticket)
            while len(data) < size:
                wire.send("/pyscore/fetch", digest, len(data), 65536)
                data += wire.receive()[0][3]
            wire.close()
            assert hashlib.sha256(data).hexdigest() == digest
            self.files[digest] = bytes(data)
        return self.files[digest]

    def _apply(self, messages: list[Words]) -> None:
        texts = {}
        for address, *args in messages:
            if address == "/pyscore/text":
                texts[args[2]] = self.fetch(*args[:2]).decode()
            elif address == "/pyscore/file":
                self.fetch(*args)
            elif not address.startswith("/ITL/"):
                pass
            elif args == ["del"]:
                self.objects.pop(address, None)
            elif args[0] == "set":
                self.objects[address] = {"set": args[1:]}
            else:
                self.objects[address][args[0]] = [
                    texts.get(index, value) for index, value in enumerate(args[1:])
                ]
                texts = {}
