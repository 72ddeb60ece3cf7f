"""What a sound process consists of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyscore.scene import Parameter, ProcessSpec

_LONGEST = 86_400.0

ENVELOPE = {
    "attack": Parameter(0.0, 0, _LONGEST, "Seconds to fade in", fixed_at_start=True),
    "decay": Parameter(0.0, 0, _LONGEST, "Seconds to die away by 60 dB; 0 holds", fixed_at_start=True),
    "release": Parameter(0.0, 0, _LONGEST, "Seconds to fade out after `stop`"),
}


def level(default: float) -> dict[str, Parameter]:
    return {"amp": Parameter(default, -100, 100, "Level; 1 is full scale")}


@dataclass(frozen=True)
class Process:
    """`build` gets the pyo module, the parameters and the file, and returns a pyo object that starts at once.

    A parameter that can change arrives as a pyo signal, and any other as a float. The engine applies `amp`
    and the envelope. `length` is in samples, for a sound that ends by itself.
    """

    name: str
    spec: ProcessSpec
    build: Callable[[Any, Mapping[str, Any], str], Any]
    length: int | None = None

    @cached_property
    def signals(self) -> list[str]:
        """The parameters that `build` gets as signals."""
        rows = self.spec.parameters
        return [name for name in rows if not rows[name].fixed_at_start and name not in ("amp", *ENVELOPE)]
