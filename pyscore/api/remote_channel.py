"""The channel to a score in a service, by calls over UDP."""

import contextlib
import os
import queue
import secrets
import socket
import sys
import threading
from dataclasses import replace
from itertools import count
from pathlib import Path

from pyscore.api.channel import Callback, FilePath, ScoreError, run_callback
from pyscore.features.music.notation import ENGRAVED
from pyscore.net import calls
from pyscore.net.access import is_loopback
from pyscore.net.osc import MalformedPacket, decode, encode, encode_bundle
from pyscore.script import Destination, Message, printable
from pyscore.sound.processes import Process

_POLL_SECONDS = 0.2


class RemoteChannel:
    """One thread reads the socket. Another runs the callbacks, so that they can make calls of their own."""

    def __init__(self, service: Destination, timeout: float) -> None:
        self.closed = threading.Event()
        self._timeout = timeout
        try:
            self.service = Destination(socket.gethostbyname(service.host), service.port)
            with socket.socket(type=socket.SOCK_DGRAM) as route:
                route.connect(self.service)
                own_host = route.getsockname()[0]
        except (OSError, OverflowError, UnicodeError) as error:
            raise ScoreError(f"cannot reach {service}: {error}") from None
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self._socket.bind((own_host, 0))
        self._socket.settimeout(_POLL_SECONDS)
        self._numbers = count(1)
        self._open_calls: dict[int, queue.SimpleQueue[Message]] = {}
        self._hooks: dict[str, tuple[Callback, bool]] = {}
        self._cues: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        for target in (self._keep_reading, self._keep_calling_back):
            threading.Thread(target=target, daemon=True).start()

    def call(self, message: Message, *, wants_reply: bool = False) -> list[Message]:
        if self.closed.is_set():
            raise ScoreError("this client is closed")
        number = next(self._numbers) % 2**31
        answers = self._open_calls[number] = queue.SimpleQueue()
        packets = (encode(each, precise=True) for each in (Message(calls.CALL, (number,)), message))
        try:
            self._socket.sendto(encode_bundle(packets), self.service)
            return self._collect(answers, wants_reply and message.args[-1] in ENGRAVED)
        except OSError as error:
            raise ScoreError(f"cannot send to {self.service}: {error.strerror}") from None
        except queue.Empty:
            raise ScoreError(f"no answer from {self.service} in {self._timeout:g} s") from None
        finally:
            del self._open_calls[number]

    def hook(self, function: Callback, *, once: bool = False) -> Message:
        """The hook's address cannot be guessed, since a packet to that address runs Python."""
        address = f"/python/{secrets.token_hex(12)}"
        self._hooks[address] = function, once
        return Message(address, to=Destination(*self._socket.getsockname()))

    def process_name(self, process: Process) -> str:
        return process.name

    def path(self, path: FilePath) -> str:
        is_shared = is_loopback(self.service.host) and os.path.exists(path)
        return str(Path(path).absolute()) if is_shared else os.fspath(path)

    def close(self) -> None:
        self.closed.set()
        self._cues.put(None)

    def _collect(self, answers: queue.SimpleQueue[Message], may_come_late: bool) -> list[Message]:
        replies: list[Message] = []
        errors: list[str] = []
        is_done = False
        while not is_done or (may_come_late and not replies and not errors):
            answer = answers.get(timeout=self._timeout)
            is_done = is_done or answer.address == calls.DONE
            if answer.address == calls.ERROR:
                errors.append(" ".join(map(str, answer.args)))
            elif answer.address == calls.REPLY and answer.args:
                replies.append(Message(str(answer.args[0]), answer.args[1:]))
        if errors:
            raise ScoreError("\n".join(errors))
        return replies

    def _keep_reading(self) -> None:
        with self._socket:
            while not self.closed.is_set():
                with contextlib.suppress(OSError, MalformedPacket):
                    packet, (host, _) = self._socket.recvfrom(65536)
                    if host == self.service.host or (is_loopback(host) and is_loopback(self.service.host)):
                        for message, _ in decode(packet):
                            self._take(message)

    def _take(self, message: Message) -> None:
        match message.args:
            case _ if message.address in self._hooks:
                self._cues.put(message)
            case (int(number), *rest) if answers := self._open_calls.get(number):
                answers.put(replace(message, args=tuple(rest)))
            case (_, text) if message.address == calls.ERROR:  # a late error, from a call that has ended
                print(printable(str(text)), file=sys.stderr)

    def _keep_calling_back(self) -> None:
        while (message := self._cues.get()) and not self.closed.is_set():
            if hook := self._hooks.get(message.address):
                function, once = hook
                if once:
                    del self._hooks[message.address]
                if fault := run_callback(function, message.args):
                    print(fault, file=sys.stderr)
