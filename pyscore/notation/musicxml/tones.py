"""How each note of a MusicXML part sounds. Verovio's MEI loses microtones and some ties."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.musicxml.rhythm import Note, Part
from pyscore.notation.notes import SEMITONES
from pyscore.notation.outline import BARS_BACK
from pyscore.notation.translation import Tone

ACCIDENTALS = {
    -4: "flat-flat",
    -3: "three-quarters-flat",
    -2: "flat",
    -1: "quarter-flat",
    0: "natural",
    1: "quarter-sharp",
    2: "sharp",
    3: "three-quarters-sharp",
    4: "double-sharp",
}  # by quarter tones
_SIGNS = {name: quarters / 2 for quarters, name in ACCIDENTALS.items()} | {"sharp-sharp": 2}


def read_tones(part: Part) -> Iterator[tuple[str, Tone]]:
    """Yields each note's id and tone. Cue notes and unpitched notes are left out."""
    notes = {note.element: note for note in part.notes}
    shifts: dict[str | None, float] = {}  # by staff, or for all
    for child in part.element.iterfind("measure/*"):
        if child.tag == "attributes":
            for transpose in child.iterfind("transpose"):
                shift = _number(transpose, "chromatic") + 12 * _number(transpose, "octave-change")
                shifts = {**(shifts if transpose.get("number") else {}), transpose.get("number"): shift}
        elif child in notes and child.find("cue") is None and (pitch := _pitch(child)) is not None:
            note = notes[child]
            ties = {tie.get("type") for tag in ("tie", "tied") for tie in child.iter(tag)}
            shift = shifts.get(str(note.staff), shifts.get(None, 0))
            yield (
                child.attrib["id"],
                Tone(pitch + shift, _length(note), "start" in ties, "stop" in ties, shift),
            )


def mark_long_repeats(measures: Sequence[Element], parts: Sequence[Part]) -> None:
    """Verovio turns a repeat of several bars into one-bar repeats, so each gets its `BARS_BACK`."""
    for part in parts:
        bars_back = ""
        for bar, measure in zip(part.element, measures, strict=True):
            for start in bar.iterfind("attributes/measure-style/measure-repeat[@type='start']"):
                bars_back = (start.text or "").strip()
            for staff in part.staves if bars_back else ():
                for sign in measure.iterfind(f"staff[@n='{staff}']/layer/mRpt"):
                    sign.set(BARS_BACK, bars_back)


def _number(element: Element, path: str) -> float:
    return 0 if element.find(path) is None else float(number_in(element, path))


def _pitch(note: Element) -> float | None:
    """An octave line or an octave clef changes only where a note is drawn."""
    pitch = note.find("pitch")
    if pitch is None or (step := pitch.findtext("step", "").strip().lower()) not in SEMITONES:
        return None
    alter = _number(pitch, "alter")
    if pitch.find("alter") is None:  # some files give only the sign
        alter = _SIGNS.get(note.findtext("accidental", "").strip(), 0)
    return 12 * (_number(pitch, "octave") + 1) + SEMITONES[step] + alter


def _length(note: Note) -> Fraction:
    """Only a chord's first note has a mended duration. Other notes of the same written length share it."""
    is_like_head = note.head and note.element.findtext("duration") == note.head.element.findtext("duration")
    return note.head.duration if note.head and is_like_head else note.duration
