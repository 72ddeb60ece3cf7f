"""What can be told of a user's HTML without laying it out."""

import html
import math
import re

LONGEST_HTML = 1 << 20
_MOST_TAGS, _DEEPEST, _DEEPEST_TABLES, _MOST_CELLS = 50_000, 200, 8, 50_000
_TAG = re.compile(r"<\s*+(/?)\s*+([a-z]\w*+)([^<>]*+)", re.IGNORECASE)
_SPAN = re.compile(r"""(?:col|row)span\s*+=\s*+["']?\s*+\+?0*+(\d{1,9})""", re.IGNORECASE)
_SOURCE = re.compile(r"""\b(?:src|background)\s*+=\s*+["']?+(?!data:)([^"'\s>]{1,200})""", re.IGNORECASE)
_NEED_NO_END = frozenset(("br", "hr", "img", "meta", "link", "p", "li", "dt", "dd", "td", "th", "tr"))
_UNSEEN = re.compile(r"<(?:title|style|script)\b[^<]*+", re.IGNORECASE)
_LINE_END = re.compile(r"<(?:br|/?p|li|tr|/h\d|/?div)\b", re.IGNORECASE)


def html_fault(text: str) -> str:
    """The reason why a display would take too long to lay the HTML out, or an empty string."""
    if len(text) > LONGEST_HTML:
        return f"it has over {LONGEST_HTML:,} characters"
    open_tags: list[str] = []
    for count, tag in enumerate(_TAG.finditer(text)):
        name = tag[2].lower()
        if tag[1] and name in open_tags:
            del open_tags[len(open_tags) - 1 - open_tags[::-1].index(name) :]
        elif not tag[1] and name not in _NEED_NO_END:
            open_tags.append(name)
        if count >= _MOST_TAGS:
            return f"it has over {_MOST_TAGS:,} tags"
        if len(open_tags) > _DEEPEST or open_tags.count("table") > _DEEPEST_TABLES:
            return f"its elements nest more than {_DEEPEST} deep, or its tables more than {_DEEPEST_TABLES}"
    return f"its tables have over {_MOST_CELLS:,} cells" if _cells_in(text) > _MOST_CELLS else ""


def _cells_in(text: str) -> int:
    """Every row is as wide as the widest, and a cell that spans rows widens them all."""
    rows = width = widest = 0
    for tag in _TAG.finditer(text):
        if not tag[1] and tag[2].lower() == "tr":
            rows, width = rows + 1, 0
        elif not tag[1] and tag[2].lower() in ("td", "th"):
            width += math.prod(max(int(span), 1) for span in _SPAN.findall(tag[3])[:2])
            widest = max(widest, width)
    return max(rows, 1) * widest


def first_outside_source(text: str) -> str | None:
    """The first picture that the HTML names. Displays will not fetch it."""
    found = (_SOURCE.search(tag[3]) for tag in _TAG.finditer(text))
    return next((source[1] for source in found if source), None)


def plain_lines(text: str) -> list[str]:
    pieces = _LINE_END.split(_UNSEEN.sub("", text[:100_000]))
    lines = (re.sub(r"<[^<>]*+>", "", "<" * bool(index) + piece) for index, piece in enumerate(pieces))
    return [html.unescape(" ".join(line.split())) for line in lines if line.strip()] or [""]
