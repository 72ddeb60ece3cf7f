"""A sound file, streamed from disk."""

from typing import Any

from pyscore.scene import PAUSE, Parameter, ProcessSpec, SoundCommand, end_parameter, ending_of
from pyscore.sound.materials.recording import Recording
from pyscore.sound.materials.tape import Tape
from pyscore.sound.processes.process import OFFSET, Parts, Process, common

_CUBIC = 4


def _material(command: SoundCommand, sample_rate: int) -> Tape | None:
    """pyo's own player is cheaper, but can neither follow nor hold."""
    values, holds = command.parameters, ending_of(command.parameters) == "hold"
    if not (command.follows or holds):
        return None
    tape = Tape(Recording(command.file, sample_rate), values["speed"], holds=holds)
    if not command.follows:
        tape.roll(command.first_second, values["speed"])
    return tape


def _build(parts: Parts) -> Any:
    if parts.material is not None:
        return parts.material
    pyo, values, path = parts.pyo, parts.parameters, parts.command.file
    if not (info := pyo.sndinfo(path)):
        raise ValueError(f"cannot read the sound file {path}")
    loops, offset, first, seconds = (
        ending_of(values) == "loop",
        values["offset"],
        parts.command.first_second,
        info[1],
    )
    if loops and seconds:
        first = offset % seconds + (first - offset) % (seconds - offset % seconds)
    # pyo plays from the start when it is told to begin past the end.
    player = pyo.SfPlayer(path, values["speed"], loops, first, interp=_CUBIC, mul=float(first < seconds))
    if loops and seconds and parts.command.reached is not None:
        player.setOffset(offset % seconds)  # where the loop goes back to
    return player


FILE = Process(
    "file",
    ProcessSpec(
        "A WAV, AIFF or CAF file at any sample rate",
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
