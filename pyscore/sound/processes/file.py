"""A sound file, streamed from disk."""

from collections.abc import Mapping
from typing import Any

from pyscore.scene import Parameter, ProcessSpec
from pyscore.sound.processes.process import ENVELOPE, Process, level

_CUBIC = 4


def _build(pyo: Any, parameters: Mapping[str, Any], path: str) -> Any:
    if not pyo.sndinfo(path):
        raise ValueError(f"cannot read the sound file {path}")
    return pyo.SfPlayer(path, speed=parameters["speed"], loop=bool(parameters["loop"]), interp=_CUBIC)


FILE = Process(
    "file",
    ProcessSpec(
        "A WAV, AIFF or CAF file at any sample rate",
        {
            **level(1.0),
            # pyo reads a player's speed once a block, so a change could not land on its sample.
            "speed": Parameter(1.0, 1 / 16, 16, "Factor on speed and pitch", fixed_at_start=True),
            "loop": Parameter(0.0, 0, 1, "1 repeats it until `stop`", fixed_at_start=True),
            **ENVELOPE,
        },
        takes_file=True,
    ),
    _build,
)
