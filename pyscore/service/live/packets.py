"""Reads the OSC packets that come to the service's UDP ports, and gives their messages to the score."""

import heapq
import socket
import time
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from pathlib import Path

from pyscore.features.scripting.javascript import javascript_of
from pyscore.net import calls, patch_protocol
from pyscore.net.access import Access, is_loopback
from pyscore.net.osc import MalformedPacket, decode, decode_message
from pyscore.scene import LOOPBACK, Origin, Problem, Score
from pyscore.script import Message
from pyscore.service.clock import whole_microseconds
from pyscore.service.connections.patches import VanillaPatches
from pyscore.service.connections.ports import seconds_since_arrival
from pyscore.service.console import Console, Throttle
from pyscore.service.live.inputs import Inputs
from pyscore.service.live.long_scripts import InputQueue
from pyscore.service.live.loop import TURN_SECONDS, ScoreDriver
from pyscore.service.live.outputs import LiveOutputs

_STAMP_SECONDS = 0.0003  # packets that are read within this time share one instant
_OLDEST_STAMP_SECONDS = 0.002
_VANILLA = (patch_protocol.VANILLA_HELLO, patch_protocol.VANILLA_SEND)

_Sender = tuple[str, int]

MOST_MESSAGES = 100_000
MOST_BYTES = 32 << 20
FAR_SECONDS = 60
_ALL_SENDERS = 1.5  # all senders together may have this many times the limits of one


class Packets:
    def __init__(
        self,
        port: int,
        score_folder: Path,
        vanilla: VanillaPatches,
        access: Access,
        score: Score,
        inputs: Inputs,
        queue: InputQueue,
        driver: ScoreDriver,
        outputs: LiveOutputs,
        console: Console,
    ) -> None:
        self._own, self._score_folder, self._vanilla = (LOOPBACK, port), score_folder, vanilla
        self._access, self._score, self._inputs, self._queue = access, score, inputs, queue
        self._driver, self._outputs, self._console = driver, outputs, console
        self._future, self._clock_warnings = FutureBundles(), Throttle(burst=1, per_second=1 / 60)
        self._origin = lru_cache(maxsize=256)(self._origin_of)
        self._stamp_until = 0.0

    def read(self, listener: socket.socket, _: int) -> None:
        queue, receive, clock = self._queue, listener.recvfrom, time.perf_counter
        deadline, is_first = clock() + TURN_SECONDS, True
        while (now := clock()) < deadline:
            try:
                packet, sender = receive(65536)
            except OSError:
                return
            if queue.is_blocked:
                queue.put(partial(self._take_queued, packet, sender))
                continue
            if is_first or now > self._stamp_until:
                self._stamp(seconds_since_arrival(listener) if is_first else 0.0)
                is_first = False
            self._take(packet, sender)

    def _stamp(self, age: float) -> None:
        self._driver.catch_up(-min(age, _OLDEST_STAMP_SECONDS))
        self._driver.send_due_cues()
        self._stamp_until = time.perf_counter() + _STAMP_SECONDS

    def _take_queued(self, packet: bytes, sender: _Sender) -> None:
        if time.perf_counter() > self._stamp_until:
            self._stamp(0.0)
        self._take(packet, sender)

    def _take(self, packet: bytes, sender: _Sender) -> None:
        score = self._score
        # A cue from the service to itself is confined if another machine or JavaScript may have written it.
        distrusts_relayed = bool(self._access.allowed or javascript_of(score).has_run)
        origin = self._origin(sender, sender[1] == self._outputs.sender.port, distrusts_relayed)
        if isinstance(origin, str):
            self._console.complain(origin)
            return
        try:
            if packet.startswith(b"/ITL"):
                message = decode_message(packet)
                score.settings.received += 1
                self._inputs.run(message, origin)
            else:
                self._take_other(packet, origin)
        except MalformedPacket as error:
            self._refuse(origin, error)

    def _refuse(self, origin: Origin, error: MalformedPacket) -> None:
        self._score.report(Problem(f"malformed packet from {origin.host}: {error}"), origin)

    def _origin_of(self, sender: _Sender, is_relayed: bool, distrusts_relayed: bool) -> Origin | str:
        """The sender's origin, or the reason why its packets are ignored."""
        host, port = sender
        if sender == self._own:
            return "ignored a message that the service forwarded to itself"
        if not self._access.may_command(host):
            return f"ignored a message from {host}, which --allow does not list"
        confined, folder = (is_relayed and distrusts_relayed) or not is_loopback(host), self._score_folder
        return Origin(host, confined, score_folder=folder if is_relayed else None, source_port=port)

    def _take_other(self, packet: bytes, origin: Origin) -> None:
        """Take a packet that is no plain `/ITL` message: a bundle, an alias, or a message of a patch."""
        faults: list[MalformedPacket] = []
        contents, to_score_time = decode(packet, faults.append), self._driver.clock.now() - time.time()
        if contents and (number := calls.number_of(contents[0].message)) is not None:
            origin, contents = replace(origin, caller=(origin.source_port, number)), contents[1:]
        for fault in faults:
            self._refuse(origin, fault)
        self._score.settings.received += len(contents)
        if (last := max((due or 0.0 for _, due in contents), default=0.0)) and not self._has_room(
            whole_microseconds(last + to_score_time), len(contents), len(packet), origin
        ):
            return
        timed = replace(origin, is_timed=True) if last else origin
        for message, due in contents:
            instant = whole_microseconds(due + to_score_time) if due else None
            self._run(message, timed if instant and instant > self._score.now else origin, instant)
        if origin.caller:
            self._outputs.answer(origin, calls.DONE)

    def _run(self, message: Message, origin: Origin, instant: Fraction | None) -> None:
        if message.address not in _VANILLA:
            self._inputs.run(message, origin, instant)
        elif taken := self._vanilla.take(message, origin, origin.source_port):
            self._inputs.run(*taken, instant)

    def _has_room(self, due: Fraction, messages: int, size: int, origin: Origin) -> bool:
        now, sender = self._score.now, (origin.host, origin.source_port)
        if due - now > FAR_SECONDS and self._clock_warnings.admits():
            ahead = f"{float(due - now):,.0f} s"
            cause = f"a bundle from {origin.host} is due in {ahead}; is the sender's clock right?"
            self._score.report(Problem(cause, is_warning=True), origin)
        if due <= now or self._future.admits(now, due, messages, size, sender):
            return True
        limits = f"{MOST_MESSAGES:,} messages or {MOST_BYTES >> 20} MB"
        self._score.report(
            Problem(f"a bundle from {origin.host} is dropped: {limits} are waiting for their time"), origin
        )
        return False


class FutureBundles:
    """Limits the bundles that wait for their time tags, so that a sender with a wrong clock harms no other.

    Far bundles are counted apart from near ones, since a sender may use a new port for each bundle.
    """

    def __init__(self) -> None:
        self._waiting: list[tuple[Fraction, bool, _Sender, int, int]] = []
        self._messages: Counter[tuple[bool, _Sender | None]] = Counter()  # None stands for all senders
        self._bytes: Counter[tuple[bool, _Sender | None]] = Counter()

    def admits(
        self, now: Fraction, due: Fraction, messages: int, size: int, sender: _Sender = ("", 0)
    ) -> bool:
        """Whether the bundle has room. An admitted bundle is counted until it is `due`."""
        while self._waiting and self._waiting[0][0] <= now:
            _, was_far, former, gone, freed = heapq.heappop(self._waiting)
            self._count(was_far, former, -gone, -freed)
        is_far = due - now > FAR_SECONDS
        for key, shares in (((is_far, sender), 1), ((is_far, None), _ALL_SENDERS)):
            messages_then, bytes_then = self._messages[key] + messages, self._bytes[key] + size
            if messages_then > MOST_MESSAGES * shares or bytes_then > MOST_BYTES * shares:
                return False
        heapq.heappush(self._waiting, (due, is_far, sender, messages, size))
        self._count(is_far, sender, messages, size)
        return True

    def _count(self, is_far: bool, sender: _Sender, messages: int, size: int) -> None:
        for key in ((is_far, sender), (is_far, None)):
            self._messages[key] += messages
            self._bytes[key] += size
            if not self._messages[key]:
                del self._messages[key], self._bytes[key]
