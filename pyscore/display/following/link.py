"""A thread that finds the service, joins it, and joins it again. A slow frame never stops its heartbeat."""

import asyncio
import contextlib
import queue
import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pyscore.display.following.cache import Cache, Value
from pyscore.display.following.fetcher import Fetcher
from pyscore.display.following.moves import Moves
from pyscore.display.following.session import Identity, Welcome, greet, listen
from pyscore.net import display_protocol as protocol
from pyscore.net.finder import Finder, Found
from pyscore.net.shared_clock import SharedClock
from pyscore.net.stream import Refused, Stream
from pyscore.script import Atom, Destination, Message

_CONNECT_SECONDS = 0.9  # a fresh attempt is quicker than TCP's second try
_RETRY_SECONDS = 0.1
_REFUSED_SECONDS = 2.0
_ASK_SECONDS = 1.0
_MOST_UNREAD = 20_000


class Joined(NamedTuple):
    found: Found
    welcome: Welcome
    clock: SharedClock


class Lost(NamedTuple):
    refusal: str


class Fetched(NamedTuple):
    content: protocol.Content
    value: Value


News = Joined | Lost | Fetched | Moves | list[Message]


class Link:
    """What it learns comes out of `inbox`. `wake` is called, on its thread, if that should not wait."""

    def __init__(
        self, identity: Identity, address: Destination | None, cache: Cache, wake: Callable[[], None]
    ) -> None:
        self.inbox: queue.SimpleQueue[News] = queue.SimpleQueue()
        self.in_sight: list[Found] = []
        self.trouble = ""  # of zeroconf
        self.keeps_looking = False  # although it has joined
        self._identity, self._wake = identity, wake
        self._fetcher = Fetcher(cache, self._hand_over)
        self._target = Found(str(address), address) if address else None
        self._is_fixed = bool(address)
        self._wanted, self._is_guess = "", False
        self._stream: Stream | None = None
        self._run, self._clock = "", SharedClock()
        self._loop, self._closing = asyncio.new_event_loop(), asyncio.Event()
        self._joining = self._loop.create_task(self._keep_joined())
        self._looking = None if address else self._loop.create_task(self._keep_looking())
        self._thread = threading.Thread(target=self._run_until_closed, daemon=True)
        self._thread.start()

    def join(self, name: str, *, is_guess: bool) -> None:
        """Only that service is tried from now on, so as not to wander into another piece."""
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
        if name != self._wanted:
            self._wanted, self._is_guess, self._target = name, is_guess, None
            self._joining.cancel()
            self._joining = self._loop.create_task(self._keep_joined())

    async def _keep_looking(self) -> None:
        finder, asked_at = Finder(), time.monotonic()
        while True:
            if self.keeps_looking or not self._stream:
                if time.monotonic() > asked_at + _ASK_SECONDS:
                    asked_at = time.monotonic()
                    finder.ask_again()
                try:
                    self.in_sight = await finder.look("" if self.keeps_looking else self._wanted)
                    self.trouble = ""
                except OSError as error:
                    self.trouble = f"zeroconf does not start ({error}); use --connect"
                    await asyncio.sleep(_REFUSED_SECONDS)
            await asyncio.sleep(2 * _RETRY_SECONDS)

    async def _keep_joined(self) -> None:
        while True:
            refusal = ""
            self._target = next((each for each in self.in_sight if each.name == self._wanted), self._target)
            if self._target:
                try:
                    with contextlib.suppress(OSError, UnicodeError):
                        await self._converse(self._target)
                except Refused as reason:
                    refusal = str(reason)
                except Exception as fault:  # a fault of ours must not end the looking
                    refusal = f"internal error {fault!r}"
                finally:
                    self._stream = self._fetcher.source = None
                    self.inbox.put(Lost(refusal))
            await asyncio.sleep(_REFUSED_SECONDS if refusal else _RETRY_SECONDS)

    async def _converse(self, found: Found) -> None:
        async with Stream.opened(found.address, _CONNECT_SECONDS) as stream:
            stream.patience = protocol.HEARTBEAT_SECONDS
            welcome = await greet(stream, self._identity)
            if not self._is_fixed and not found.may_be(welcome.service):
                if not self._is_guess:  # a dead service's advertisement may point to the port of a live one
                    raise Refused(f"{welcome.service} has taken the place of {found.name}")
                found = self._target = found._replace(name=welcome.service)
                self._wanted = found.name
            self._is_guess = False
            if welcome.run != self._run:
                self._run, self._clock = welcome.run, SharedClock()
            self._stream, self._fetcher.source = stream, (found.address, welcome.ticket)
            self.inbox.put(Joined(found, welcome, self._clock))
            await listen(stream, self._clock, self._deliver)

    def _deliver(self, messages: list[Message] | Moves) -> None:
        if self.inbox.qsize() > _MOST_UNREAD:
            raise ConnectionResetError  # the window has hung, and will need a snapshot
        self.inbox.put(messages)
        if not isinstance(messages, Moves) and any(
            each.address in (protocol.TEXT, protocol.FILE) or each.args[:1] == ("sheets",)
            for each in messages
        ):
            self._wake()

    def _hand_over(self, content: protocol.Content, value: Value) -> None:
        self.inbox.put(Fetched(content, value))
        self._wake()
