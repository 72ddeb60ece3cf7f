"""A thread that finds the service, joins it, and rejoins it. A slow frame never stops the heartbeat."""

import asyncio
import contextlib
import queue
import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.net.finder import Finder, Found
from pyscore.net.shared_clock import SharedClock
from pyscore.net.stream import Refused, Stream
from pyscore.script import Atom, Destination, Message
from pyscore.viewer.cache import DiskCache, Value
from pyscore.viewer.fetcher import Fetcher
from pyscore.viewer.moves import Moves, receive_or_moves

_LONGEST_UPTIME = 1e10  # seconds

NEEDS_KEY = "the service asks for a key; start the display with --key"
HAS_NO_KEY = "the service does not prove that it has the key, so it may be a stranger's"
_CONNECT_SECONDS = 0.9  # a fresh attempt is quicker than TCP's second try
_RETRY_SECONDS = 0.1
_REFUSED_SECONDS = 2.0
_QUERY_SECONDS = 1.0
_MOST_UNREAD = 20_000


class Identity(NamedTuple):
    name: str
    key: str
    token: str


class Welcome(NamedTuple):
    service: str
    run: str  # changes each time that the service starts
    name: str  # this display's name, numbered if another display has the same
    may_command: int
    ticket: str


async def _greet(stream: Stream, identity: Identity) -> Welcome:
    ours, expected = keys.nonce(), ""
    stream.send(protocol.JOIN, protocol.VERSION, identity.name, identity.token, ours)
    match answer := await stream.receive():
        case [Message(protocol.CHALLENGE, [str(salt), str(theirs)])]:
            if not identity.key:
                raise Refused(NEEDS_KEY)
            secret = await asyncio.to_thread(keys.stretched, identity.key, salt)
            expected = keys.proof(secret, "service", ours, theirs)
            stream.send(protocol.PROOF, keys.proof(secret, "display", ours, theirs))
            answer = await stream.receive()
    match answer:
        case [
            Message(
                protocol.WELCOME,
                [protocol.VERSION, str(service), str(run), str(name), int(rights), str(ticket), str(proof)],
            )
        ]:
            if identity.key and not stream.is_local and not (expected and keys.agree(proof, expected)):
                raise Refused(HAS_NO_KEY)
            return Welcome(service, run, name, rights, ticket)
        case [Message(protocol.WELCOME, [version, *_])] if version != protocol.VERSION:
            raise Refused(protocol.mismatch(protocol.VERSION, version))
    raise Refused(protocol.NOT_A_SERVICE)


async def _listen(
    stream: Stream, clock: SharedClock, deliver: Callable[[list[Message] | Moves], None]
) -> None:
    """Delivers packets until the link fails. The first ones are held back until the clock is known."""
    probing = asyncio.create_task(_keep_probing(stream, clock))
    early: list[list[Message] | Moves] = []
    answered = -_LONGEST_UPTIME
    try:
        while True:
            match messages := await receive_or_moves(stream):
                case [Message(protocol.TIME, [float(sent), float(steady), float(zero)])]:
                    if answered < sent <= stream.arrival and abs(steady) + abs(zero) < _LONGEST_UPTIME:
                        clock.add_probe(answered := sent, steady, zero, stream.arrival)
                case _:
                    early.append(messages)
            while clock.is_known and early:
                deliver(early.pop(0))
    finally:
        probing.cancel()


async def _keep_probing(stream: Stream, clock: SharedClock) -> None:
    """Probes of the clock also serve as the heartbeat."""
    while True:
        stream.send(protocol.PROBE, time.perf_counter())
        await asyncio.sleep(clock.probe_seconds)


class Joined(NamedTuple):
    found: Found
    welcome: Welcome
    clock: SharedClock


class Lost(NamedTuple):
    refusal: str


class Fetched(NamedTuple):
    content: protocol.Content
    value: Value


LinkEvent = Joined | Lost | Fetched | Moves | list[Message]


class Link:
    """Puts its events in `inbox`, and calls `wake` from its own thread when an event brings new content."""

    def __init__(
        self, identity: Identity, address: Destination | None, cache: DiskCache, wake: Callable[[], None]
    ) -> None:
        self.inbox: queue.SimpleQueue[LinkEvent] = queue.SimpleQueue()
        self.services_found: list[Found] = []
        self.zeroconf_error = ""
        self.keeps_browsing = False  # True while a menu lists the services
        self._identity, self._wake = identity, wake
        self._fetcher = Fetcher(cache, self._deliver_content)
        self._target = Found(str(address), address) if address else None
        self._has_fixed_address = bool(address)
        self._wanted_name, self._is_guess = "", False
        self._stream: Stream | None = None
        self._run, self._clock = "", SharedClock()
        self._loop, self._closing = asyncio.new_event_loop(), asyncio.Event()
        self._joining = self._loop.create_task(self._keep_joined())
        self._browsing = None if address else self._loop.create_task(self._keep_browsing())
        self._thread = threading.Thread(target=self._run_until_closed, daemon=True)
        self._thread.start()

    def join(self, name: str, *, is_guess: bool) -> None:
        """Tries only the named service from now on, so that the display never strays into another piece.

        If the name is only a guess, any service that answers at the advertised address is accepted.
        """
        self._loop.call_soon_threadsafe(self._change_to, name, is_guess)

    def send(self, address: str, *args: Atom) -> None:
        if stream := self._stream:
            self._loop.call_soon_threadsafe(stream.send, address, *args)

    def want(self, contents: Sequence[protocol.Content]) -> None:
        self._loop.call_soon_threadsafe(self._fetcher.want, contents)

    def close(self) -> None:
        self._wake = lambda: None
        self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join()

    def _run_until_closed(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._closing.wait())

    def _change_to(self, name: str, is_guess: bool) -> None:
        if name != self._wanted_name:
            self._wanted_name, self._is_guess, self._target = name, is_guess, None
            self._joining.cancel()
            self._joining = self._loop.create_task(self._keep_joined())

    async def _keep_browsing(self) -> None:
        finder, asked_at = Finder(), time.monotonic()
        while True:
            if self.keeps_browsing or not self._stream:
                if time.monotonic() > asked_at + _QUERY_SECONDS:
                    asked_at = time.monotonic()
                    finder.ask_again()
                try:
                    self.services_found = await finder.look("" if self.keeps_browsing else self._wanted_name)
                    self.zeroconf_error = ""
                except OSError as error:
                    self.zeroconf_error = f"zeroconf does not start ({error}); use --connect"
                    await asyncio.sleep(_REFUSED_SECONDS)
            await asyncio.sleep(2 * _RETRY_SECONDS)

    async def _keep_joined(self) -> None:
        while True:
            refusal = ""
            self._target = next(
                (each for each in self.services_found if each.name == self._wanted_name), self._target
            )
            if self._target:
                try:
                    with contextlib.suppress(OSError, UnicodeError):
                        await self._run_session(self._target)
                except Refused as reason:
                    refusal = str(reason)
                except Exception as fault:  # a bug of ours must not end the attempts to join
                    refusal = f"internal error {fault!r}"
                finally:
                    self._stream = self._fetcher.source = None
                    self.inbox.put(Lost(refusal))
            await asyncio.sleep(_REFUSED_SECONDS if refusal else _RETRY_SECONDS)

    async def _run_session(self, found: Found) -> None:
        async with Stream.opened(found.address, _CONNECT_SECONDS) as stream:
            stream.patience = protocol.HEARTBEAT_SECONDS
            welcome = await _greet(stream, self._identity)
            if not self._has_fixed_address and not found.may_be(welcome.service):
                if not self._is_guess:  # a dead service's advertisement may point to the port of a live one
                    raise Refused(f"{welcome.service} has taken the place of {found.name}")
                found = self._target = found._replace(name=welcome.service)
                self._wanted_name = found.name
            self._is_guess = False
            if welcome.run != self._run:
                self._run, self._clock = welcome.run, SharedClock()
            self._stream, self._fetcher.source = stream, (found.address, welcome.ticket)
            self.inbox.put(Joined(found, welcome, self._clock))
            await _listen(stream, self._clock, self._deliver)

    def _deliver(self, messages: list[Message] | Moves) -> None:
        if self.inbox.qsize() > _MOST_UNREAD:
            raise ConnectionResetError  # the window has hung, and will need a snapshot
        self.inbox.put(messages)
        if not isinstance(messages, Moves) and any(
            each.address in (protocol.TEXT, protocol.FILE) or each.args[:1] == ("sheets",)
            for each in messages
        ):
            self._wake()

    def _deliver_content(self, content: protocol.Content, value: Value) -> None:
        self.inbox.put(Fetched(content, value))
        self._wake()
