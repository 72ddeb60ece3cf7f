"""The service's end of the bridges that Pd and Max run. Each carries the objects of its patches."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from pyscore.net import patch_protocol as protocol
from pyscore.net.access import Access
from pyscore.net.display_protocol import mismatch, packet
from pyscore.scene import Origin
from pyscore.script import Message, flatten, split_address
from pyscore.service.console import Console
from pyscore.service.patches import Patches
from pyscore.service.peers import Peer, Peers


class _Object(NamedTuple):
    peers: Peers
    bridge: Peer
    number: int

    def cue(self, instant: Fraction, message: Message) -> None:
        """At once, which is ahead of its instant by the latency."""
        atoms = flatten(message.args)
        self.peers.send(
            self.bridge, packet(protocol.CUE, self.number, float(instant), message.address, *atoms)
        )

    def reply(self, message: Message) -> None:
        self.peers.send(
            self.bridge, packet(protocol.REPLY, self.number, message.address, *flatten(message.args))
        )

    def error(self, text: str) -> None:
        self.peers.send(self.bridge, packet(protocol.ERROR, self.number, text))


class Bridges:
    """`receive` takes a message with the second, on the score's clock, at which it was sent."""

    def __init__(
        self,
        peers: Peers,
        patches: Patches,
        access: Access,
        console: Console,
        receive: Callable[[Message, Origin, float], None],
    ) -> None:
        self._peers, self._patches, self._access = peers, patches, access
        self._console, self._receive = console, receive
        self._origins: dict[Peer, dict[int, Origin]] = {}
        self._name: str | None = None
        peers.roles[protocol.ATTACH] = self

    def open(self, name: str) -> None:
        """Bridges are kept waiting until time runs, since they set their clocks by it."""
        self._name = name
        for bridge in list(self._origins):
            self._welcome(bridge)

    def take(self, bridge: Peer, message: Message) -> None:
        origins = self._origins.get(bridge, {})
        match message.address, message.args:
            case protocol.ATTACH, [version, *_] if version != protocol.VERSION:
                self._refuse(bridge, mismatch(version, protocol.VERSION))
            case protocol.ATTACH, [_] if not self._access.may_command(bridge.host):
                self._refuse(bridge, f"the service was not started with --allow {bridge.host}")
            case protocol.ATTACH, [_] if bridge not in self._origins:
                self._origins[bridge] = {}
                bridge.admit()
                bridge.stream.largest = protocol.LARGEST_FROM_BRIDGE
                self._welcome(bridge)
            case protocol.OBJECT, [int(number), str(name), str(folder)] if bridge in self._origins:
                origin, outlet = origins.get(number, bridge.origin), _Object(self._peers, bridge, number)
                origins[number] = self._patches.enter(origin, name, folder, outlet)
            case protocol.LEAVE, [int(number)] if number in origins:
                self._patches.leave(origins.pop(number))
            case protocol.SEND, [int(number), float(sent), str(address), *args] if number in origins:
                try:
                    path, to = split_address(address)
                except ValueError as error:
                    _Object(self._peers, bridge, number).error(str(error))
                else:
                    self._receive(Message(path, tuple(args), to), origins[number], sent)
            case _:
                self._refuse(bridge, f"it sent a faulty {message.address}")

    def lose(self, bridge: Peer) -> None:
        if bridge in self._origins:
            for origin in self._origins.pop(bridge).values():
                self._patches.leave(origin)
            self._console.say(f"The patch at {bridge.host} left; the score plays on.")

    def _welcome(self, bridge: Peer) -> None:
        if self._name is not None:
            self._console.say(f"A patch joined from {bridge.host}.")
            self._peers.send(bridge, packet(protocol.ATTACHED, self._name, self._patches.run))

    def _refuse(self, bridge: Peer, reason: str) -> None:
        self._peers.refuse(bridge, reason, "a patch")
