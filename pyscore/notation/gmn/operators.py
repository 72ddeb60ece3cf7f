"""The operators of score expressions. Each combines two scores, or changes the first to match the second."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from itertools import cycle, takewhile, zip_longest

from pyscore.notation.gmn.music import LETTERS, Pitch
from pyscore.notation.gmn.parser import Item, WrittenNote, WrittenTag
from pyscore.notation.gmn.signatures import read_key, within_seven
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.tags import KINDS, Amount, Argument, Tag, bind
from pyscore.notation.gmn.voices import (
    TIMELESS,
    Event,
    Voices,
    events_in,
    has_pitch,
    length_of,
    notes_in,
    voice_length,
    with_events,
    with_notes,
)
from pyscore.script import suggestion

_ZERO = Fraction(0)
_FINEST = 10**15  # a denominator that Guido can still read

_LASTING = (
    "clef",
    "key",
    "meter",
    "instrument",
    "staff",
    "staffFormat",
    "pageFormat",
    "title",
    "composer",
    "auto",
)

Measure = Callable[[Event], Fraction]


def apply(operator: str, first: Voices, second: Voices) -> Voices:
    """Raises ValueError with the cause."""
    if operator not in OPERATORS:
        hint = suggestion(operator, OPERATORS) or f"; the operators are {', '.join(OPERATORS)}"
        raise ValueError(f"there is no operator {operator[:40]}{hint}")
    return OPERATORS[operator](first, second)


def _length(voices: Voices) -> Fraction:
    return max(map(voice_length, voices), default=_ZERO)


def _leading_events(voices: Voices) -> list[Event]:
    return list(events_in(voices[0])) if voices else []


def _rest(length: Fraction) -> list[Item]:
    return [WrittenNote("_", 0, 1, length, 0, 0)] if length > 0 else []


def _opening(voice: list[Item]) -> list[Item]:
    return list(takewhile(_state_of, voice))


def _delayed(voice: list[Item], length: Fraction) -> list[Item]:
    opening = _opening(voice)
    return [*opening, *_rest(length), *voice[len(opening) :]]


def _in_sequence(first: Voices, second: Voices) -> Voices:
    length = _length(first)
    return [
        _joined(before, after, length) for before, after in zip_longest(first, second, fillvalue=list[Item]())
    ]


def _joined(before: list[Item], after: list[Item], date: Fraction) -> list[Item]:
    """A clef, key or meter that is already in force is not written again."""
    if not before or not after:
        return before or _delayed(after, date)
    in_force = {_state_of(item): item[:3] for item in before}
    opening = _opening(after)
    news = [item for item in opening if in_force.get(_state_of(item)) != item[:3]]
    return [*before, *_rest(date - voice_length(before)), *news, *after[len(opening) :]]


def _right_aligned(first: Voices, second: Voices) -> Voices:
    gap = _length(first) - _length(second)
    return [*(_delayed(voice, -gap) for voice in first), *(_delayed(voice, gap) for voice in second)]


def _cutter(*, keeps_head: bool, counts_events: bool) -> Callable[[Voices, Voices], Voices]:
    def cut(first: Voices, second: Voices) -> Voices:
        edge = Fraction(len(_leading_events(second))) if counts_events else _length(second)
        start, end = (_ZERO, edge) if keeps_head else (edge, None)
        measure = (lambda _: Fraction(1)) if counts_events else length_of
        return [_excerpt(voice, start, end, measure) for voice in first]

    return cut


def _pitch_of(note: WrittenNote) -> Pitch:
    return Pitch.named(note.name, note.accidentals, note.octave)


def _lowest(event: Event) -> Pitch | None:
    return min(
        map(_pitch_of, filter(has_pitch, notes_in([event]))), key=lambda pitch: pitch.midi, default=None
    )


def _pitches(voices: Voices) -> list[Pitch]:
    return [pitch for event in _leading_events(voices) if (pitch := _lowest(event))]


def _moved(items: list[Item], old: Pitch, new: Pitch) -> list[Item]:
    steps, semitones = new.degree - old.degree, round(new.midi - old.midi)

    def move(note: WrittenNote) -> WrittenNote:
        if not has_pitch(note):
            return note
        pitch = _pitch_of(note).transposed(steps, semitones)
        while abs(pitch.alter) > 2:
            pitch = pitch.transposed(1 if pitch.alter > 0 else -1, 0)
        return note._replace(name=LETTERS[pitch.step], accidentals=int(pitch.alter), octave=pitch.octave)

    return with_notes(items, move)


def _transposed(first: Voices, second: Voices) -> Voices:
    olds, news = _pitches(first), _pitches(second)
    if not olds or not news:
        return first
    old, new = olds[0], news[0]
    fifths = 7 * round(new.midi - old.midi) - 12 * (new.degree - old.degree)
    return [[_rekeyed(item, fifths) for item in _moved(voice, old, new)] for voice in first]


def _rekeyed(item: Item, fifths: int) -> Item:
    if not isinstance(item, WrittenTag) or _state_of(item) != "key":
        return item
    key = read_key(Tag("key", "key", 0, bind(KINDS["key"], item.arguments)), Source(""))
    if key.free:
        return item
    others = [argument for argument in item.arguments if argument.name not in ("", "key")]
    return item._replace(arguments=[Argument("", Amount(within_seven(key.fifths + fifths))), *others])


def _stretched(first: Voices, second: Voices) -> Voices:
    if not (length := _length(first)):
        return first
    factor = _length(second) / length

    def stretch(note: WrittenNote) -> WrittenNote:
        return note._replace(duration=(note.duration * factor).limit_denominator(_FINEST))

    return [with_notes(voice, stretch) for voice in first]


def _with_pitches(first: Voices, second: Voices) -> Voices:
    pitches = cycle(_pitches(second))

    def repitched(event: Event) -> list[Item]:
        old = _lowest(event)
        return _moved([event], old, next(pitches, old)) if old else [event]

    return [with_events(voice, repitched) for voice in first]


def _with_rhythm(first: Voices, second: Voices) -> Voices:
    values = cycle(
        [max(notes, key=length_of) for event in _leading_events(second) if (notes := [*notes_in([event])])]
    )

    def retimed(event: Event) -> list[Item]:
        if not (model := next(values, None)):
            return [event]
        return with_notes([event], lambda note: note._replace(duration=model.duration, dots=model.dots))

    return [with_events(voice, retimed) for voice in first]


OPERATORS: dict[str, Callable[[Voices, Voices], Voices]] = {
    "seq": _in_sequence,
    "par": lambda first, second: first + second,
    "rpar": _right_aligned,
    "top": lambda first, second: first[: len(second)],
    "bottom": lambda first, second: first[len(second) :],
    "head": _cutter(keeps_head=True, counts_events=False),
    "evhead": _cutter(keeps_head=True, counts_events=True),
    "tail": _cutter(keeps_head=False, counts_events=False),
    "evtail": _cutter(keeps_head=False, counts_events=True),
    "transpose": _transposed,
    "duration": _stretched,
    "pitch": _with_pitches,
    "rhythm": _with_rhythm,
}


def _state_of(item: Item) -> str | None:
    """The name of the state that the tag sets, such as a clef. None if the item sets no state."""
    kind = KINDS.get(item.name) if isinstance(item, WrittenTag) and item.range is None else None
    return kind.name if kind and (kind.reach == "state" or kind.name in _LASTING) else None


def _excerpt(voice: list[Item], start: Fraction, end: Fraction | None, measure: Measure) -> list[Item]:
    """`measure` gives an event's length. An event that crosses `start` or `end` is shortened."""
    position, states = Fraction(0), dict[str, Item]()

    def kept(items: list[Item]) -> list[Item]:
        nonlocal position
        found: list[Item] = []
        for item in items:
            if end is not None and position >= end and not _is_end(item):
                continue
            if not isinstance(item, WrittenTag):
                first, position = position, position + measure(item)
                inside = (position if end is None else min(position, end)) - max(first, start)
                if first >= start and inside == position - first:
                    found.append(item)
                elif inside > 0:
                    found += _shortened(item, inside)
            elif item.range and item.name not in TIMELESS:
                found += [item._replace(range=inner)] if (inner := kept(item.range)) else []
            elif start and position <= start and (state := _state_of(item)):
                states.pop(state, None)
                states[state] = item
            elif position > start or (position == start and not (start and _closes(item))):
                found.append(item)
        return found

    items = kept(voice)
    return [*states.values(), *_without_loose_ends(items)]


def _shortened(event: Event, length: Fraction) -> list[Item]:
    return with_notes([event], lambda note: note._replace(duration=length, dots=0))


def _is_end(item: Item) -> bool:
    return isinstance(item, WrittenTag) and item.name.endswith("End")


def _closes(tag: WrittenTag) -> bool:
    return tag.name.lower().endswith(("bar", "end"))


def _without_loose_ends(items: list[Item]) -> list[Item]:
    """Drops each End tag whose Begin was cut away, since the End would cause a warning."""
    begun: Counter[tuple[str, int | None]] = Counter()

    def kept(items: list[Item]) -> list[Item]:
        found: list[Item] = []
        for item in items:
            if isinstance(item, WrittenTag):
                span = item.name.removesuffix("Begin").removesuffix("End"), item.id
                if _is_end(item) and begun[span] <= 0:
                    continue
                begun[span] += item.name.endswith("Begin") - _is_end(item)
                item = item._replace(range=kept(item.range)) if item.range else item
            found.append(item)
        return found

    return kept(items)
