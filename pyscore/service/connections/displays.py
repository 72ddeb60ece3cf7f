"""The displays that have joined: their handshake, their seats in the roster, their orders and their input."""

import itertools
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from pyscore.features.ensemble.roster import (
    BEHIND,
    GONE,
    LONGEST_LABEL,
    MOST_SEATS,
    PRESENT,
    Seat,
    is_label,
    roster_of,
)
from pyscore.features.timelines.timeline import timelines_of
from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.net.access import Access, is_loopback
from pyscore.scene import KEY_EVENTS, POINTER_EVENTS, POINTER_LENGTHS, Origin, Score, Values
from pyscore.script import Argument, Message
from pyscore.service.connections.contents import ContentServer
from pyscore.service.connections.feeds import Feeds
from pyscore.service.connections.peers import Peer
from pyscore.service.console import Console, Throttle
from pyscore.service.files.messages import message_for_drop

WRONG_KEY = "its key is wrong"

MOST_DISPLAYS = 200
_ROSTER_SECONDS = 0.25

_KEY = re.compile(r".|[A-Za-z0-9]{2,20}")  # a key becomes `$1`, so it must not be able to hold a message
_TIMELINE_INPUTS = ("trigger", "key")
_TIMELINE_COMMANDS = ("start", "pause", "resume", "stop", "view", "drag", "drop", "undo", "redo", "save")


class Greeting(NamedTuple):
    version: int
    name: str
    token: str = ""  # stays the same when this display reconnects
    proof: str = ""  # the service's proof that it knows the key, if it asked for the key


class Handshake:
    """Checks a new display's version and name, and its key if the service has one."""

    def __init__(self, key: str, salt: str) -> None:
        self._salt = salt
        self._secret = keys.stretched(key, salt) if key else None
        # Each greeting, with the proof that is expected.
        self._challenged: dict[Peer, tuple[Greeting, str]] = {}

    def answer(self, peer: Peer, message: Message) -> Greeting | None:
        """Take the next message of a display's handshake. Returns its greeting once the display may join."""
        secret = None if is_loopback(peer.host) else self._secret
        greeting, expected = self._challenged.pop(peer, (None, ""))
        match message.address, message.args:
            case protocol.PROOF, [str(proof)] if greeting and keys.agree(proof, expected):
                return greeting
            case _ if greeting:
                reason = WRONG_KEY
            case protocol.JOIN, [protocol.VERSION, str(name), str(token), str(theirs)] if (
                is_label(name) and token
            ):
                if not secret:
                    return Greeting(protocol.VERSION, name, token)
                ours = keys.nonce()
                proof = keys.proof(secret, "service", theirs, ours)
                greeting = Greeting(protocol.VERSION, name, token, proof)
                self._challenged[peer] = greeting, keys.proof(secret, "display", theirs, ours)
                peer.send(protocol.packet(protocol.CHALLENGE, self._salt, ours))
                return None
            case protocol.JOIN, [protocol.FIRST_VERSION] if not secret:
                return Greeting(protocol.FIRST_VERSION, peer.host)
            case protocol.JOIN, [protocol.FIRST_VERSION]:
                reason = f"protocol 1 has no key, so {protocol.mismatch(1, protocol.VERSION)}"
            case protocol.JOIN, [version, *_] if version != protocol.VERSION:
                reason = protocol.mismatch(version, protocol.VERSION)
            case _:
                reason = f"it must first send {protocol.JOIN} {protocol.VERSION} NAME TOKEN NONCE"
        peer.refuse(reason)
        return None

    def forget(self, peer: Peer) -> None:
        self._challenged.pop(peer, None)


@dataclass
class _Display:
    seat: Seat
    token: str
    ticket: str = ""
    inputs: Throttle = field(default_factory=lambda: Throttle(burst=5000, per_second=2000))


class Displays:
    def __init__(
        self,
        score: Score,
        feeds: Feeds,
        content_server: ContentServer,
        name: str,
        access: Access,
        console: Console,
        receive: Callable[[Message, Origin], None],
    ) -> None:
        self._score, self._name, self._access = score, name, access
        self._console, self._receive = console, receive
        self._feeds, self._content_server, self._run_id = feeds, content_server, keys.nonce()
        self._handshake = Handshake(access.key, self._run_id)
        self._joined: dict[Peer, _Display] = {}
        self._conductors: set[Peer] = set()
        self._next_roster = 0.0

    @property
    def any_showing(self) -> bool:
        """Whether a display has sent its first report, which it does once it has the score and the clock."""
        return any(display.seat.round_trip for display in self._joined.values())

    def take(self, peer: Peer, message: Message) -> None:
        if not (display := self._joined.get(peer)):
            if greeting := self._handshake.answer(peer, message):
                self._admit(peer, greeting)
            return
        match message.address, message.args:
            case protocol.REPORT, [
                str(part),
                str(scene),
                float(offset),
                int(dark),
                float(trip),
                float(error),
            ] if not part or is_label(part):
                seat, done = display.seat, {"part": part, "scene": scene, "offset": offset, "dark": dark}
                seat.part, seat.offset, seat.round_trip, seat.clock_error = part, offset, trip, error
                seat.orders = {what: value for what, value in seat.orders.items() if done[what] != value}
                seat.state = BEHIND if self._feeds.is_behind(peer) else PRESENT
                _encoded_row(seat.row)  # fills the cache, so that a roster is never encoded all at once
            case protocol.WATCH_ROSTER, [int(wanted)] if self._access.may_command(peer.host):
                (self._conductors.add if wanted else self._conductors.discard)(peer)
            case _:
                self._take_input(peer, display, message)

    def lose(self, peer: Peer) -> None:
        self._handshake.forget(peer)
        if display := self._joined.pop(peer, None):
            display.seat.state, display.seat.tell = GONE, None
            self._conductors.discard(peer)
            self._content_server.revoke(display.ticket)
            self._feeds.remove(peer)
            self._console.say(f"The display {display.seat.name} at {peer.host} left; the score plays on.")

    def housekeeping(self) -> None:
        self._content_server.store.expire()
        if self._conductors and time.monotonic() >= self._next_roster:
            self._next_roster = time.monotonic() + _ROSTER_SECONDS
            rows = (_encoded_row(seat.row) for seat in roster_of(self._score).seats.values())
            packet = protocol.bundle(protocol.packet(protocol.ROSTER), rows)
            for conductor in [each for each in self._conductors if not each.is_congested]:
                conductor.post(packet)

    def _take_input(self, peer: Peer, display: _Display, sent: Message) -> None:
        if not display.inputs.admits():
            self._console.complain(f"the display at {peer.host} sends too fast, and some of it is ignored")
            return
        may_command = self._access.may_command(peer.host)
        try:
            if message := message_for(sent, self._score, display.seat.part, may_command=may_command):
                self._receive(message, peer.origin)
        except Forbidden:
            self._console.complain(f"the display at {peer.host} may not send {sent.address}")

    def _admit(self, peer: Peer, greeting: Greeting) -> None:
        if peer.has_hung_up:  # the display gave up while the score was loading
            peer.drop()
            return
        same = [each for each, display in self._joined.items() if "" != greeting.token == display.token]
        for former in same:
            former.drop()  # the display has reconnected before the service noticed its loss
        if len(self._joined) >= MOST_DISPLAYS:
            peer.refuse(f"the service has {MOST_DISPLAYS} displays already")
            return
        seat = self._free_seat(greeting.name)
        seat.state, seat.host, seat.tell = PRESENT, peer.host, lambda *_: None
        display = self._joined[peer] = _Display(seat, greeting.token)
        self._console.say(f"A display joined from {peer.host}, as {seat.name}.")
        self._feeds.add(peer, greeting.version)
        if greeting.version == protocol.FIRST_VERSION:
            peer.admit()
            peer.send(protocol.packet(protocol.WELCOME, greeting.version))
            return
        peer.admit(protocol.LARGEST_FROM_SERVICE)
        peer.timeout = protocol.HEARTBEAT_SECONDS
        seat.tell = lambda *order: peer.post(protocol.packet(protocol.ORDER, *order))
        display.ticket = self._content_server.issue_ticket(peer)
        may_command = int(self._access.may_command(peer.host))
        facts = self._name, self._run_id, seat.name, may_command, display.ticket
        peer.send(protocol.packet(protocol.WELCOME, greeting.version, *facts, greeting.proof))
        for what, value in seat.orders.items():
            seat.tell(what, value)

    def _free_seat(self, name: str) -> Seat:
        numbered = (f"{name[: LONGEST_LABEL - 4]}-{number}" for number in itertools.count(2))
        seats = map(roster_of(self._score).seat, itertools.chain([name], numbered))
        return next(seat for seat in seats if not seat.tell)


@lru_cache(maxsize=4 * MOST_SEATS)
def _encoded_row(row: Values) -> bytes:
    return protocol.packet(protocol.SEAT, *row)


class Forbidden(Exception):
    """The display has sent an input that it may not send."""


def message_for(sent: Message, score: Score, part: str, *, may_command: bool) -> Message | None:
    """The score's message for a display's input, or None if its object has gone. Raises `Forbidden`."""
    match sent.address, sent.args:
        case protocol.MOUSE, [str(address), str(event), *pointer] if event in POINTER_EVENTS:
            is_valid = len(pointer) in POINTER_LENGTHS and address != "/ITL" and score.find(address)
            return Message(address, ("event", event, *pointer)) if is_valid else None
        case protocol.TURN, [str(address), 1 | -1 as step]:
            return Message(address, ("turn", step, part)) if _is_scene(score, address) else None
        case protocol.KEY, [str(address), str(event), str(key)] if event in KEY_EVENTS and _KEY.fullmatch(
            key
        ):
            return Message(address, (event, key)) if _is_scene(score, address) else None
        case protocol.TIMELINE, [str(address), str(method), *args] if _allows(method, args, may_command):
            return Message(address, (method, *args)) if score.find(address) in timelines_of(score) else None
        case protocol.DROP, [str(scene), str(path)] if may_command:
            return message_for_drop(scene, path)
        case protocol.CONDUCT, args if may_command:
            return Message("/ITL", ("display", *args))
    raise Forbidden


def _is_scene(score: Score, address: str) -> bool:
    scene = score.find(address)
    return bool(scene and scene.parent is score.root)


def _allows(method: str, args: Sequence[Argument], may_command: bool) -> bool:
    """Any display may perform. Conducting and editing need the right to command. `save` takes no path."""
    is_command = method in _TIMELINE_COMMANDS and not (method == "save" and args)
    return method in _TIMELINE_INPUTS or (is_command and may_command)
