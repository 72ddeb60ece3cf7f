"""A pure tone."""

from pyscore.features.sounds.commands import ProcessSpec
from pyscore.sound.processes.process import FREQUENCY, Process, common

SINE = Process(
    "sine",
    ProcessSpec("A sine wave, from phase 0", {"freq": FREQUENCY, **common(0.2, attack=0.0, release=0.0)}),
    lambda parts: parts.pyo.Sine(freq=parts.parameters["freq"]),
    waits_by="freq",
)
