"""An impulse."""

from pyscore.features.sounds.commands import ProcessSpec
from pyscore.sound.processes.process import COMMON, Process

CLICK = Process(
    "click",
    ProcessSpec("One sample", {name: COMMON[name] for name in ("amp", "pan", "channel")}, end="silent"),
    lambda parts: parts.pyo.Trig(),
    length=1,
)
