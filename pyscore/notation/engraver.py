"""Notation in any language to pages with their time maps."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from pyscore.notation.abc.tune import translate_abc
from pyscore.notation.bar_warnings import BarLocator, Finding
from pyscore.notation.dates import Dates
from pyscore.notation.documents import read_text
from pyscore.notation.engraving import STAFF_SIZE, Engraving, Job, Language, NotationError, Page, Remark, Turn
from pyscore.notation.flattening import System, read_systems
from pyscore.notation.form.bar_checks import bars_off_metre, never_played
from pyscore.notation.form.piece import read_piece
from pyscore.notation.gmn import translate
from pyscore.notation.legibility.accidentals import add_accidentals
from pyscore.notation.legibility.proofreading import proofread
from pyscore.notation.legibility.ties import cut_at_jumps, drop_loose_lines, tied_from
from pyscore.notation.maps import page_turns, performed_maps, written_maps
from pyscore.notation.mei import as_line_breaks, translate_mei
from pyscore.notation.mei_pulse import read_parts, read_pulse
from pyscore.notation.midi import read_midi
from pyscore.notation.musicxml.translation import translate_musicxml
from pyscore.notation.notes import pack_notes, unpack_notes
from pyscore.notation.outline import Outline
from pyscore.notation.page_layout import PageLayout, choose_layout
from pyscore.notation.pages import make_pages
from pyscore.notation.piano_roll import draw_roll
from pyscore.notation.playing import played_notes, read_written
from pyscore.notation.playing.staves import braced_staves
from pyscore.notation.toolkit import UNITS_PER_PIXEL, Verovio
from pyscore.notation.translation import Translation
from pyscore.notation.xml_trees import parse_xml

_ROOM_FOR_A_NOTE = 230
_ROOMIER = 1.4
_MOST_COMPLAINTS = 5
_LEFT_OPEN = re.compile(r"[<{][^<>{}\[\]]*$")


def engrave(job: Job) -> Engraving:
    """Raises NotationError. Jobs share one Verovio toolkit, so a process runs one at a time."""
    try:
        return _engrave_whole(job)
    except NotationError:
        if not job.writes:
            raise
    text, faults = _drop_faulty_writes(str(job.source), job.writes)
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
    warnings = dict.fromkeys([*guesses, *translation.warnings, *engraving.warnings])
    return replace(engraving, warnings=tuple(warnings))


@lru_cache(maxsize=4)  # a roll is drawn again for each of its attributes
def _played(language: Language, source: str | bytes) -> Engraving:
    if language != "midi":
        return engrave(Job(language, source, wants_pulse=True))
    assert isinstance(source, bytes)
    warnings: list[Remark] = []
    notes, pulse = read_midi(source, lambda cause: warnings.append(Remark(cause)))
    length = max((note.end for note in notes), default=Fraction(0))
    return Engraving(
        (), (), (), len(pulse.parts), length, length, "", tuple(warnings), pack_notes(notes), pulse
    )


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
        score = parse_xml(text if text.strip() else "<score-partwise/>", lined=("measure",))
        return translate_musicxml(score, verovio)
    if job.language == "abc":
        return translate_abc(text, job.tune, verovio)
    return translate_mei(text)


def _engrave(translation: Translation, job: Job, verovio: Verovio) -> Engraving:
    piece = read_piece(translation, job, verovio)
    music, outline, dates, passes = piece.music, piece.outline, piece.dates, piece.passes
    written = read_written(music, outline, dates, translation.tones)
    tied = tied_from(written.heads, piece.spans, piece.endings)
    cut_at_jumps(outline, dates, piece.spans, written.heads, tied)
    loose_lines = list(drop_loose_lines(outline))
    if translation.signs is None:  # Guido's own tags say which accidentals to show
        add_accidentals(written.heads, tied)
    layout = choose_layout(piece, written.heads, translation, job)
    systems = _draw(piece.mei, layout, verovio)
    sheets = make_pages(systems, layout, translation)
    measures = {measure.id: measure for measure in outline.measures}
    maps = [written_maps(sheet, measures, dates, layout.scale) for sheet in sheets]
    units = UNITS_PER_PIXEL / layout.scale
    pages = [
        Page(
            sheet.canvas.document(sheet.width, sheet.height, units),
            sheet.width / units,
            sheet.height / units,
            own,
        )
        for sheet, own in zip(sheets, performed_maps(maps, passes), strict=True)
    ]
    parts = read_parts(music, outline, translation)
    names = BarLocator(outline, parts, piece.movement_starts)
    warnings = [
        *names.remarks(proofread(music, outline, [system.signs for system in systems], written.heads, tied)),
        *names.remarks(never_played(outline, dates, piece.spans)),
        *names.remarks(bars_off_metre(outline, dates, parts, piece.movement_starts)),
        *_complaints(verovio, names, loose_lines),
    ]
    try:
        sharing = braced_staves(music, outline.staves) if translation.parts is None else translation.parts
        notes = pack_notes(played_notes(written, sharing, passes, piece.endings))
    except Exception as fault:  # the pages are useful without their sound, whatever went wrong
        cause = fault.remark.cause if isinstance(fault, NotationError) else repr(fault)
        notes = ""
        warnings.append(Remark(f"this music is shown but cannot be played: {cause}"))
    return Engraving(
        pages=tuple(pages),
        turns=page_turns(maps, passes),
        systems=tuple(len(sheet.systems) for sheet in sheets),
        voices=outline.voices,
        written=dates.length,
        performed=sum((end - start for start, end in piece.spans), Fraction(0)),
        onsets=_onsets(outline, dates),
        warnings=tuple(warnings),
        notes=notes,
        pulse=read_pulse(music, outline, dates, translation, passes) if job.wants_pulse else None,
        movements=piece.movements,
    )


def _complaints(verovio: Verovio, names: BarLocator, findings: list[Finding]) -> list[Remark]:
    """Verovio's warnings, each with its bar and part if the warning names an element."""
    complaints = verovio.complaints()
    places, unplaced = names.places() if complaints else {}, []
    for cause, quoted in complaints:
        if place := next((places[name] for name in quoted if name in places), None):
            findings.append(Finding(*place, cause))
        else:
            unplaced.append(Remark(cause))
    return [*names.remarks(findings), *[*dict.fromkeys(unplaced)][:_MOST_COMPLAINTS]]


def _draw(mei: Element, layout: PageLayout, verovio: Verovio) -> list[System]:
    as_line_breaks(mei)
    for score in mei.iter("score") if layout.hides_staves else ():
        next(score.iter("scoreDef")).set("optimize", "true")
    text = tostring(mei, "unicode")

    def systems_at(width: float) -> list[System]:
        drawings = verovio.draw(text, width, "line" if layout.keeps_lines else "auto", layout.spacing)
        return [system for svg in drawings for system in read_systems(svg)]

    systems = systems_at(layout.line_width)
    # A bar cannot be broken. Rather than pile its notes on each other, the page is made wider.
    needed = max((_least_width(system) for system in systems if len(system.bars) == 1), default=0)
    return systems_at(needed * _ROOMIER) if needed > layout.line_width else systems


def _least_width(system: System) -> float:
    """The least width, in pixels, that keeps the notes of a one-bar system apart."""
    return (
        max(system.bars[0].start, 0) + len(set(system.heads.values())) * _ROOM_FOR_A_NOTE
    ) / UNITS_PER_PIXEL


def _onsets(outline: Outline, dates: Dates) -> str:
    names = [event.id for measure in outline.measures for event in measure.events]
    return " ".join(map(str, sorted({dates.starts[name] for name in names if name in dates.starts})))


def _drop_faulty_writes(text: str, writes: Sequence[str]) -> tuple[str, dict[int, Remark]]:
    """The stream `text` ends with `writes`. Gives it without the faulty writes, and their faults by index."""
    head, kept = text.removesuffix("".join(writes)), list(writes)
    faults: dict[int, Remark] = {}

    def fault_in(parts: Sequence[str]) -> Remark | None:
        try:
            translate(head + "".join(parts), unfinished=True, in_message=True)
        except NotationError as error:
            return error.remark
        return None

    start = 0
    while start < len(kept) and fault_in(kept):
        index = bisect_left(range(len(kept)), True, start, key=lambda last: bool(fault_in(kept[: last + 1])))
        start, fault = index, fault_in(kept[: index + 1])
        assert fault
        # A write that leaves a tag or a chord open may be found out only by the next write.
        is_after_a_write = index > (0 if head else 1)
        if (
            is_after_a_write
            and _LEFT_OPEN.search(kept[index - 1])
            and not fault_in([*kept[: index - 1], kept[index]])
        ):
            index -= 1
        faults[index], kept[index] = fault, ""
    return head + "".join(kept), faults
