"""MEI for what joins notes: ties, slurs, hairpins, glissandi and octave lines."""

from itertools import groupby, pairwise

from pyscore.notation.gmn.anchors import Anchors
from pyscore.notation.gmn.markup import side
from pyscore.notation.gmn.music import Mark, Voice
from pyscore.notation.gmn.octaves import OctaveLine
from pyscore.notation.gmn.symbols import Symbol
from pyscore.notation.gmn.tags import Tag
from pyscore.notation.gmn.ties import Tie
from pyscore.notation.gmn.words import dynamic_place
from pyscore.notation.signatures import octave_attributes


def write_lines(anchors: Anchors) -> None:
    for tie in anchors.setting.ties:
        _write_tie(anchors, tie)
    for voice in anchors.setting.music.voices:
        for mark in voice.marks:
            if mark.tag.name in _SPANS and mark.stop > mark.first:
                _write_span(anchors, voice, mark)
        _write_glissandi(anchors, voice)
    for line in anchors.setting.octave_lines:
        _write_octave_line(anchors, line)


def _write_tie(anchors: Anchors, tie: Tie) -> None:
    (start, first), (end, second), tag = tie
    if _both_shown(anchors, start, end):
        name = "tie" if first.pitch.midi == second.pitch.midi else "slur"
        curve = _curve(tag) or (start.side if len(start.heads) == 1 else "")
        attributes = {"startid": f"#{first.id}", "curvedir": curve}
        if start.end in anchors.setting.repeats.turns_back:
            attributes["tstamp2"] = f"0m+{anchors.beat(start.measure, start.end)}"
        else:
            attributes["endid"] = f"#{second.id}"
        anchors.on_symbol(name, start, tag, attributes)


def _write_span(anchors: Anchors, voice: Voice, mark: Mark) -> None:
    start, end = anchors.first(voice, mark), anchors.last(voice, mark)
    if start and end and start.date <= end.date and _both_shown(anchors, start, end):
        _SPANS[mark.tag.name](anchors, voice, mark, start, end)


def _both_shown(anchors: Anchors, *symbols: Symbol) -> bool:
    return not any(anchors.is_hidden(anchors.staff_of(symbol), symbol.measure) for symbol in symbols)


def _curve(tag: Tag | None) -> str:
    """A curve may also be turned by the sign of its height."""
    if not tag:
        return ""
    height = tag.half_spaces("h")
    return side(tag, "curve") or ("" if not height else "above" if height > 0 else "below")


def _write_slur(anchors: Anchors, voice: Voice, mark: Mark, start: Symbol, end: Symbol) -> None:
    if start is end and not start.duration:  # a slur on a grace leads to its note
        end = (
            anchors.first(voice, Mark(mark.tag, mark.end, mark.staff, mark.stop, mark.stop, mark.end)) or end
        )
    if start is not end:
        curve = _curve(mark.tag) or start.side
        anchors.on_symbol("slur", start, mark.tag, {"endid": f"#{end.id}", "curvedir": curve})


def _write_hairpin(anchors: Anchors, voice: Voice, mark: Mark, start: Symbol, end: Symbol) -> None:
    attributes = {
        "form": "cres" if mark.tag.name == "crescendo" else "dim",
        "place": dynamic_place(mark, start),
    }
    if start.date == end.date:  # over one note, the hairpin lasts as long as the note
        attributes["tstamp2"] = f"0m+{anchors.beat(end.measure, end.date + end.duration * 7 / 8)}"
    else:
        attributes["endid"] = f"#{end.id}"
    anchors.on_symbol("hairpin", start, mark.tag, attributes)


_SPANS = {"slur": _write_slur, "crescendo": _write_hairpin, "diminuendo": _write_hairpin}


def _write_glissandi(anchors: Anchors, voice: Voice) -> None:
    """The notes of two chords are joined in the order in which they are written."""
    heads = anchors.setting.heads
    marks = [mark for mark in voice.marks if mark.tag.name == "glissando"]
    done = 0
    for mark in marks:
        notes = [note for note in voice.notes[max(mark.first, done) : mark.stop] if note.pitch]
        chords = [list(chord) for _, chord in groupby(notes, lambda note: note.event)]
        done = max(done, mark.stop - len(chords[-1])) if chords else done
        for before, after in pairwise(chords):
            for first, second in zip(before, after, strict=False):
                (start, head), (_, target) = heads[first][-1], heads[second][0]
                anchors.on_symbol(
                    "gliss", start, mark.tag, {"startid": f"#{head.id}", "endid": f"#{target.id}"}
                )


def _write_octave_line(anchors: Anchors, line: OctaveLine) -> None:
    attributes = {
        "staff": str(anchors.setting.staves[line.staff].number),
        **octave_attributes(line.octaves),
        "endid": f"#{line.last.id}",
    }
    anchors.on_symbol("octave", line.first, line.tag, attributes)
