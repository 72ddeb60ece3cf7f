"""The pitches of an ABC voice, from its key, accidentals and ties, and the signs that show them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.abc.markup import accidental_name, holding, nested
from pyscore.notation.abc.tokens import alter_of

_Place = tuple[str, int]  # a step and its octave


class Head(NamedTuple):
    accidental: str
    step: str
    octave: int
    is_tied: bool = False


class Moment(NamedTuple):
    bar: int
    onset: Fraction


class _Struck(NamedTuple):
    moment: Moment
    place: _Place
    alter: float
    note: Element


@dataclass
class Pitches:
    keys: list[tuple[Moment, dict[str, float]]] = field(
        default_factory=lambda: [(Moment(0, Fraction(0)), {})]
    )
    reach: str = "octave"  # of an accidental, as %%propagate-accidentals names it
    struck: list[_Struck] = field(default_factory=list)  # the notes that no tie leads into
    tied: dict[int, dict[_Place, float]] = field(default_factory=dict)  # by overlay
    _altered: dict[_Place, dict[int, tuple[Fraction, float]]] = field(default_factory=dict)

    @property
    def key(self) -> dict[str, float]:
        return self.keys[-1][1]

    def set_key(self, moment: Moment, alters: dict[str, float]) -> None:
        self.keys.append((moment, alters))
        self.forget_accidentals()

    def forget_accidentals(self) -> None:
        self._altered = {}

    def note(self, head: Head, moment: Moment, layer: int) -> Element:
        place = head.step, min(max(head.octave, 0), 9)
        signs = self._altered.setdefault((head.step, 0) if self.reach == "pitch" else place, {})
        if head.accidental:
            alter = alter_of(head.accidental)
            signs |= {} if self.reach == "not" else {layer: (moment.onset, alter)}
        else:
            # An overlay starts its bar again, so a later accidental of the line before does not reach it.
            earlier = [sign for other, sign in signs.items() if other == layer or sign[0] < moment.onset]
            alter = max(earlier)[1] if earlier else self.key.get(head.step, 0)
        is_held = place in self.tied.get(layer, {}) and not head.accidental
        alter = self.tied[layer][place] if is_held else alter
        note = Element("note")
        note.append(holding("pitch", step=place[0], alter=f"{alter:g}", octave=place[1]))
        if head.accidental:
            note.append(nested("accidental", accidental_name(alter)))
        if not is_held:
            self.struck.append(_Struck(moment, place, alter, note))
        return note

    def tie(self, note: Element, layer: int) -> None:
        if (pitch := note.find("pitch")) is not None and note.find("notations/tied") is None:
            note.append(nested("notations/tied", type="start"))
            step, alter, octave = (part.text or "" for part in pitch)
            self.tied.setdefault(layer, {})[step, int(octave)] = float(alter)


def show_accidentals(voices: Sequence[Pitches]) -> None:
    """Adds one wherever a reader of the staff that these voices share would play another pitch."""
    keys = sorted(voices[0].keys, key=lambda change: change[0])[::-1]
    key: dict[str, float] = {}
    seen: dict[tuple[int, _Place], float] = {}
    for moment, place, alter, note in sorted(
        (each for voice in voices for each in voice.struck), key=lambda each: each[0]
    ):
        while keys and keys[-1][0] <= moment:
            key, seen = keys.pop()[1], {}
        if note.find("accidental") is None and alter != seen.get((moment.bar, place), key.get(place[0], 0)):
            note.append(nested("accidental", accidental_name(alter)))
        seen[moment.bar, place] = alter
