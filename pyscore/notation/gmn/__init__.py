"""Guido Music Notation to MEI.

`reader.read` gives the timed music, `typesetting` chooses its symbols and measures, and `writer` writes MEI.
"""

from pyscore.notation.engraving import A4
from pyscore.notation.gmn.layout import Layout
from pyscore.notation.gmn.page import drawn_format, page_texts, read_pages
from pyscore.notation.gmn.reader import read
from pyscore.notation.gmn.repeats import playing_signs, read_repeats
from pyscore.notation.gmn.source import Source
from pyscore.notation.gmn.typesetting import Typesetting
from pyscore.notation.gmn.writer import exact_dates, read_tones, write_mei
from pyscore.notation.translation import PageFormat, Translation

__all__ = ["read_layout", "translate"]


def translate(
    text: str,
    *,
    unfinished: bool = False,
    in_message: bool = False,
    paper: tuple[float, float] = A4,
    scale: float = 1,
    keeps_breaks: bool = True,
) -> Translation:
    """Raises NotationError. An `unfinished` text may stop anywhere, and its open brackets are closed.

    `paper` is in cm, for music with no page format of its own. `scale` is the staff size over the usual one.
    """
    source = Source(text, in_message=in_message)
    music = read(source, unfinished=unfinished)
    if not keeps_breaks:
        for voice in music.voices:
            voice.marks = [mark for mark in voice.marks if mark.tag.name not in ("newSystem", "newPage")]
    repeats = read_repeats(music)
    page, areas = read_pages(music, paper, scale, source)
    title, composer, footer = page_texts(music)
    setting = Typesetting(music, repeats, areas, source)
    page = drawn_format(page, music, setting.layout.least_width * scale)
    return Translation(
        mei=write_mei(setting),
        voices=len(music.voices),
        signs=playing_signs(repeats, source),
        page_format=None if page == PageFormat(*paper) else page,
        title=title,
        composer=composer,
        footer=footer,
        warnings=source.warnings(),
        dates=exact_dates(setting),
        length=music.length,
        tones=read_tones(setting),
        parts=(),
        is_laid_out=True,
    )


def read_layout(text: str, paper: tuple[float, float], scale: float) -> Layout:
    """Raises NotationError."""
    source = Source(text, in_message=False)
    music = read(source, unfinished=False)
    _, areas = read_pages(music, paper, scale, source)
    return Typesetting(music, read_repeats(music), areas, source).layout
