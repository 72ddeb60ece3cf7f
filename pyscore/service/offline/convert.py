"""`pyscore convert`: reads music or an interactive score as a piece, and writes it in another format."""

import base64
import mimetypes
import os
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Literal, NamedTuple, cast
from urllib.parse import quote

from pyscore.boxes.conversion import Choices, piece_from
from pyscore.boxes.files.smil import write_smil
from pyscore.boxes.files.svg import write_svg
from pyscore.boxes.files.writing import write_piece
from pyscore.boxes.model import PieceError
from pyscore.boxes.piece import Piece
from pyscore.features.graphics.exporting import PICTURES
from pyscore.features.music.piano_roll import MIDI_SUFFIXES
from pyscore.features.timelines.storage import INTERACTIVE_SCORE
from pyscore.features.timelines.timeline import Timeline, timelines_of
from pyscore.notation import Job, Language, NotationError, Note, Part, Pulse, Remark, unpack_notes
from pyscore.scene import Image, Problem, Refusal
from pyscore.script import Destination, Location, Message
from pyscore.service import CannotStart
from pyscore.service.files.formats import SMIL
from pyscore.service.files.local import LocalFiles, require_files
from pyscore.service.files.messages import is_interactive_score, notation_type
from pyscore.service.files.writing import is_same_file, require_replaceable, write_atomically
from pyscore.service.offline.run import OfflineRun
from pyscore.service.workers.engraver import shared_engraver

FORMATS = {suffix: each for each in (INTERACTIVE_SCORE, PICTURES["svg"], SMIL) for suffix in each.suffixes}

Report = Callable[[Problem], None]


class Options(NamedTuple):
    part: str | None = None
    points: Literal["note", "beat", "bar"] | None = None
    strategy: Literal["tempo", "fermata"] | None = None
    tempo: Fraction | None = None
    to: Destination | None = None
    movement: int = 0
    tune: int = 0


def convert(source: Path, target: Path, options: Options, report: Report) -> Piece:
    """Raises `CannotStart` on failure, and then has written nothing."""
    require_files([source])
    if is_same_file(source, target):
        raise CannotStart(f"{target} is named twice, and would be overwritten")
    sources: set[Path] = set()
    try:
        if not is_interactive_score(source):
            notes, pulse = _read_music(source, options, report)
            if options.tempo:
                pulse = pulse._replace(tempos={Fraction(0): options.tempo})
            pulse = pulse._replace(title=pulse.title or source.stem)
            timeline = Timeline(piece_from(notes, pulse, _choices(options, pulse, notes)))
        elif any(options):
            raise CannotStart(f"{source} is an interactive score already, and the options are for music")
        else:
            timeline, sources = _read_timeline(source, report)
        require_replaceable(target, FORMATS[target.suffix.lower()], sources)
        write_atomically(target, _written(timeline, source, target).encode())
    except PieceError as error:
        raise CannotStart(f"cannot convert {source}: {error}") from None
    except Refusal as refusal:
        raise CannotStart(str(Problem(str(refusal), refusal.where))) from None
    return timeline.piece


def _read_music(source: Path, options: Options, report: Report) -> tuple[list[Note], Pulse]:
    def warn(cause: str, line: int = 1, column: int = 1) -> None:
        report(Problem(cause, Location(str(source), line, column), is_warning=True))

    data, kind = LocalFiles().read(source), notation_type(source)
    if source.suffix.lower() in MIDI_SUFFIXES or data.startswith(b"MThd"):
        from pyscore.notation.midi import read_midi

        if options.movement or options.tune:
            raise PieceError("a MIDI file has no movements or tunes to choose from")
        try:
            return read_midi(data, warn)
        except NotationError as error:
            raise PieceError(error.remark.cause) from None
    if not kind:
        raise PieceError("it is neither MIDI, notation nor an interactive score")
    language = cast(Language, kind.removesuffix("f"))
    job = Job(language, data, wants_pulse=True, movement=options.movement, tune=options.tune)
    answer = shared_engraver().engrave(job)
    if isinstance(answer, Remark):
        raise Refusal(answer.cause, Location(str(source), *answer[1:]))
    if isinstance(answer, str):
        raise PieceError(answer)
    for remark in answer.warnings:
        warn(*remark)
    assert answer.pulse
    return unpack_notes(answer.notes), answer.pulse


def _choices(options: Options, pulse: Pulse, notes: list[Note]) -> Choices:
    staves = {note.staff for note in notes}
    part = _part_named(options.part, pulse.parts) if options.part else None
    if not part and (options.points or options.strategy):
        part = next((each for each in pulse.parts if staves.intersection(each.staves)), None)
    return Choices(part, options.points or "note", options.strategy or "tempo", options.to)


def _part_named(name: str, parts: list[Part]) -> Part:
    for number, part in enumerate(parts, 1):
        if name.casefold() in (str(number), part.name.casefold()):
            return part
    listed = ", ".join(f"{number} ({part.name})" for number, part in enumerate(parts, 1))
    raise PieceError(f"there is no part {name}; its parts are {listed or 'none'}")


def _read_timeline(source: Path, report: Report) -> tuple[Timeline, set[Path]]:
    """Returns the timeline and the files that it names. Faults in its sounds lose nothing, and may pass."""
    run = OfflineRun([source], report, writes=False)
    run.score.receive(Message("/ITL/scene/piece", ("set", "timeline", str(source.absolute()))))
    timeline = next(iter(timelines_of(run.score).values()), None)
    if not timeline or timeline.has_faults:
        raise PieceError("it has faults, and those parts would be lost")
    return timeline, run.files.opened


def _written(timeline: Timeline, source: Path, target: Path) -> str:
    piece = timeline.piece
    if target.suffix.lower() == ".xml":
        return write_piece(piece)
    pictures = {name: _data_uri(name, skin) for name, skin in timeline.skins.items()}
    if target.suffix.lower() == ".svg":
        return write_svg(piece, pictures)
    files = {
        name: sound.args[1]
        for name, sound in piece.heading.sounds.items()
        if sound.args[:1] == ("file",) and sound.args[1:]
    }
    paths = {name: os.path.relpath(source.parent / str(file), target.parent) for name, file in files.items()}
    return write_smil(piece, pictures, {name: quote(Path(path).as_posix()) for name, path in paths.items()})


def _data_uri(name: str, skin: Image | str) -> str:
    data = skin.data if isinstance(skin, Image) else skin.encode()
    return f"data:{mimetypes.guess_type(name)[0] or 'image/png'};base64,{base64.b64encode(data).decode()}"
