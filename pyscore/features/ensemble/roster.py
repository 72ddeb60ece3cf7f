"""The displays as the conductor sees them, and the message `/ITL display` that gives them orders."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from pyscore.scene.arguments import Args, Values, expect, to_choice, to_floats, to_switch, to_text
from pyscore.scene.call import Call, Query
from pyscore.scene.errors import BadParameters, Problem
from pyscore.scene.patterns import is_pattern, matcher
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Argument, Atom, suggestion

LONGEST_LABEL = 64
LARGEST_OFFSET = 5000.0  # Offsets are in milliseconds.
MOST_SEATS = 512
PRESENT, BEHIND, GONE, AWAITED = "present", "behind", "gone", "awaited"


def is_label(text: str) -> bool:
    return 0 < len(text) <= LONGEST_LABEL and text.isprintable()


def to_label(argument: Argument) -> str:
    """The name of a display or of a part. Systems differ in how they spell accents."""
    if not is_label(text := to_text(argument)):
        raise BadParameters(f"a name has 1 to {LONGEST_LABEL} printable characters")
    return unicodedata.normalize("NFC", text)


def _label_or_none(args: Args) -> str:
    return to_label(expect(args, 1)[0]) if any(map(to_text, args)) else ""


def _offset(args: Args) -> float:
    if abs(offset := to_floats(args, 1)[0]) > LARGEST_OFFSET:
        raise BadParameters(f"an offset is at most {LARGEST_OFFSET:g} ms either way")
    return offset


SETTINGS: dict[str, Callable[[Args], Atom]] = {
    "part": _label_or_none,
    "scene": _label_or_none,
    "offset": _offset,
    "dark": to_switch,
}


@dataclass
class Seat:
    """One display's place in the roster. An order stays until the display confirms it, so none is lost."""

    name: str
    state: str = AWAITED
    host: str = ""
    part: str = ""
    round_trip: float = 0.0  # These three are in milliseconds.
    clock_error: float = 0.0
    offset: float = 0.0
    orders: dict[str, Atom] = field(default_factory=dict)
    tell: Callable[[str, Atom], None] | None = None  # This sends an order, while the display is connected.

    @property
    def row(self) -> Values:
        part = self.orders.get("part", self.part)
        return self.name, self.state, self.host, part, self.round_trip, self.clock_error, self.offset


class Roster:
    def __init__(self) -> None:
        self.seats: dict[str, Seat] = {}

    def seat(self, name: str) -> Seat:
        if name not in self.seats and len(self.seats) >= MOST_SEATS:
            absent = (each for each in self.seats.values() if not each.tell)
            del self.seats[min(absent, key=lambda each: bool(each.orders)).name]
        return self.seats.setdefault(name, Seat(name))

    def order(self, args: Args) -> bool:
        """Takes a name, and then `flash` or a setting. Returns False if the display to flash is absent."""
        if len(args) < 2:
            raise BadParameters(f"the name of a display is expected, then flash, {', '.join(SETTINGS)}")
        name, what = to_label(args[0]), to_choice(args[1], ["flash", *SETTINGS])
        if what == "flash":
            expect(args[2:], 0)
            present = [seat.tell for seat in self._matching(name) if seat.tell]
            for tell in present:
                tell(what, 1)
            return bool(present) or is_pattern(name)
        value = SETTINGS[what](args[2:])
        for seat in self._matching(name) if is_pattern(name) else [self.seat(name)]:
            seat.orders[what] = value
            if seat.tell:
                seat.tell(what, value)
        return True

    def _matching(self, name: str) -> list[Seat]:
        if name in self.seats:
            return [self.seats[name]]
        return [seat for seat in self.seats.values() if matcher(name)(seat.name)]


roster_of: State[Score, Roster] = State(lambda _: Roster())


def _order_display(call: Call) -> None:
    """An order stands despite a warning, since its display, part or scene may be yet to come."""
    score, is_scripted = call.score, bool(call.origin.score_folder)

    def warn(cause: str) -> None:
        score.report(Problem(cause, call.where, is_warning=True, is_for_sender=True), call.origin)

    def look_for(what: str, name: str) -> None:
        parts = (str(part) for node in score.nodes.values() for part in node.get("part"))
        if (known := dict.fromkeys(parts if what == "part" else score.root.children)) and name not in known:
            warn(f"there is no {what} {name} for the display {display}; the score has: {', '.join(known)}")

    is_there = roster_of(score).order(call.args)
    display, what, *values = map(to_text, call.args)
    seats = roster_of(score).seats
    come = [name for name, seat in seats.items() if seat.state != AWAITED]
    if not is_there:
        warn(f"no display named {display} is here{suggestion(display, come)}")
    elif come and not is_scripted and (seat := seats.get(to_label(display))) and seat.state == AWAITED:
        warn(f"no display named {display} has come, so the order waits{suggestion(display, come)}")
    if what in ("part", "scene") and any(values):  # The rest of a script may still make the part or scene.
        score.scheduler.at(score.now, partial(look_for, what, to_label(values[0])), is_last=True)


_READINGS: dict[str, Query] = {
    "displays": lambda call: [seat.row for seat in roster_of(call.score).seats.values()],
    "clients": lambda call: [(sum(bool(seat.tell) for seat in roster_of(call.score).seats.values()),)],
}

REGISTRATION = Registration(messages=(Messages(Level.APPLICATION, {"display": _order_display}, _READINGS),))
