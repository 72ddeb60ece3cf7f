"""The pitches of an ABC voice, from its key, accidentals and ties."""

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


@dataclass
class Pitches:
    key: dict[str, float] = field(default_factory=dict)
    reach: str = "octave"  # how far an accidental holds, as %%propagate-accidentals names it
    tied: dict[int, dict[_Place, float]] = field(default_factory=dict)  # by overlay
    _altered: dict[_Place, dict[int, tuple[Fraction, float]]] = field(default_factory=dict)

    def set_key(self, alters: dict[str, float]) -> None:
        self.key = alters
        self.forget_accidentals()

    def forget_accidentals(self) -> None:
        self._altered = {}

    def note(self, head: Head, onset: Fraction, layer: int) -> Element:
        place = head.step, min(max(head.octave, 0), 9)
        signs = self._altered.setdefault((head.step, 0) if self.reach == "pitch" else place, {})
        if head.accidental:
            alter = alter_of(head.accidental)
            signs |= {} if self.reach == "not" else {layer: (onset, alter)}
        else:
            # An overlay restarts the bar, so only the earlier accidentals of other layers apply.
            earlier = [sign for other, sign in signs.items() if other == layer or sign[0] < onset]
            alter = max(earlier)[1] if earlier else self.key.get(head.step, 0)
        is_held = place in self.tied.get(layer, {}) and not head.accidental
        alter = self.tied[layer][place] if is_held else alter
        note = Element("note")
        note.append(holding("pitch", step=place[0], alter=f"{alter:g}", octave=place[1]))
        if head.accidental:
            note.append(nested("accidental", accidental_name(alter)))
        return note

    def tie(self, note: Element, layer: int) -> None:
        if (pitch := note.find("pitch")) is not None and note.find("notations/tied") is None:
            note.append(nested("notations/tied", type="start"))
            step, alter, octave = (part.text or "" for part in pitch)
            self.tied.setdefault(layer, {})[step, int(octave)] = float(alter)
