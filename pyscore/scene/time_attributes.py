"""The time rows of the attribute table."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from pyscore.scene.arguments import Spelling, expect, spell_time, to_float, to_floats, to_spelling, to_time
from pyscore.scene.attribute import Attribute, Key
from pyscore.scene.call import Call, Query
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.watch_table import DURATION_EVENTS, TIME_EVENTS
from pyscore.timing import exact

MIDI_CLOCK = Fraction(1, 96)


def publish_anchor(node: Node) -> None:
    node.put("anchor", tuple(map(float, node.playhead.anchor)))
    node.tell_date_listeners()


def jump(call: Call, date: Fraction) -> None:
    crossings = call.node.playhead.jump(date)
    publish_anchor(call.node)
    for crossing in crossings:
        call.score.events.cross(call.node, crossing, TIME_EVENTS)


def _give_duration(call: Call, duration: Fraction) -> None:
    call.node.is_duration_given = True
    resize(call, duration)
    call.node.tell_date_listeners()


def resize(call: Call, duration: Fraction) -> None:
    node = call.node
    watched = node.watches.durations
    crossings = watched.crossings(watched.zone(node.duration), watched.zone(duration))
    node.duration = duration
    node.put("duration", (float(duration),))
    for crossing in crossings:
        call.score.events.cross(node, crossing, DURATION_EVENTS)


def set_tempo(call: Call, tempo: Fraction) -> None:
    to_float(float(tempo))
    call.node.playhead.set_tempo(tempo)
    publish_anchor(call.node)
    call.score.events.follow(call.node)


def _time(
    name: str, doc: str, clock: str, value: Callable[[Node], Fraction], put: Callable[[Call, Fraction], None]
) -> Attribute:
    def read(node: Node) -> Spelling:
        return spell_time(value(node), node.spellings.get(name))

    def write(call: Call) -> None:
        spelling = to_spelling(call.args)
        time = Fraction(*spelling)
        if time != value(call.node):
            call.node.spellings[name] = spelling
        put(call, time)

    def change(call: Call) -> None:
        put(call, value(call.node) + to_time(call.args))

    def step(call: Call) -> None:
        expect(call.args, 0)
        put(call, value(call.node) + MIDI_CLOCK)

    return Attribute(
        name, "time", f"{doc}. `{clock}` adds 1/96", read, write, {f"d{name}": change, clock: step}
    )


def _tempo_argument(call: Call) -> Fraction:
    return exact(to_floats(call.args, 1)[0])


DURATION = _time("duration", "Length in whole notes", "durClock", lambda node: node.duration, _give_duration)
_ROWS = (
    _time("date", "Place in time, in whole notes", "clock", lambda node: node.playhead.date, jump),
    replace(DURATION, is_saved=lambda node: node.is_duration_given or not node.kind.has_natural_duration),
    Attribute(
        "tempo",
        "f",
        "Quarter notes a minute at which the date runs. 0 stops it, and below 0 it runs backwards",
        lambda node: (float(node.playhead.anchor.tempo),),
        lambda call: set_tempo(call, _tempo_argument(call)),
        {"dtempo": lambda call: set_tempo(call, call.node.playhead.anchor.tempo + _tempo_argument(call))},
    ),
)


_READINGS: dict[str, Query] = {
    "date%f": lambda call: [(float(call.node.playhead.date),)],
    "date%a": lambda call: [(float(call.node.playhead.date * 4),)],
}

REGISTRATION = Registration(
    attributes={"Time": _ROWS},
    # A display works out a running date from its anchor: an instant, the date then, and the tempo.
    keys=(Key("anchor", (0.0, 0.0, 0.0)), Key("duration", (1.0,))),
    messages=(Messages(Level.NODE, readings=_READINGS),),
)
