"""Frequency modulation."""

import math
from typing import Any

from pyscore.features.sounds.commands import Parameter, ProcessSpec
from pyscore.sound.processes.process import FREQUENCY, Parts, Process, common


def _build(parts: Parts) -> Any:
    pyo, values = parts.pyo, parts.parameters
    # The carrier's phase is modulated: modulating its frequency would detune it whenever the index moved.
    modulator = pyo.Sine(values["freq"] * values["ratio"], mul=values["index"] * (1 / math.tau))
    return pyo.Sine(values["freq"], phase=pyo.Wrap(modulator))


FM = Process(
    "fm",
    ProcessSpec(
        "One sine wave modulated by another",
        {
            "freq": FREQUENCY,
            "ratio": Parameter(2.0, 0, 100, "Of the modulator to `freq`. Whole ratios are harmonic"),
            "index": Parameter(2.0, 0, 100, "Depth of the modulation, in radians"),
            **common(0.2),
        },
    ),
    _build,
)
