"""A band of noise."""

from typing import Any

from pyscore.features.sounds.commands import Parameter, ProcessSpec, SoundCommand
from pyscore.sound.materials.grains import SeededNoise
from pyscore.sound.processes.process import Parts, Process, common


def _material(command: SoundCommand, sample_rate: int) -> SeededNoise:
    return SeededNoise(command.parameters["color"], sample_rate)


def _build(parts: Parts) -> Any:
    pyo, values = parts.pyo, parts.parameters
    return pyo.ButLP(pyo.ButHP(parts.material, values["low"]), values["high"])


NOISE = Process(
    "noise",
    ProcessSpec(
        "Seeded noise, with an RMS of a quarter of `amp` before its filters",
        {
            "color": Parameter.among(
                ("white", "pink", "brown"), "white", "It falls by 0, 3 or 6 dB an octave", fixed_at_start=True
            ),
            "low": Parameter(20.0, 1, 96_000, "Hertz below which it is filtered out"),
            "high": Parameter(20_000.0, 1, 96_000, "Hertz above which it is filtered out"),
            **common(0.2),
        },
    ),
    _build,
    material=_material,
)
