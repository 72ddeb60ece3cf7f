"""What comes in at the audio device."""

from pyscore.features.sounds.commands import LIVE_INPUT, Parameter, ProcessSpec
from pyscore.sound.processes.process import MOST_CHANNELS, Process, common

INPUT = Process(
    LIVE_INPUT,
    ProcessSpec(
        "One input of the audio device",
        {"source": Parameter(1.0, 1, MOST_CHANNELS, "The input, from 1", True, is_whole=True), **common(1.0)},
    ),
    lambda parts: parts.pyo.Input(int(parts.parameters["source"]) - 1),
)
