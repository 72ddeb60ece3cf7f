"""What the tags say of the page: its format, title, composer and footer."""

from pyscore.notation.engraving import A4
from pyscore.notation.gmn.markup import clean
from pyscore.notation.gmn.music import Mark, Music
from pyscore.notation.gmn.source import Source
from pyscore.notation.translation import PageFormat

_PAPERS = {"a3": (29.7, 42.0), "a4": A4, "a5": (14.8, 21.0), "letter": (21.59, 27.94)}
_MARGINS = {"left": "lm", "top": "tm", "right": "rm", "bottom": "bm"}
_SMALLEST, _LARGEST = 1.0, 10_000.0  # in cm
_TITLE_SIZE = 0.84  # 24 points


def headings(music: Music) -> tuple[str, str]:
    """The title and the composer. A title in smaller letters than the first joins the composer's lines."""
    titles = music.marks("title")
    sizes = [mark.tag.cm("fsize", "pt") or _TITLE_SIZE for mark in titles]
    lesser = [mark for mark, size in zip(titles, sizes, strict=True) if size < sizes[0]]
    main = [mark for mark, size in zip(titles, sizes, strict=True) if size >= sizes[0]]
    return _lines(main), _lines([*lesser, *music.marks("composer")])


def footer(music: Music) -> str:
    return _lines(music.marks("footer"))


def _lines(marks: list[Mark]) -> str:
    texts = (clean(mark.tag.text("name") or mark.tag.text("text")).strip() for mark in marks)
    return "\n".join(dict.fromkeys(filter(None, texts)))


def page_format(music: Music, source: Source) -> PageFormat | None:
    marks = music.marks("pageFormat")
    if not marks:
        return None
    tag = marks[0].tag
    units = [mark.tag.text("type") for mark in music.marks("units") if mark.tag.place < tag.place]
    unit = units[-1] if units else "cm"
    width, height = _PAPERS.get(tag.text("type").lower(), A4)
    margins = {name: length for name, key in _MARGINS.items() if (length := tag.cm(key, unit)) is not None}
    page = PageFormat(
        tag.cm("w", unit) or width,
        tag.cm("h", unit) or height,
        **{name: max(length, 0) for name, length in margins.items()},
    )
    if music.marks("title"):
        # Guido sets the title in the top margin, and we set it under the margin.
        page = page._replace(top=min(page.top, PageFormat(*A4).top))
    room = page.width - page.left - page.right, page.height - page.top - page.bottom
    if min(room) < _SMALLEST or max(page[:2]) > _LARGEST:
        tag.warn(source, "gives no usable page, and is ignored")
        return None
    return page
