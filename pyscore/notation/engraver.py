"""Notation in any language to pages with their time maps."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from xml.etree.ElementTree import Element, tostring

from pyscore.notation.abc.translation import translate_abc
from pyscore.notation.dates import Dates, read_dates
from pyscore.notation.documents import read_text
from pyscore.notation.engraving import STAFF_SIZE, Engraving, Job, Language, NotationError, Page, Remark, Turn
from pyscore.notation.flattening import System, read_systems
from pyscore.notation.gmn import translate
from pyscore.notation.maps import page_turns, passes_of, performed_maps, written_maps
from pyscore.notation.mei import music_of, translate_mei
from pyscore.notation.mei_pulse import read_pulse
from pyscore.notation.midi import read_midi
from pyscore.notation.musicxml.translation import translate_musicxml
from pyscore.notation.notes import pack_notes, unpack_notes
from pyscore.notation.outline import Outline, read_outline
from pyscore.notation.pages import line_width, make_pages
from pyscore.notation.piano_roll import draw_roll
from pyscore.notation.playing import read_notes
from pyscore.notation.signs import read_signs
from pyscore.notation.streams import sift_writes
from pyscore.notation.toolkit import UNITS_PER_PIXEL, Verovio
from pyscore.notation.translation import PageFormat, Translation
from pyscore.notation.unfolding import unfold
from pyscore.notation.xml_trees import parse_xml

_ROOM_FOR_A_NOTE = 230
_ROOMIER = 1.4


def engrave(job: Job) -> Engraving:
    """Raises NotationError. Jobs share one Verovio toolkit, so a process runs one at a time."""
    try:
        return _engrave_whole(job)
    except NotationError:
        if not job.writes:
            raise
    read = partial(translate, unfinished=True, in_message=True)
    text, faults = sift_writes(str(job.source), job.writes, read)
    return replace(_engrave_whole(job._replace(source=text)), refused_writes=tuple(faults.items()))


def _engrave_whole(job: Job) -> Engraving:
    if job.roll:
        played = _played(job.language, job.source)
        bars = [bar.end for bar in played.pulse.bars] if played.pulse else []
        page = draw_roll(unpack_notes(played.notes), bars, played.performed, job.roll)
        return replace(played, pages=(page,), turns=(Turn(Fraction(0), 0),), systems=(1,), pulse=None)
    verovio = Verovio()
    text, guesses = read_text(job.source)
    translation = _translate(job, text, verovio)
    engraving = _engrave(translation, job, verovio)
    warnings = dict.fromkeys([*guesses, *translation.warnings, *verovio.warnings(), *engraving.warnings])
    return replace(engraving, warnings=tuple(warnings))


@lru_cache(maxsize=4)  # a roll is drawn again for each of its attributes
def _played(language: Language, source: str | bytes) -> Engraving:
    if language != "midi":
        return engrave(Job(language, source, wants_pulse=True))
    assert isinstance(source, bytes)
    notes, pulse = read_midi(source)
    length = max((note.end for note in notes), default=Fraction(0))
    return Engraving((), (), (), len(pulse.parts), length, length, "", notes=pack_notes(notes), pulse=pulse)


def _translate(job: Job, text: str, verovio: Verovio) -> Translation:
    if job.language in ("gmn", "gmnstream"):
        unfinished = job.language == "gmnstream" or not text.strip()
        return translate(
            text,
            unfinished=unfinished,
            in_message=isinstance(job.source, str),
            paper=job.page_format,
            scale=(job.staff_size or STAFF_SIZE) / STAFF_SIZE,
            keeps_breaks=job.breaks != "drop",
        )
    if job.language == "musicxml":
        return translate_musicxml(parse_xml(text if text.strip() else "<score-partwise/>"), verovio)
    if job.language == "abc":
        return translate_abc(text, job.tune, verovio)
    return translate_mei(text)


def _engrave(translation: Translation, job: Job, verovio: Verovio) -> Engraving:
    page_format = translation.page_format or PageFormat(*job.page_format)
    mei = parse_xml(translation.mei)
    music = music_of(mei)
    outline = read_outline(music, translation.voices)
    systems = _draw(mei, line_width(page_format), verovio, is_laid_out=translation.is_laid_out)
    dates = read_dates(verovio, mei, outline, translation)
    signs = read_signs(music, outline, dates) if translation.signs is None else translation.signs
    passes = passes_of(unfold(signs, dates.length))
    sheets = make_pages(systems, outline.page_starts, page_format, translation)
    measures = {measure.id: measure for measure in outline.measures}
    written = [written_maps(sheet, measures, dates) for sheet in sheets]
    pages = [
        Page(
            sheet.canvas.document(sheet.width, sheet.height, UNITS_PER_PIXEL),
            sheet.width / UNITS_PER_PIXEL,
            sheet.height / UNITS_PER_PIXEL,
            maps,
        )
        for sheet, maps in zip(sheets, performed_maps(written, passes), strict=True)
    ]
    engraving = Engraving(
        pages=tuple(pages),
        turns=page_turns(written, passes),
        systems=tuple(len(sheet.systems) for sheet in sheets),
        voices=outline.voices,
        written=dates.length,
        performed=sum((end - start for start, end, _ in passes), Fraction(0)),
        onsets=_onsets(outline, dates),
        pulse=read_pulse(music, outline, dates, translation, passes) if job.wants_pulse else None,
    )
    try:
        return replace(
            engraving, notes=pack_notes(read_notes(music, outline, dates, translation, signs, passes))
        )
    except Exception as fault:  # the pages are of use without their sound, whatever went wrong
        cause = fault.remark.cause if isinstance(fault, NotationError) else repr(fault)
        return replace(engraving, warnings=(Remark(f"this music is shown but cannot be played: {cause}"),))


def _draw(mei: Element, width: float, verovio: Verovio, *, is_laid_out: bool) -> list[System]:
    # Verovio keeps page breaks only if it breaks nothing itself, so it is given them as line breaks.
    for page_break in mei.iter("pb"):
        page_break.tag = "sb"
    text, has_breaks = tostring(mei, "unicode"), mei.find(".//sb") is not None
    breaks = "line" if is_laid_out else "smart" if has_breaks else "auto"

    def systems_at(width: float) -> list[System]:
        return [system for svg in verovio.draw(text, width, breaks) for system in read_systems(svg)]

    systems = systems_at(width)
    # A bar cannot be broken. Rather than pile its notes on each other, the page is made wider.
    needed = max((_least_width(system) for system in systems if len(system.bars) == 1), default=0)
    return systems_at(needed * _ROOMIER) if needed > width else systems


def _least_width(system: System) -> float:
    """In pixels."""
    return (
        max(system.bars[0].start, 0) + len(set(system.heads.values())) * _ROOM_FOR_A_NOTE
    ) / UNITS_PER_PIXEL


def _onsets(outline: Outline, dates: Dates) -> str:
    names = [event.id for measure in outline.measures for event in measure.events]
    return " ".join(map(str, sorted({dates.starts[name] for name in names if name in dates.starts})))
