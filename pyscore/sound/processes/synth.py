"""A subtractive voice with a bright strike that mellows, as a string's does."""

from typing import Any

from pyscore.features.sounds.commands import Parameter, ProcessSpec
from pyscore.sound.processes.process import FREQUENCY, Parts, Process, common

_SUSTAIN = 0.45  # the share of the level that is left after the strike
_MELLOWING_SECONDS = 0.35
_SIDE_LEVEL = 0.15  # low enough that the beating never cancels the middle string
_HARMONICS = 14  # the most harmonics that the filter passes
_SAW = 0


def _build(parts: Parts) -> Any:
    pyo, values = parts.pyo, parts.parameters
    freq = values["freq"]
    detuning = pyo.Sig(values["detune"], mul=[-1 / 1731, 1 / 1731], add=1)  # cents, to first order
    middle = pyo.LFO(freq, sharp=0.9, type=_SAW, mul=1 - 2 * _SIDE_LEVEL)
    sides = pyo.Mix(pyo.LFO(detuning * freq, sharp=0.9, type=_SAW, mul=_SIDE_LEVEL), add=middle)
    strike = pyo.Port(pyo.Sig(_SUSTAIN), falltime=_MELLOWING_SECONDS, init=1.0)
    opening = pyo.Sig(values["brightness"] * values["velocity"] * _HARMONICS, mul=strike, add=1.5)
    return pyo.ButLP(sides, freq=opening * freq, mul=strike)


SYNTH = Process(
    "synth",
    ProcessSpec(
        "Three detuned sawtooth waves under a filter that closes after the strike",
        {
            "freq": FREQUENCY,
            "velocity": Parameter(0.6, 0, 1, "How hard it is struck, which opens the filter. A note sets it"),
            "brightness": Parameter(0.5, 0, 1, "How far the filter can open"),
            "detune": Parameter(5.0, 0, 50, "Cents between the three waves"),
            **common(0.4, attack=0.008, release=0.15),
        },
        is_polyphonic=True,
    ),
    _build,
)
