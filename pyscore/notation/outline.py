"""An MEI score as its bars, staves, voices and events, each with an id that the drawing will carry."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.durations import WHOLE_BAR_EVENTS
from pyscore.notation.signatures import VOICE, Signatures, signatures_by_bar

ID = "xml:id"
BARS_BACK = "bars.back"  # on an <mRpt>: how many bars back the repeated bar lies
_EVENTS = ("note", "rest", *WHOLE_BAR_EVENTS)


class Event(NamedTuple):
    """A note or a rest that takes time. Its staff is the one that it stands on, counted from 1 at the top."""

    id: str
    staff: int
    voice: int
    cluster: str = ""  # the id of its cluster, which is drawn in place of its notes


class Layer(NamedTuple):
    element: Element
    staff: int
    voice: int  # 0 for none


@dataclass
class Measure:
    id: str
    element: Element
    signatures: Mapping[str, Signatures] = field(default_factory=dict)  # at the start, by staff `n`
    staves: dict[str, int] = field(default_factory=dict)  # numbers by id
    voices: dict[int, int] = field(default_factory=dict)  # the staff that each voice is written in
    events: list[Event] = field(default_factory=list)
    layers: list[Layer] = field(default_factory=list)


class Outline(NamedTuple):
    measures: list[Measure]
    voices: int
    page_starts: set[str]  # the ids of the bars after page breaks
    staves: dict[str, int]  # numbers by `n`

    def staff_name(self, number: int) -> str:
        """The `n` of the staff with this number."""
        return list(self.staves)[number - 1]


def target(mark: Element, name: str) -> str:
    """The id that an attribute such as `startid` points to."""
    return mark.get(name, "").rpartition("#")[2]


def read_outline(music: Element, voices: int | None) -> Outline:
    """Gives ids to the elements that need them. With `voices`, a layer's `n` is the number of its voice."""
    _give_ids(music)
    staff_numbers = _staff_numbers(music)
    voice_numbers = _voice_numbers(music, staff_numbers, by_layer=voices is not None)
    measures: list[Measure] = []
    page_starts, after_break = set(), False
    for element in music.iter():
        if element.tag == "pb":
            after_break = True
        elif element.tag == "measure":
            measures.append(_read_measure(element, staff_numbers, voice_numbers))
            if after_break:
                page_starts.add(measures[-1].id)
            after_break = False
    for measure, (_, signatures) in zip(measures, signatures_by_bar(music), strict=True):
        measure.signatures = signatures
    return Outline(measures, len(voice_numbers) if voices is None else voices, page_starts, staff_numbers)


def _give_ids(music: Element) -> None:
    taken = {element.get(ID) for element in music.iter()}
    fresh = (name for number in count() if (name := f"_{number}") not in taken)
    seen = set()
    for element in music.iter():
        if (
            element.tag in _EVENTS
            or element.tag in ("measure", "staff", "octave")
            or "cluster" in element.attrib
        ):
            if not element.get(ID) or element.get(ID) in seen:
                element.set(ID, next(fresh))
            seen.add(element.get(ID))


def _layers(measure: Element) -> Iterator[tuple[Element, Element, tuple[str, str]]]:
    """Each layer, with its staff and the `n` of both."""
    for staff in measure.iter("staff"):
        for place, layer in enumerate(staff.iter("layer"), 1):
            yield staff, layer, (staff.get("n", ""), layer.get(VOICE, layer.get("n", str(place))))


def _staff_numbers(music: Element) -> dict[str, int]:
    names = [element.get("n", "") for tag in ("staffDef", "staff") for element in music.iter(tag)]
    return {name: number for number, name in enumerate(dict.fromkeys(names), 1)}


def _voice_numbers(music: Element, staves: dict[str, int], *, by_layer: bool) -> dict[tuple[str, str], int]:
    def number(name: str) -> int:
        return int(name) if name.isdecimal() and len(name) < 10 else 0

    if by_layer:
        return {key: voice for _, _, key in _layers(music) if (voice := number(key[1]))}
    keys = {key for _, layer, key in _layers(music) if any(part.tag in _EVENTS for part in layer.iter())}
    in_order = sorted(keys, key=lambda key: (staves[key[0]], number(key[1]), key[1]))
    return {key: place for place, key in enumerate(in_order, 1)}


def _read_measure(element: Element, staves: dict[str, int], voices: dict[tuple[str, str], int]) -> Measure:
    measure = Measure(element.attrib[ID], element)

    def gather(parent: Element, staff: int, voice: int) -> None:
        for child in parent:
            if child.tag == "graceGrp" or "grace" in child.attrib:
                continue
            stands_on = staves.get(child.get("staff", "?"), staff)
            if child.tag in _EVENTS:
                cluster = parent.get(ID, "") if "cluster" in parent.attrib else ""
                measure.events.append(Event(child.attrib[ID], stands_on, voice, cluster))
            else:
                gather(child, stands_on, voice)

    for staff in element.iter("staff"):
        measure.staves[staff.attrib[ID]] = staves[staff.get("n", "")]
    for _, layer, key in _layers(element):
        measure.layers.append(Layer(layer, staves[key[0]], voices.get(key, 0)))
        if key in voices:
            measure.voices.setdefault(voices[key], staves[key[0]])
            gather(layer, staves[key[0]], voices[key])
    return measure
