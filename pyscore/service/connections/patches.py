"""The objects in Pd and Max patches. They reach the service through a bridge, or as [pyscore.vanilla]."""

import itertools
import secrets
import socket
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol

from pyscore.net import patch_protocol as protocol
from pyscore.net.access import Access
from pyscore.net.display_protocol import SILENCE_SECONDS, mismatch, packet
from pyscore.net.osc import encode
from pyscore.net.patch_protocol import EVERY_PATCH
from pyscore.scene import Origin
from pyscore.script import (
    PATCH_NAME,
    PATCH_NAME_RULE,
    Argument,
    Destination,
    Message,
    flatten,
    read_words,
    split_address,
)
from pyscore.service.connections.peers import Peer
from pyscore.service.console import Console

_MOST_MISSED = 1000


Defer = Callable[[Fraction, Callable[[], None]], None]

_MOST_OBJECTS = 1000
_LARGEST_PACKET = 65_000
_LONGEST_SYMBOL = 999  # [oscparse] reads no longer symbol


class Outlet(Protocol):
    """The way back to one object in a patch."""

    def cue(self, instant: Fraction, message: Message) -> None: ...

    def reply(self, message: Message) -> None: ...

    def error(self, text: str) -> None: ...


class Patches:
    """The connected objects. Each is known by the `patch` number in its origin, which is never reused."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.run_id = secrets.token_hex(6)  # tells a patch whether the service has restarted
        self._warn = warn
        self._numbers = itertools.count(1)
        self._objects: dict[int | None, tuple[str, Outlet]] = {}
        self._missed: set[str] = set()

    def enter(self, origin: Origin, name: str, folder: str, outlet: Outlet) -> Origin:
        """Add or rename an object, and return its origin. An object with no name takes no cues."""
        # Another machine's folders mean nothing here.
        folders = (Path(folder),) if folder and not origin.confined else ()
        origin = replace(origin, folders=folders, patch=origin.patch or next(self._numbers))
        self._objects[origin.patch] = name, outlet
        self._missed -= {name, EVERY_PATCH}
        return origin

    def leave(self, origin: Origin) -> None:
        del self._objects[origin.patch]

    def outlet_of(self, origin: Origin) -> Outlet | None:
        found = self._objects.get(origin.patch)
        return found[1] if found else None

    def cue(self, instant: Fraction, message: Message) -> None:
        assert message.to
        wanted = message.to.host
        outlets = [
            outlet for name, outlet in self._objects.values() if name and wanted in (name, EVERY_PATCH)
        ]
        for outlet in outlets:
            outlet.cue(instant, message)
        if not outlets and wanted not in self._missed and len(self._missed) < _MOST_MISSED:
            self._missed.add(wanted)
            named = "" if wanted == EVERY_PATCH else f" named {wanted}"
            self._warn(
                f"warning: no patch{named} is connected, so {message.full_address} and its like are dropped"
            )


class _BridgeObject(NamedTuple):
    bridge: Peer
    number: int

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send the cue at once, with its instant. The patch waits for that instant itself."""
        atoms = flatten(message.args)
        self.bridge.send(packet(protocol.CUE, self.number, float(instant), message.address, *atoms))

    def reply(self, message: Message) -> None:
        self.bridge.send(packet(protocol.REPLY, self.number, message.address, *flatten(message.args)))

    def error(self, text: str) -> None:
        self.bridge.send(packet(protocol.ERROR, self.number, text))


class Bridges:
    """The service's end of the bridges. `receive` takes a message and the score's second when it was sent."""

    def __init__(
        self,
        patches: Patches,
        name: str,
        access: Access,
        console: Console,
        receive: Callable[[Message, Origin, float], None],
    ) -> None:
        self._patches, self._access = patches, access
        self._console, self._receive = console, receive
        self._origins: dict[Peer, dict[int, Origin]] = {}
        self._name, self._is_open = name, False

    def open(self) -> None:
        """Welcome the bridges. They wait until the score's clock runs, since they set theirs by it."""
        self._is_open = True
        for bridge in list(self._origins):
            self._welcome(bridge)

    def take(self, bridge: Peer, message: Message) -> None:
        origins = self._origins.get(bridge, {})
        match message.address, message.args:
            case protocol.ATTACH, [version, *_] if version != protocol.VERSION:
                bridge.refuse(mismatch(version, protocol.VERSION), "a patch")
            case protocol.ATTACH, [_] if not self._access.may_command(bridge.host):
                bridge.refuse(f"the service was not started with --allow {bridge.host}", "a patch")
            case protocol.ATTACH, [_] if bridge not in self._origins:
                self._origins[bridge] = {}
                bridge.admit()
                bridge.stream.largest = protocol.LARGEST_FROM_BRIDGE
                self._welcome(bridge)
            case protocol.OBJECT, [int(number), str(name), str(folder)] if bridge in self._origins:
                origin, outlet = origins.get(number, bridge.origin), _BridgeObject(bridge, number)
                origins[number] = self._patches.enter(origin, name, folder, outlet)
            case protocol.LEAVE, [int(number)] if number in origins:
                self._patches.leave(origins.pop(number))
            case protocol.SEND, [int(number), float(sent), str(address), *args] if number in origins:
                try:
                    path, to = split_address(address)
                except ValueError as error:
                    _BridgeObject(bridge, number).error(str(error))
                else:
                    self._receive(Message(path, tuple(args), to), origins[number], sent)
            case _:
                bridge.refuse(f"it sent a faulty {message.address}", "a patch")

    def lose(self, bridge: Peer) -> None:
        if bridge in self._origins:
            for origin in self._origins.pop(bridge).values():
                self._patches.leave(origin)
            self._console.say(f"The patch at {bridge.host} left; the score plays on.")

    def _welcome(self, bridge: Peer) -> None:
        if self._is_open:
            self._console.say(f"A patch joined from {bridge.host}.")
            bridge.send(packet(protocol.ATTACHED, self._name, self._patches.run_id))


class _VanillaObject(NamedTuple):
    port: socket.socket  # Pd hears only from the port that it sends to
    address: Destination
    defer: Defer

    def cue(self, instant: Fraction, message: Message) -> None:
        """Send the cue at its instant, since Pd's own objects ignore time tags."""
        self.defer(instant, partial(self.reply, message))

    def reply(self, message: Message) -> None:
        self.send(protocol.VANILLA_OUT, message.address, *message.args)

    def error(self, text: str) -> None:
        """Send the text as separate words, since Pd prints a backslash before each blank in a symbol."""
        self.send(protocol.VANILLA_ERROR, *text.split())

    def send(self, address: str, *args: Argument) -> None:
        packet = encode(Message(address, args))
        longest = max(len(str(atom).encode()) for atom in [address, *flatten(args)])
        if len(packet) > _LARGEST_PACKET or longest > _LONGEST_SYMBOL:
            self.error(f"a message of {len(packet)} bytes is too long for [pyscore.vanilla]")
            return
        with suppress(OSError):
            self.port.sendto(packet, self.address)


class VanillaPatches:
    """The service's end of [pyscore.vanilla]. An object says hello twice a second, or else is forgotten."""

    def __init__(self, port: socket.socket, patches: Patches, defer: Defer) -> None:
        self._port, self._patches, self._defer = port, patches, defer
        self._heard: dict[Destination, tuple[Origin, float]] = {}

    def take(self, message: Message, origin: Origin, port: int) -> tuple[Message, Origin] | None:
        """Returns the message that the score is to run, if any, with its origin."""
        sender = _VanillaObject(self._port, Destination(origin.host, port), self._defer)
        origin, _ = self._heard.get(sender.address, (origin, 0))
        try:
            if message.address == protocol.VANILLA_SEND:
                return read_words(flatten(message.args)), origin
            self._greet(sender, origin, message.args)
        except ValueError as error:
            sender.error(str(error))
        return None

    def drop_silent(self) -> None:
        for address, (origin, heard_at) in list(self._heard.items()):
            if time.monotonic() - heard_at > SILENCE_SECONDS:
                self._patches.leave(origin)
                del self._heard[address]

    def _greet(self, sender: _VanillaObject, origin: Origin, args: Sequence[Argument]) -> None:
        if len(args) != 2 or not PATCH_NAME.fullmatch(name := str(args[0])):
            raise ValueError(PATCH_NAME_RULE)
        if sender.address not in self._heard and len(self._heard) >= _MOST_OBJECTS:
            raise ValueError(f"the service has {_MOST_OBJECTS} vanilla objects already")
        origin = self._patches.enter(origin, name, str(args[1]), sender)
        self._heard[sender.address] = origin, time.monotonic()
        sender.send(protocol.VANILLA_WELCOME, self._patches.run_id)
