"""What the tags say of the page: its format, title, composer and footer."""

from fractions import Fraction
from typing import NamedTuple

from pyscore.notation.engraving import A4
from pyscore.notation.gmn.markup import clean
from pyscore.notation.gmn.music import Mark, Music
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.spacing import CM_PER_SPACE
from pyscore.notation.gmn.staves import START
from pyscore.notation.gmn.tags import Tag
from pyscore.notation.translation import PageFormat

_PAPERS = {"a3": (29.7, 42.0), "a4": A4, "a5": (14.8, 21.0), "letter": (21.59, 27.94)}
_GUIDO_MARGINS = (2.0, 5.0, 2.0, 3.0)  # for the margins that a \pageFormat leaves out
_SMALLEST, _SMALLEST_IN_GUIDO, _LARGEST = 1.0, 5.0, 10_000.0  # in cm
_TITLE_SIZE = 0.84  # 24 points


class PageArea(NamedTuple):
    """The size of a page inside its margins, in staff spaces."""

    width: float
    height: float


PageAreas = dict[Fraction, PageArea]  # by date


def page_texts(music: Music) -> tuple[str, str, str]:
    """The title, the composer and the footer. A title smaller than the first joins the composer's lines."""
    titles = music.marks("title")
    sizes = [mark.tag.cm("fsize", "pt") or _TITLE_SIZE for mark in titles]
    lesser = [mark for mark, size in zip(titles, sizes, strict=True) if size < sizes[0]]
    main = [mark for mark, size in zip(titles, sizes, strict=True) if size >= sizes[0]]
    return _lines(main), _lines([*lesser, *music.marks("composer")]), _lines(music.marks("footer"))


def _lines(marks: list[Mark]) -> str:
    texts = (clean(mark.tag.text("name") or mark.tag.text("text")).strip() for mark in marks)
    return "\n".join(dict.fromkeys(filter(None, texts)))


def read_pages(
    music: Music, paper: tuple[float, float], scale: float, source: Source
) -> tuple[PageFormat, PageAreas]:
    """All pages are drawn in the first format. `scale` is the staff size over the usual one."""
    drawn, pages = PageFormat(*paper), dict[Fraction, PageFormat]()
    unit = "hs"
    for mark in music.marks("units", "pageFormat"):
        tag = mark.tag
        if tag.name == "units":
            unit = tag.text("type")
            continue
        page = _read_format(tag, unit, _GUIDO_MARGINS)
        if min(page.inside) < _SMALLEST or max(page[:2]) > _LARGEST:
            tag.warn(source, "gives no usable page, and is ignored")
        elif pages:
            pages.setdefault(mark.date, page)
        else:
            drawn, pages[START] = _read_format(tag, unit, drawn[2:]), page
    space = CM_PER_SPACE * scale
    return drawn, {
        date: PageArea(*(side / space for side in page.inside))
        for date, page in (pages or {START: drawn}).items()
    }


def drawn_format(page: PageFormat, music: Music, least_line: float) -> PageFormat:
    """The page grows for a line that needs more cm than it has."""
    if music.marks("title"):
        # Guido sets the title in the top margin, and we set it under the margin.
        page = page._replace(top=min(page.top, PageFormat(*A4).top))
    return page._replace(width=max(page.width, page.left + least_line + page.right))


def _read_format(tag: Tag, unit: str, usual_margins: tuple[float, ...]) -> PageFormat:
    width, height = _PAPERS.get(tag.text("type").lower(), A4)
    width, height = _side(tag, "w", unit) or width, _side(tag, "h", unit) or height
    left, top, right, bottom = (
        usual if (length := tag.cm(name, unit)) is None else max(length, 0)
        for name, usual in zip(("lm", "tm", "rm", "bm"), usual_margins, strict=True)
    )
    # As in Guido, margins that leave no room are dropped.
    left, right = (left, right) if left + right <= width - _SMALLEST else (0, 0)
    top, bottom = (top, bottom) if top + bottom <= height - _SMALLEST else (0, 0)
    return PageFormat(width, height, left, top, right, bottom)


def _side(tag: Tag, name: str, unit: str) -> float | None:
    """A bare number that would give less than Guido's smallest page is meant as cm."""
    length = tag.cm(name, unit)
    return tag.cm(name) if length and unit == "hs" and length < _SMALLEST_IN_GUIDO else length
