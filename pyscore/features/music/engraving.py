"""Sends a notation object's music and settings to the engraver, and takes in the answer."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Protocol, cast, get_args

from pyscore.features.music.contents import Music, music_of
from pyscore.features.music.sheet import Sheet, arrange, sheet_of
from pyscore.notation import A4, Breaks, Engraving, Job, Remark, RollStyle
from pyscore.notation.notes import SEMITONES
from pyscore.scene.arguments import Args, Values, expect, to_choice, to_floats, to_int, within
from pyscore.scene.attribute import Attribute, Key, keyed
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Problem, fault_in_text
from pyscore.scene.node import Node
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.scene.time_attributes import resize

_CALLED = {"gmn": "gmn code", "gmnstream": "gmn code", "musicxml": "MusicXML"}  # The rest go by capitals.
PITCH_CLASSES = {
    letter.upper() + sign: (semitone + shift) % 12
    for letter, semitone in SEMITONES.items()
    for sign, shift in (("", 0), ("#", 1), ("&", -1), ("B", -1))
}
_PAGE_SIDES = (5, 1000)  # The sides are in centimetres.
_STAFF_SIZES = (2, 50)  # The sizes are in millimetres.


EngraverAnswer = Engraving | Remark | str  # A remark is a fault in the music, and a string is the engraver's.


class Engraver(Protocol):
    def submit(self, key: str, job: Job, answer: Callable[[EngraverAnswer], None]) -> None:
        """Call `answer` now or later. A job may be dropped for a newer one with the same key."""


engraver_of: State[Score, Engraver] = State()


def order_engraving(call: Call) -> None:
    """The old pages stay on show until the new pages are ready, or if the engraving fails."""
    node, sheet = call.node, sheet_of(call.node)
    music = music_of(node)
    width, height = map(float, node.get("pageFormat"))
    sheet.ordered += 1
    engraver_of(call.score).submit(
        node.address,
        Job(
            music.language,
            music.source,
            (width, height),
            roll=None if node.kind.has_natural_size else _roll_style(node),
            staff_size=node.number("staffSize"),
            breaks=cast(Breaks, node.get("breaks")[0]),
            movement=int(node.number("movement")),
            tune=int(node.number("tune")),
            writes=tuple(write.text for write in music.writes),
        ),
        partial(_take_answer, call, sheet, music, sheet.ordered),
    )


def _take_answer(call: Call, sheet: Sheet, music: Music, number: int, answer: EngraverAnswer) -> None:
    if sheet_of.find(call.node) is not sheet or number < sheet.answered:
        return
    sheet.answered = number
    if isinstance(answer, Engraving):
        _drop_refused_writes(call, music, answer)
        _warn(call, sheet, music, answer)
        _show(call, sheet, answer)
    elif isinstance(answer, Remark):
        # A new setting engraves the same faulty music again.
        if music is not sheet.faulty or answer != sheet.fault:
            _report(call, music, f"invalid {_CALLED.get(music.language, music.language.upper())}", answer)
        sheet.faulty, sheet.fault = music, answer
    else:
        call.report(f"cannot engrave {music.file or call.node.address}: {answer}")
    due = [action for awaited, action in sheet.waiting if awaited <= number]
    del sheet.waiting[: len(due)]
    for action in due:
        action()


def _drop_refused_writes(call: Call, engraved: Music, engraving: Engraving) -> None:
    """Take the refused writes out of the stream, which may have grown since it was engraved."""
    for index, remark in engraving.refused_writes:
        write = engraved.writes[index]
        if not write.is_reported:
            _report(write.call, engraved, "invalid gmn code, so this write is left out", remark)
        write.is_reported = write.is_refused = True
    music = music_of(call.node)
    if music.writes:
        kept = [write for write in music.writes if not write.is_refused]
        head = music.written.removesuffix("".join(write.text for write in music.writes))
        text = head + "".join(write.text for write in kept)
        # The last good write stays in doubt, since only the next write can show that a tag was left open.
        good = set([write for write in engraved.writes if not write.is_refused][:-1])
        doubtful = tuple(write for write in kept if write not in good)
        call.node.content = replace(music, source=text, written=text, writes=doubtful)


def _show(call: Call, sheet: Sheet, engraving: Engraving) -> None:
    node, former_count = call.node, len(sheet.pages)
    sheet.show(engraving)
    arrange(node)
    if not node.is_duration_given:
        resize(call, engraving.performed)
    node.tell_date_listeners()
    if len(engraving.pages) != former_count:
        call.score.events.fire(node, "pageCount", (len(engraving.pages),))


def _warn(call: Call, sheet: Sheet, music: Music, engraving: Engraving) -> None:
    """A stream is engraved again at each `write`, and must not repeat its warnings."""
    for remark in engraving.warnings:
        if remark.cause not in sheet.warned:
            _report(call, music, "", remark, is_warning=True)
    sheet.warned = frozenset(remark.cause for remark in engraving.warnings)


def _report(call: Call, music: Music, title: str, remark: Remark, *, is_warning: bool = False) -> None:
    fault = fault_in_text(title, remark.cause, music.file, remark.line, remark.column)
    cause = str(fault) if music.file else f"{call.node.address}: {fault}"
    call.score.report(Problem(cause, fault.where or call.where, is_warning), call.origin)


def voice_colours(node: Node) -> list[tuple[int, ...]]:
    """Each tuple is a voice's number, with its red, green, blue and alpha."""
    values = [int(value) for value in node.get("voiceColor")]
    return [tuple(values[start : start + 5]) for start in range(0, len(values), 5)]


def _roll_style(node: Node) -> RollStyle:
    names = [str(name).upper() for name in node.get("pitchLines")] or PITCH_CLASSES
    times, pitches = ([int(value) for value in node.get(key)] for key in ("clipTime", "clipPitch"))
    return RollStyle(
        has_keyboard=bool(node.number("keyboard")),
        has_bars=bool(node.number("measureBars")),
        colours_voices=bool(node.number("autoVoicesColoration")),
        colours=tuple(voice_colours(node)),
        lines=frozenset(PITCH_CLASSES[name] for name in names if name in PITCH_CLASSES),
        times=(Fraction(*times[:2]), Fraction(*times[2:])) if times else None,
        pitches=(pitches[0], pitches[1]) if pitches else None,
    )


def _page_format(args: Args) -> Values:
    return tuple(within(side, *_PAGE_SIDES, "the sides of a page run", " cm") for side in to_floats(args, 2))


def _staff_size(args: Args) -> Values:
    (size,) = to_floats(args, 1)
    return (size and within(size, *_STAFF_SIZES, "a staff is", " mm high, or 0 to suit the music"),)


def _breaks(args: Args) -> Values:
    return (to_choice(expect(args, 1)[0], get_args(Breaks)),)


def _number(args: Args) -> Values:
    if (number := to_int(expect(args, 1)[0])) < 0:
        raise BadParameters("movements and tunes are numbered from 1")
    return (number,)


_SETTINGS: dict[str, tuple[str, Callable[[Args], Values], Values, str]] = {
    "pageFormat": (
        "f f",
        _page_format,
        A4,
        "Width and height in cm, unless the music has its own. Lines and pages break to suit",
    ),
    "staffSize": ("f", _staff_size, (0.0,), "The height of a staff in mm. With 0, the engraver chooses"),
    "breaks": (
        "s",
        _breaks,
        ("auto",),
        "What becomes of [written line and page breaks](notation.md#pages): auto, keep, drop",
    ),
    "movement": ("i", _number, (0,), "The movement to show and play, from 1. With 0, all movements"),
    "tune": ("i", _number, (0,), "The tune of an ABC book, by its `X:` number. With 0, the first tune"),
}


def read_settings(args: Args) -> dict[str, Values]:
    """Settings may follow the path in a `set`, so that a long piece is engraved only once."""
    settings = {}
    while args:
        name = to_choice(args[0], tuple(_SETTINGS))
        signature, convert, *_ = _SETTINGS[name]
        end = 1 + len(signature.split())
        settings[name], args = convert(args[1:end]), args[end:]
    return settings


def _attribute(
    name: str, signature: str, convert: Callable[[Args], Values], default: Values, doc: str
) -> Attribute:
    def write(call: Call) -> None:
        if (values := convert(call.args)) != call.node.get(name):
            call.node.put(name, values)
            order_engraving(call)

    return keyed(Key(name, default), signature, doc, write)


ENGRAVING_ATTRIBUTES = tuple(_attribute(name, *row) for name, row in _SETTINGS.items())
