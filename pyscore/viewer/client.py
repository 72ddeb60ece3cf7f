"""The viewer: all that a display knows of its service. It is used on the thread that draws."""

import contextlib
import math
import time
from collections.abc import Callable, Container, Mapping

from pyscore.features.ensemble.roster import SETTINGS
from pyscore.net import display_protocol as protocol
from pyscore.net.shared_clock import Reading
from pyscore.scene import Refusal, Values
from pyscore.scene.arguments import Args, expect, to_name
from pyscore.script import Argument, Atom, Destination, Message, flatten
from pyscore.viewer.cache import DiskCache
from pyscore.viewer.link import Fetched, Identity, Joined, Link, LinkEvent, Lost
from pyscore.viewer.moves import Moves
from pyscore.viewer.playback import Playback

_CHECKS: dict[str, Callable[[Args], Atom]] = {**SETTINGS, "service": lambda args: to_name(expect(args, 1)[0])}
_NUMBERS = ("offset", "dark")
FRAME_RATE = 60
_REPORT_SECONDS = 1.0
_FLASH_SECONDS = 3.0


class Settings:
    """Values that were `given`, as on the command line, overrule the `saved` ones of an earlier run.

    `save` is called with each value that the player picks or the conductor orders.
    """

    def __init__(
        self,
        given: Mapping[str, Atom],
        saved: Mapping[str, str] | None = None,
        save: Callable[[str, Atom], None] = lambda what, value: None,
    ) -> None:
        self._chosen, self._save = dict(given), save
        self._saved: dict[str, Atom] = {}
        for what, text in (saved or {}).items():
            with contextlib.suppress(KeyError, ValueError, Refusal):
                self._saved[what] = _CHECKS[what]([float(text) if what in _NUMBERS else text])

    @property
    def offset(self) -> float:
        """How many milliseconds late this screen shows a frame."""
        return float(self._chosen.get("offset", self._saved.get("offset", 0.0)))

    @property
    def dark(self) -> int:
        return int(self._chosen.get("dark", self._saved.get("dark", 0)))

    def choice(self, what: str, offered: Container[str]) -> str:
        """A saved choice may come from another piece, so it counts only if it is among those `offered`."""
        if what in self._chosen:
            return str(self._chosen[what])
        saved = str(self._saved.get(what, ""))
        return saved if saved and saved in offered else ""

    def is_decided(self, what: str, offered: Container[str]) -> bool:
        """True if there is no need to ask. An empty choice, of all scenes or of no part, counts too."""
        return what in self._chosen or self._saved.get(what) == "" or bool(self.choice(what, offered))

    def choose(self, what: str, value: Argument) -> None:
        """An unknown setting or a bad value is ignored, since it may come from the network."""
        with contextlib.suppress(KeyError, Refusal):
            self._chosen[what] = _CHECKS[what]([value])
            self._save(what, self._chosen[what])


def frame_end(instant: float) -> float:
    """Frames are counted on the score's clock, so that all displays change together."""
    return (math.floor(instant * FRAME_RATE) + 1) / FRAME_RATE


class Viewer:
    """Joins the service at `address`, or else the one that `link.join` names. Call `advance` at each frame.

    The link's thread calls `wake` when new pages or images should be shown before the next frame.
    """

    def __init__(
        self,
        identity: Identity,
        address: Destination | None,
        settings: Settings,
        cache: DiskCache,
        wake: Callable[[], None] = lambda: None,
    ) -> None:
        self.settings, self.playback = settings, Playback()
        self.joined: Joined | None = None  # the replica's service, even while the link is down
        self.is_live = False
        self.refusal = ""
        self.roster: list[Values] = []
        self.instant = 0.0  # the instant to draw
        self._joining: Joined | None = None
        self._flash_until = self._next_report = -math.inf
        self._reported: Values = ()
        self._wants_roster = False
        self.link = Link(identity, address, cache, wake)

    @property
    def part(self) -> str:
        return self.settings.choice("part", self.playback.replica.parts)

    @property
    def scene(self) -> str:
        return self.settings.choice("scene", self.playback.replica.scenes)

    @property
    def reading(self) -> Reading | None:
        return self.joined.clock.reading if self.joined else None

    @property
    def flash(self) -> str:
        """The display's name while the conductor flashes it, and otherwise an empty string."""
        return self.joined.welcome.name if self.joined and time.perf_counter() < self._flash_until else ""

    def now(self) -> float:
        """The score's instant when this screen will show a frame. The clock runs on if the link is down."""
        local = time.perf_counter()
        return (reading.instant(local) if (reading := self.reading) else local) + self.settings.offset / 1000

    def advance(self) -> bool:
        """Handles the link's events, and applies this frame's updates. True if the replica changed."""
        for _ in range(self.link.inbox.qsize()):
            self._handle(self.link.inbox.get())
        now = self.now()
        has_changed = self.playback.advance(frame_end(now))
        # An update may lie later in this frame, and its cursor must not be drawn before its start.
        self.instant = max(now, self.playback.instant)
        self._report()
        if self.playback.wants_changed:
            self.link.want(self.playback.wants(self.scene, self.part))
        return has_changed

    def send(self, address: str, *args: Atom) -> None:
        self.link.send(address, *args)

    def close(self) -> None:
        self.link.close()

    def watch_roster(self, is_wanted: bool) -> None:
        self._wants_roster = is_wanted
        if self.joined and self.joined.welcome.may_command:
            self.send(protocol.WATCH_ROSTER, int(is_wanted))

    def _handle(self, event: LinkEvent) -> None:
        match event:
            case Moves():
                self.playback.add_moves(event)
            case Joined():
                self._joining = event
            case Lost(refusal):
                self.is_live, self.refusal = False, refusal
            case Fetched(content, value):
                self.playback.take_content(content, value)
            case [Message(protocol.SNAPSHOT, [float(instant)]), *rest]:
                self.joined, self.is_live, self.refusal, self._reported = self._joining, True, "", ()
                self.playback.start(instant, rest)
                if self._wants_roster:
                    self.watch_roster(True)
            case [Message(protocol.UPDATE, [float(instant)]), *rest]:
                self.playback.add(instant, rest)
            case [Message(protocol.ORDER, ["flash", *_])]:
                self._flash_until = time.perf_counter() + _FLASH_SECONDS
            case [Message(protocol.ORDER, [str(what), value])]:
                self.settings.choose(what, value)
            case [Message(protocol.ROSTER, []), *seats]:
                self.roster = [tuple(flatten(seat.args)) for seat in seats]

    def _report(self) -> None:
        local, settings = time.perf_counter(), self.settings
        state = (self.part, self.scene, settings.offset, settings.dark)
        self.playback.wants_changed |= state != self._reported and self.is_live
        if (
            self.is_live
            and (reading := self.reading)
            and (state != self._reported or local >= self._next_report)
        ):
            self._reported, self._next_report = state, local + _REPORT_SECONDS
            trip, error = (round(seconds * 1000, 2) for seconds in (reading.round_trip, reading.error(local)))
            self.send(protocol.REPORT, *state, trip, error)
