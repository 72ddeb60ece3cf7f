"""What a MusicXML score says of its page: the paper, the staff size, and the texts around the music."""

import re
from xml.etree.ElementTree import Element

from pyscore.notation.musicxml.parts import number_in
from pyscore.notation.translation import PageFormat

_TENTHS_A_STAFF = 40
_FILE_NAME = re.compile(r"\.(mxl|xml|musicxml|mscz|mid|krn)\s*$", re.IGNORECASE)
_ROLES = ("composer", "lyricist", "arranger")


def own_page(score: Element) -> tuple[PageFormat | None, float]:
    """The page, and the height of a staff in mm or else 0."""
    millimetres, tenths = (number_in(score, f"defaults/scaling/{name}") for name in ("millimeters", "tenths"))
    if millimetres <= 0 or tenths <= 0:
        return None, 0
    tenth = float(millimetres / tenths)
    paths = ["page-width", "page-height"]
    paths += [f"page-margins/{side}-margin" for side in ("left", "top", "right", "bottom")]
    sides = [float(number_in(score, f"defaults/page-layout/{path}")) * tenth / 10 for path in paths]
    page = PageFormat(*sides)
    is_usable = min(page) >= 0 and min(page.inside) >= 3 and max(page) <= 1000
    return page if is_usable else None, tenth * _TENTHS_A_STAFF


def page_texts(score: Element) -> tuple[str, str, str]:
    """The title, the composer and the footer. Printed credits win over the file's metadata."""

    def credits(*kinds: str) -> list[str]:
        return [
            "".join(words.text or "" for words in credit.iterfind("credit-words"))
            for kind in kinds
            for credit in score.iterfind(f"credit[credit-type='{kind}']")
        ]

    def fields(*paths: str) -> list[str]:
        return [
            field.text or "" for path in paths for field in score.iterfind(path) if (field.text or "").strip()
        ]

    creators = (f"identification/creator[@type='{role}']" for role in _ROLES)
    title, composer, footer = (
        "\n".join(dict.fromkeys(filter(None, map(str.strip, lines))))
        for lines in (
            credits("title", "subtitle") * bool(credits("title"))
            or [
                title for title in fields("work/work-title", "movement-title") if not _FILE_NAME.search(title)
            ]
            or _largest_credit(score),
            credits(*_ROLES) * bool(credits("composer"))
            or fields(*creators)
            or credits(*_ROLES)
            or _flush_right(score),
            fields("identification/rights") or credits("rights"),
        )
    )
    return title, composer, footer


def _untyped_credits(score: Element) -> list[Element]:
    """Older files do not say which of the texts on their first page is which."""
    return [
        words
        for credit in score.iterfind("credit")
        if credit.find("credit-type") is None and credit.get("page", "1") == "1"
        for words in credit.iterfind("credit-words")
    ]


def _largest_credit(score: Element) -> list[str]:
    def size(words: Element) -> float:
        found = re.match(r"\d+", words.get("font-size", ""))
        return float(found[0]) if found else 0

    texts = _untyped_credits(score)
    return [max(texts, key=size).text or ""] if texts else []


def _flush_right(score: Element) -> list[str]:
    texts = [words.text or "" for words in _untyped_credits(score) if words.get("justify") == "right"]
    return [text for text in texts if text not in _largest_credit(score)][:1]
