"""A pure tone."""

from pyscore.scene import Parameter, ProcessSpec
from pyscore.sound.processes.process import ENVELOPE, Process, level

SINE = Process(
    "sine",
    ProcessSpec(
        "A sine wave, from phase 0",
        {"freq": Parameter(440.0, 0, 96_000, "Hertz"), **level(0.2), **ENVELOPE},
    ),
    lambda pyo, parameters, _: pyo.Sine(freq=parameters["freq"]),
)
