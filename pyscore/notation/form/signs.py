"""The repeat and jump signs of an MEI score."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.outline import ID, Measure, Outline
from pyscore.notation.translation import Sign, SignKind, read_passes

# An <annot> of this type holds a sign that MEI lacks: `label` is the sign's kind, and `n` its count.
# The <annot> may also have a `name`, the `passes` that take it, and `again` for a repeat after a jump.
SIGN_NOTE = "sign"

_WORDS: tuple[tuple[SignKind, re.Pattern[str]], ...] = (
    ("daCapo", re.compile(r"\bd\. ?c\b|^dc\b|\bda ?capo\b|\ue046|\U0001d10a")),
    ("dalSegno", re.compile(r"\bd\. ?s\b|^ds\b|\bdal ?(segno\b|\ue047|\U0001d10b)|\ue045|\U0001d109")),
    ("toCoda", re.compile(r"^(to|al|alla|da|zur|à la) (the )?(coda\b|\ue048|\U0001d10c)")),
    ("fine", re.compile(r"^\W*(fine|fin)\W*$")),
    ("coda", re.compile(r"^([\ue048\ue049\U0001d10c] ?|coda\W*)+$")),
    ("segno", re.compile(r"^([\ue047\U0001d10b] ?|segno\W*)+$")),
)
_MARKS: dict[str, SignKind] = {kind: kind for kind, _ in _WORDS}
_TIMES = re.compile(
    r"^\(?(?:(?:play|repeat) )?(?:(\d{1,3}) ?(?:[x\xd7]|times|fois|mal|volte)|[x\xd7] ?(\d{1,3}))\W*$"
)
_WITH_REPEATS = re.compile(r"\b(con|with|mit|avec) (le |la |les )?(rep|rip|wied)", re.IGNORECASE)
_LANDINGS = ("segno", "coda")  # these signs open their bar; the signs that a jump leaves from close it


def read_signs(music: Element, outline: Outline, dates: Dates) -> list[Sign]:
    signs = [sign for measure in outline.measures for sign in _bar_signs(measure, dates)]
    return [*signs, *_endings(music, dates)]


def with_jump_at_the_end(signs: list[Sign], movement: Sequence[Measure], dates: Dates) -> list[Sign]:
    """Words such as "Menuetto da capo" often start a bar early, which would leave the last bar unplayed."""
    if len(movement) < 2 or movement[-2].element.get("right", "single") != "single":
        return signs
    start, early, end = (
        dates.starts[movement[0].id],
        dates.starts[movement[-1].id],
        dates.ends[movement[-1].id],
    )
    kinds = {sign.kind for sign in signs if start < sign.date <= early}
    if "fine" not in kinds or kinds & {"coda", "toCoda"}:
        return signs
    return [
        sign._replace(date=end) if sign.date == early and sign.kind in ("daCapo", "dalSegno") else sign
        for sign in signs
    ]


def kinds_in(bar: Element) -> list[SignKind]:
    """The kinds of the bar's jump signs. Signs that open the bar come first."""
    kinds = {kind for mark in bar if (kind := _kind_of_mark(mark))}
    return sorted(kinds, key=lambda kind: (kind not in _LANDINGS, kind != "fine", kind))


def kind_of_words(text: str) -> SignKind | None:
    words = " ".join(text.lower().split())
    return next((kind for kind, pattern in _WORDS if pattern.search(words)), None)


def times_in_words(text: str) -> int | None:
    found = _TIMES.match(" ".join(text.lower().split()))
    return int(found[1] or found[2]) if found else None


def _bar_signs(measure: Measure, dates: Dates) -> Iterator[Sign]:
    start, end = dates.starts[measure.id], dates.ends[measure.id]
    bar = measure.element
    lines = [(bar.get("left"), start, 2), (bar.get("right"), end, _times(bar))]
    lines += [(line.get("form"), date, 2) for line, date in _inner_barlines(bar, dates, end)]
    for form, date, times in lines:
        if form in ("rptend", "rptboth"):
            yield Sign("repeatEnd", date, times, repeats_again=bar.find("annot[@again='yes']") is not None)
        if form in ("rptstart", "rptboth"):
            yield Sign("repeatBegin", date)
    if bar.find(f"annot[@type='{SIGN_NOTE}'][@label='repeatBegin']") is not None and not bar.get("left"):
        yield Sign("repeatBegin", start)
    marks = [(kind, mark) for mark in bar if (kind := _kind_of_mark(mark))]
    stated = {kind for kind, mark in marks if mark.tag == "annot"}
    leaves = any(kind in ("toCoda", "daCapo", "dalSegno") for kind, _ in marks)
    again = leaves and any(_WITH_REPEATS.search("".join(mark.itertext())) for _, mark in marks)
    for kind, mark in marks:
        if mark.tag == "annot":
            date = start if kind in _LANDINGS and mark.get("n") != "end" else end
            passes, name = read_passes(mark.get("passes", "")), mark.get("name", "")
            yield Sign(kind, date, passes=passes, name=name, repeats_again=again)
        elif kind in _LANDINGS:
            # Beside the words of a jump, a segno or a coda sign only shows where the jump goes.
            is_late = _beat(mark) > 1
            if kind not in stated and not (leaves and (is_late or kind == "coda")):
                yield Sign(kind, end if is_late and kind == "coda" else start)
        elif kind not in stated:
            yield Sign(kind, end, repeats_again=again)


def _beat(mark: Element) -> float:
    found = re.fullmatch(r"\d+(\.\d*)?", mark.get("tstamp", ""))
    return float(found[0]) if found else 1


def _kind_of_mark(mark: Element) -> SignKind | None:
    if mark.tag == "annot":
        return _MARKS.get(mark.get("label", "")) if mark.get("type") == SIGN_NOTE else None
    if mark.tag not in ("repeatMark", "dir", "tempo", "reh"):
        return None
    symbols = " ".join(symbol.get("glyph.name", "") for symbol in mark.iter("symbol"))
    return kind_of_words(f"{''.join(mark.itertext())} {symbols}") or _MARKS.get(mark.get("func", ""))


def _times(bar: Element) -> int:
    for note in bar.iterfind(f"annot[@type='{SIGN_NOTE}'][@label='repeatEnd']"):
        if re.fullmatch(r"\d{1,9}", note.get("n", "")):
            return int(note.attrib["n"])
    for words in bar.iterfind("dir"):
        if times := times_in_words("".join(words.itertext())):
            return times
    return 2


def _inner_barlines(bar: Element, dates: Dates, end: Fraction) -> Iterator[tuple[Element, Fraction]]:
    for layer in bar.iter("layer"):
        if layer.find(".//barLine") is not None:
            date = end
            for element in reversed(list(layer.iter())):
                date = dates.starts.get(element.get(ID, ""), date)
                if element.tag == "barLine":
                    yield element, date


def _endings(music: Element, dates: Dates) -> Iterator[Sign]:
    last_end, last_pass = None, 0
    for ending in music.iter("ending"):
        if bars := [bar.attrib[ID] for bar in ending.iter("measure")]:
            start, end = dates.starts[bars[0]], dates.ends[bars[-1]]
            passes = read_passes(ending.get("n", "")) or read_passes(ending.get("label", ""))
            passes = passes or (last_pass + 1 if start == last_end else 1,)
            last_end, last_pass = end, max(passes)
            yield Sign("ending", start, passes=passes, end=end)
