"""Where INScore breaks MusicXML. INScore converts the music to Guido, so Guido's rules decide."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.engraving import NotationError
from pyscore.notation.gmn import read_layout
from pyscore.notation.outline import ID, Measure, Outline
from pyscore.notation.playing.staves import alteration, integer
from pyscore.notation.playing.written import WrittenNote
from pyscore.notation.signatures import Signatures, bar_length

_SIGNS = {-2: "&&", -1: "&", 1: "#", 2: "##"}
_GUIDO_OCTAVE = 3  # Guido's octave 1 starts at middle C


def inscore_breaks(
    outline: Outline, dates: Dates, heads: Sequence[WrittenNote], paper: tuple[float, float], scale: float
) -> dict[int, str] | None:
    """`sb` or `pb` for each bar that opens a line. None if a line would break inside a bar."""
    notes = {note.element.attrib[ID]: note for note in heads}
    homes = {
        voice: staff for measure in reversed(outline.measures) for voice, staff in measure.voices.items()
    }
    voices = (
        f"[ \\staff<{staff}> {' '.join(_voice(outline, dates, notes, voice, outline.staff_name(staff)))} ]"
        for voice, staff in sorted(homes.items())
    )
    try:
        breaks = read_layout(f"{{ {', '.join(voices)} }}", paper, scale).breaks
    except NotationError:  # the music is too long or too fine for Guido
        return None
    bars = {dates.starts[measure.id]: index for index, measure in enumerate(outline.measures)}
    return {bars[date]: kind for date, kind in breaks.items()} if breaks.keys() <= bars.keys() else None


def _voice(
    outline: Outline, dates: Dates, notes: Mapping[str, WrittenNote], voice: int, staff: str
) -> Iterator[str]:
    """The voice as GMN, with only the things that take room: signatures, notes and rests."""
    former: Signatures = {}
    for measure in outline.measures:
        signatures = measure.signatures.get(staff, {})
        yield from (
            _tag(kind, signatures) for kind, each in signatures.items() if each is not former.get(kind)
        )
        yield from _bar(measure, dates, notes, voice)
        yield "\\bar"
        former = signatures


def _tag(kind: str, signatures: Signatures) -> str:
    element: Element = signatures[kind]
    if kind == "clef":
        return f'\\clef<"{element.get("shape", "g").lower()}{element.get("line", "")}">'
    if kind == "keySig":
        return f"\\key<{'-' * element.get('sig', '').endswith('f')}{integer(element, 'sig', 0)}>"
    length = bar_length(signatures)
    return f'\\meter<"{length.numerator}/{length.denominator}", autoBarlines="off">' if length else ""


def _bar(measure: Measure, dates: Dates, notes: Mapping[str, WrittenNote], voice: int) -> Iterator[str]:
    start, end = dates.starts[measure.id], dates.ends[measure.id]
    chords: defaultdict[Fraction, list[str]] = defaultdict(list, {start: []})
    for event in measure.events:
        if event.voice == voice and start <= (date := dates.starts.get(event.id, end)) < end:
            chords[date].append(_name(notes[event.id]) if event.id in notes else "_")
    for date, later in pairwise([*sorted(chords), end] if start < end else ()):
        duration = "*{}/{}".format(*(later - date).as_integer_ratio())
        first, *others = (name + duration for name in chords[date] or ["empty"])
        yield f"{{ {', '.join([first, *others])} }}" if others else first


def _name(note: WrittenNote) -> str:
    letter = note.element.get("pname", "b")
    alter = alteration(note.element)
    sign = _SIGNS.get(int(note.key.get(letter, 0) if alter is None else alter), "")
    return f"{letter}{sign}{integer(note.element, 'oct', 4) - _GUIDO_OCTAVE}"
