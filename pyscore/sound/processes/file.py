"""A sound file, streamed from disk."""

from collections.abc import Mapping
from typing import Any

from pyscore.scene import Parameter, ProcessSpec
from pyscore.sound.processes.process import ENVELOPE, Process, level

_CUBIC = 4


def _build(pyo: Any, parameters: Mapping[str, Any], path: str) -> Any:
    if not (info := pyo.sndinfo(path)):
        raise ValueError(f"cannot read the sound file {path}")
    speed, loops, offset, seconds = (
        parameters["speed"],
        bool(parameters["loop"]),
        parameters["offset"],
        info[1],
    )
    if loops and seconds:
        offset %= seconds
    # pyo plays from the start when it is told to begin past the end.
    return pyo.SfPlayer(
        path, speed=speed, loop=loops, offset=offset, interp=_CUBIC, mul=float(offset < seconds)
    )


FILE = Process(
    "file",
    ProcessSpec(
        "A WAV, AIFF or CAF file at any sample rate",
        {
            **level(1.0),
            # pyo reads a player's speed once a block, so a change could not land on its sample.
            "speed": Parameter(1.0, 1 / 16, 16, "Factor on speed and pitch", fixed_at_start=True),
            "loop": Parameter(0.0, 0, 1, "1 repeats it until `stop`", fixed_at_start=True),
            "offset": Parameter(
                0.0, 0, 86_400, "The second to start from, unless a map gives it", fixed_at_start=True
            ),
            **ENVELOPE,
        },
        takes_file=True,
    ),
    _build,
)
