"""Chooses the page, the staff size and the breaks together.

Written breaks suit only the page and the staff size that they were made for. So they are either kept with
that page and size, or all dropped. They are never mixed with the engraver's own breaks.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.engraving import A4, PIXELS_PER_CM, STAFF_SIZE, Job
from pyscore.notation.form.piece import Piece
from pyscore.notation.inscore_breaks import inscore_breaks
from pyscore.notation.mei import put_before_bar
from pyscore.notation.outline import Measure, Outline
from pyscore.notation.playing.written import WrittenNote
from pyscore.notation.translation import PageFormat, Translation
from pyscore.notation.xml_trees import remove_descendants

LOOSE, CLOSE = 0.295, 0.235  # Verovio's spacing of notes, as INScore has it and as in print
_PRINTED_SIZE, _SMALLEST_SIZE, _SMALLEST_KEPT_SIZE = 6.5, 3.5, 2.3  # mm
_PHRASE = 4  # bars, and staves
_NARROW_MARGIN = 1.2  # cm
_MOST_STAVES_SHOWN = 11  # a larger score leaves out the staves that rest for a whole line
# The rest is in pixels, at the usual staff size.
_HEAD, _ACCIDENTAL, _LETTER, _BAR_LINE, _OPENING, _NAMES, _STAFF = 27, 18, 17, 35, 150, 130, 185
_CLEF = 60  # in a bar, where a key takes about twice as much
_FEWEST_BARS = 2.3  # on a line, which leaves room for bars that are wider than most
_TIGHTEST = 0.85  # how far Verovio can squeeze a line before its notes touch

_Widths = Callable[[float], list[float]]  # from a spacing to the width of each bar


class PageLayout(NamedTuple):
    """The music is laid out at the usual staff size on `page`, and the pages are then scaled."""

    page: PageFormat
    scale: float
    spacing: float
    keeps_lines: bool = False
    page_starts: Container[str] | None = None  # the ids of the bars that open a page; None fills each page
    hides_staves: bool = False

    @property
    def line_width(self) -> float:
        """The width of a line, in pixels."""
        return self.page.inside[0] * PIXELS_PER_CM


def choose_layout(
    piece: Piece, heads: Sequence[WrittenNote], translation: Translation, job: Job
) -> PageLayout:
    """Leaves in the music only the breaks that are to be drawn."""
    music, outline = piece.music, piece.outline
    paper = translation.page_format or PageFormat(*job.page_format)
    if translation.is_laid_out:
        layout = _at_size(paper, job.staff_size or STAFF_SIZE, LOOSE)
        return layout._replace(keeps_lines=True, page_starts=outline.page_starts)

    @cache
    def widths(spacing: float) -> list[float]:
        return [_width(measure, piece.dates, spacing) for measure in outline.measures]

    breaks = _inner_breaks(music, outline)
    if breaks and (kept := _with_written_breaks(paper, breaks, widths, translation, job)):
        layout = kept._replace(keeps_lines=True, page_starts=outline.page_starts or None)
    else:
        remove_descendants(music, "sb", "pb")
        has_names = music.find(".//staffGrp//label") is not None
        layout = _with_new_breaks(paper, len(outline.staves), _OPENING + _NAMES * has_names, widths, job)
        if job.language == "musicxml" and layout.spacing == LOOSE:
            layout = _as_in_inscore(layout, piece, heads, widths, job)
    return layout._replace(hides_staves=translation.hides_staves or len(outline.staves) > _MOST_STAVES_SHOWN)


def _as_in_inscore(
    layout: PageLayout, piece: Piece, heads: Sequence[WrittenNote], widths: _Widths, job: Job
) -> PageLayout:
    """Scripts turn pages at fixed dates, so INScore's breaks are taken unless they crowd the notes."""
    bars = piece.outline.measures
    if _OPENING + sum(widths(LOOSE)) <= layout.line_width / 2:  # a live phrase need not wait for this
        return layout
    breaks = inscore_breaks(piece.outline, piece.dates, heads, job.page_format, layout.scale)
    # With no spacing, the widths are those of the signs alone.
    if not breaks or _OPENING + _widest_line(widths(0), sorted(breaks)) / _TIGHTEST > layout.line_width:
        return layout
    put_before_bar(piece.music, {bars[bar].element: Element("sb") for bar in breaks})
    return layout._replace(
        keeps_lines=True, page_starts={bars[bar].id for bar in breaks if breaks[bar] == "pb"}
    )


def _widest_line(bars: Sequence[float], breaks: Sequence[int]) -> float:
    return max(sum(bars[first:end]) for first, end in pairwise([0, *breaks, len(bars)]))


def _with_written_breaks(
    paper: PageFormat, breaks: Sequence[int], widths: _Widths, translation: Translation, job: Job
) -> PageLayout | None:
    """None if the breaks are not wanted, or leave lines too long to read."""

    def excess(layout: PageLayout) -> float:
        widest = _widest_line(widths(layout.spacing), breaks)
        return max((_OPENING + _TIGHTEST * widest) / layout.line_width, 1)

    if job.breaks == "auto" and job.language == "mei":
        layout = _at_size(paper, job.staff_size or STAFF_SIZE, LOOSE)
        return layout if excess(layout) == 1 else None
    if job.breaks != "keep":
        return None
    paper = translation.own_page or paper
    size = job.staff_size or translation.own_staff_size or _PRINTED_SIZE
    # Lines that are too full make the staff smaller, or the page larger if the staff size is given.
    fitting = size / excess(_at_size(paper, size, CLOSE))
    if job.staff_size:
        return _at_size(paper, fitting, CLOSE)._replace(scale=size / STAFF_SIZE)
    return _at_size(paper, fitting, CLOSE) if fitting >= _SMALLEST_KEPT_SIZE else None


def _with_new_breaks(paper: PageFormat, staves: int, opening: float, widths: _Widths, job: Job) -> PageLayout:
    def largest_size(paper: PageFormat, spacing: float) -> float:
        """The largest staff size at which wide bars still share a line, and a system fits on a page."""
        bars = sorted(widths(spacing))
        needed = opening + min(_FEWEST_BARS * bars[len(bars) * 9 // 10], sum(bars))
        width, height = (side * PIXELS_PER_CM for side in paper.inside)
        return STAFF_SIZE * min(width / needed, height / (staves * _STAFF))

    # A script that gives its own page counts on INScore's staff size, and so does one that shows a phrase.
    is_fixed = job.staff_size or job.page_format != A4 or max(len(widths(LOOSE)), staves) <= _PHRASE
    if job.breaks == "auto" and (is_fixed or largest_size(paper, LOOSE) >= _TIGHTEST * STAFF_SIZE):
        return _at_size(paper, job.staff_size or STAFF_SIZE, LOOSE)
    paper = PageFormat(paper.width, paper.height, *[_NARROW_MARGIN] * 4)
    size = job.staff_size or min(max(largest_size(paper, CLOSE), _SMALLEST_SIZE), _PRINTED_SIZE)
    return _at_size(paper, size, CLOSE)


def _at_size(paper: PageFormat, size: float, spacing: float) -> PageLayout:
    scale = size / STAFF_SIZE
    return PageLayout(PageFormat(*(side / scale for side in paper)), scale, spacing)


def _inner_breaks(music: Element, outline: Outline) -> list[int]:
    """The bars that open a written line."""
    order = [element for element in music.iter() if element.tag in ("measure", "sb", "pb")]
    after = {element for before, element in pairwise(order) if before.tag != "measure"}
    return [index for index, measure in enumerate(outline.measures) if index and measure.element in after]


def _width(measure: Measure, dates: Dates, spacing: float) -> float:
    """About as wide as Verovio sets the bar before it stretches the line, in pixels."""
    rooms = {dates.starts[measure.id]: 0.0}
    for layer in measure.layers:
        for name, width in _note_widths(layer.element):
            if (date := dates.starts.get(name)) is not None:
                rooms[date] = max(rooms.get(date, 0), width)
    onsets: Sequence[float] = [*map(float, sorted(rooms)), float(dates.ends[measure.id])]
    changes = [len(each.findall(".//clef")) + 2 * len(each.findall(".//keySig")) for each in measure.element]
    return (
        _BAR_LINE
        + _CLEF * sum(changes)
        + sum(
            max(rooms[date], 10 * spacing * (1024 * min(max(later - onset, 0), 1)) ** 0.6)
            for date, (onset, later) in zip(sorted(rooms), pairwise(onsets), strict=True)
        )
    )


def _note_widths(layer: Element) -> Iterator[tuple[str, float]]:
    """Each note or rest's id, and its width: its graces, its accidental, and its head or syllable."""
    graces = 0
    for element in layer.iter():
        if element.tag in ("note", "chord") and "grace" in element.attrib:
            graces += 1
        elif element.tag in ("note", "rest"):
            is_altered = any("accid" in part.attrib for part in element.iter())
            letters = max((len(syllable.text or "") + 1 for syllable in element.iter("syl")), default=0)
            width = graces * _HEAD + is_altered * _ACCIDENTAL + max(_HEAD, letters * _LETTER)
            yield element.get("xml:id", ""), width
            graces = 0
