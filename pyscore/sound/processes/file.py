"""A sound file, streamed from disk."""

from typing import Any

from pyscore.features.sounds.commands import (
    PAUSE,
    Parameter,
    ProcessSpec,
    SoundCommand,
    end_parameter,
    ending_of,
)
from pyscore.sound.materials.material import Material
from pyscore.sound.materials.recording import Loop, Recording
from pyscore.sound.materials.tape import Tape
from pyscore.sound.processes.process import OFFSET, Parts, Process, common
from pyscore.sound.sound_files import is_compressed

_CUBIC = 4


def _material(command: SoundCommand, sample_rate: int) -> Material | None:
    """Returns None if pyo's own player will do, since that is cheaper."""
    speed, ending = command.parameters["speed"], ending_of(command.parameters)
    if command.follows or ending == "hold":
        tape = Tape(Recording(command.file, sample_rate), speed, holds=ending == "hold")
        if not command.follows:
            tape.roll(command.first_second, speed)
        return tape
    if ending == "silent":
        is_too_hard = is_compressed(command.file)
        return (
            Loop(Recording(command.file, sample_rate), command.first_second, speed) if is_too_hard else None
        )
    recording = Recording(command.file, sample_rate, loop_from=command.parameters["offset"])
    laps = command.parameters["offset"] // recording.seconds if recording.seconds else 0
    return Loop(recording, command.first_second - laps * recording.seconds, speed)


def _build(parts: Parts) -> Any:
    if parts.material is not None:
        return parts.material
    path, first = parts.command.file, parts.command.first_second
    if not (info := parts.pyo.sndinfo(path)):
        raise ValueError(f"cannot read the sound file {path}")
    # pyo plays from the start when it is told to begin past the end.
    return parts.pyo.SfPlayer(
        path, parts.parameters["speed"], offset=first, interp=_CUBIC, mul=float(first < info[1])
    )


FILE = Process(
    "file",
    ProcessSpec(
        "A WAV, AIFF, CAF, FLAC, Ogg or MP3 file at any sample rate",
        {
            # pyo reads a player's speed once a block, so a change could not land on its sample.
            "speed": Parameter(1.0, 1 / 16, 16, "Factor on speed and pitch", fixed_at_start=True),
            "loop": Parameter(0.0, 0, 1, "1 is the same as `end loop`", fixed_at_start=True),
            "offset": OFFSET,
            "end": end_parameter("silent"),
            "stretch": Parameter(
                1.0, 0, 1, "When it follows a date, 0 keeps its own pace", True, is_whole=True
            ),
            "pause": PAUSE,
            **common(1.0, attack=0.0, release=0.0),
        },
        takes_file=True,
        can_follow=True,
    ),
    _build,
    material=_material,
    sampled=("pause",),
)
