"""Systems stacked on pages, under a title and over a footer. Each page is shrunk to what is on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pyscore.notation.canvas import Canvas
from pyscore.notation.engraving import PIXELS_PER_CM
from pyscore.notation.flattening import System
from pyscore.notation.lettering import Run, Style, draw_line, runs_of
from pyscore.notation.page_layout import PageLayout
from pyscore.notation.toolkit import UNITS_PER_PIXEL
from pyscore.notation.translation import PageFormat, Translation

_UNITS_PER_CM = PIXELS_PER_CM * UNITS_PER_PIXEL
# A staff always has this room, as in INScore, so it stays in place when its notes change.
_ABOVE_STAFF, _BELOW_STAFF = 180, 290
_INTO_MARGIN = 100  # how far ink may reach before the page grows
_BETWEEN_SYSTEMS = 420
_BETWEEN_TALL_SYSTEMS = 900  # systems must stand further apart than their own staves do
_LEADING = 1.2
_TITLE = Style(size=620, bold=True)
_SUBTITLE = Style(size=450)
_COMPOSER = Style(size=380)
_FOOTER = Style(size=280)


class _Text(NamedTuple):
    words: str
    style: Style
    anchor: str = "middle"


class Placed(NamedTuple):
    """A system, and how far it is moved to stand on its page."""

    system: System
    x: float
    y: float


@dataclass
class Sheet:
    """A page, in Verovio's units."""

    systems: list[Placed]
    canvas: Canvas
    width: float
    height: float


def make_pages(systems: Sequence[System], layout: PageLayout, texts: Translation) -> list[Sheet]:
    page = layout.page
    title, _, subtitle = texts.title.partition("\n")
    heading = [_Text(title, _TITLE), _Text(subtitle, _SUBTITLE), _Text(texts.composer, _COMPOSER, "end")]
    footing = [_Text(texts.footer, _FOOTER)]
    widest = max((bar.right for system in systems for bar in system.bars), default=0)
    width = max(widest, min(_widest_line(heading + footing), layout.line_width * UNITS_PER_PIXEL))
    head, foot = _block(heading, width), _block(footing, width)
    room = page.inside[1] * _UNITS_PER_CM
    columns: list[list[Placed]] = [[]]
    y = _height_with_gap(head)
    for system in systems:
        top, bottom = _extent(system)
        below = _height_with_gap(foot) if len(columns) == 1 else 0
        is_full = y + bottom - top + below > room
        if columns[-1] and (
            is_full if layout.page_starts is None else system.bars[0].id in layout.page_starts
        ):
            columns.append([])
            y = 0
        columns[-1].append(Placed(system, 0, y - top))
        y += bottom - top + (_BETWEEN_TALL_SYSTEMS if len(system.bars[0].staves) > 1 else _BETWEEN_SYSTEMS)
    first, *others = columns
    return [_sheet(first, head, foot, page), *(_sheet(column, Canvas(), Canvas(), page) for column in others)]


def _extent(system: System) -> tuple[float, float]:
    staves = [staff for bar in system.bars for staff in bar.staves.values()]
    tops = [top - _ABOVE_STAFF for top, _ in staves]
    bottoms = [bottom + _BELOW_STAFF for _, bottom in staves]
    if not system.canvas.is_blank:
        tops.append(system.canvas.top + _INTO_MARGIN)
        bottoms.append(system.canvas.bottom - _INTO_MARGIN)
    return round(min(tops, default=0)), round(max(bottoms, default=0))


def _sheet(column: list[Placed], head: Canvas, foot: Canvas, page: PageFormat) -> Sheet:
    content = Canvas()
    content.place(head, 0, 0)
    bottom = 0.0
    for system, x, y in column:
        content.place(system.canvas, x, y)
        bottom = y + _extent(system)[1]
    content.place(foot, 0, bottom + _BETWEEN_SYSTEMS)
    bottom += _height_with_gap(foot)
    content.cover(0, 0, 1, bottom)
    # Under a narrow margin the ink still gets its room, so nothing is cut off.
    clear = 2 * UNITS_PER_PIXEL
    x = round(max(page.left * _UNITS_PER_CM, clear) - content.left)
    y = round(max(page.top * _UNITS_PER_CM, clear - content.top))
    width = round(x + content.right + max(page.right * _UNITS_PER_CM, clear))
    height = round(y + max(bottom + page.bottom * _UNITS_PER_CM, content.bottom + clear))
    canvas = Canvas()
    canvas.place(content, x, y)
    return Sheet([Placed(system, x, y + down) for system, _, down in column], canvas, width, height)


def _height_with_gap(block: Canvas) -> float:
    return 0 if block.is_blank else round(block.bottom) + _BETWEEN_SYSTEMS


def _widest_line(texts: Sequence[_Text]) -> float:
    return max((_width(line, style) for text, style, _ in texts for line in text.splitlines()), default=0)


def _width(text: str, style: Style) -> float:
    return sum(run.width for run in runs_of(text, style))


def _block(texts: Sequence[_Text], width: float) -> Canvas:
    canvas = Canvas()
    y = 0.0
    for text, style, anchor in texts:
        for paragraph in text.splitlines():
            for line in _wrapped(paragraph, style, width):
                draw_line(canvas, line, width if anchor == "end" else width / 2, y + style.size * 0.8, anchor)
                y += style.size * _LEADING
    return canvas


def _wrapped(paragraph: str, style: Style, width: float) -> list[list[Run]]:
    lines: list[str] = []
    for word in paragraph.split():
        if lines and _width(f"{lines[-1]} {word}", style) <= width + 1:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [list(runs_of(line, style)) for line in lines]
