"""What a sound process consists of."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pyscore.features.sounds.commands import LONGEST_SOUND, Parameter, ProcessSpec, SoundCommand

if TYPE_CHECKING:
    from pyscore.sound.materials.material import Material

MOST_CHANNELS = 256


def common(amp: float, attack: float = 0.005, release: float = 0.05) -> dict[str, Parameter]:
    """The parameters that the engine applies to whatever a process builds."""
    return {
        "amp": Parameter(amp, -100, 100, "Level; 1 is full scale"),
        "pan": Parameter(0.0, -1, 1, "From left to right"),
        "channel": Parameter(
            0.0, 0, MOST_CHANNELS, "The output to play on, from 1, instead of panning", True, is_whole=True
        ),
        "attack": Parameter(attack, 0, LONGEST_SOUND, "Seconds to fade in", fixed_at_start=True),
        "decay": Parameter(
            0.0, 0, LONGEST_SOUND, "Seconds to die away by 60 dB; 0 holds", fixed_at_start=True
        ),
        "release": Parameter(release, 0, LONGEST_SOUND, "Seconds to fade out after `stop`"),
    }


COMMON = common(1.0, 0.0, 0.0)  # these defaults leave the sound unchanged
FREQUENCY = Parameter(440.0, 0, 96_000, "Hertz")
OFFSET = Parameter(0.0, 0, LONGEST_SOUND, "The second to start from, unless a map gives it", True)


class Parts(NamedTuple):
    """A parameter that can change is a pyo signal, and any other a float. `material` is a signal, or None."""

    pyo: Any
    parameters: Mapping[str, Any]
    command: SoundCommand
    material: Any


@dataclass(frozen=True, eq=False)
class Process:
    """`build` returns a pyo object that starts at once. `length` is in samples, for a sound that ends itself.

    `material` makes what numpy computes, given the sample rate. It reads the `sampled` parameters itself.
    """

    name: str
    spec: ProcessSpec
    build: Callable[[Parts], Any]
    length: int | None = None
    material: Callable[[SoundCommand, int], Material | None] = lambda *_: None
    sampled: tuple[str, ...] = ()
    # Such a graph is built at its onset, since stopping it to wait could upset it.
    is_user_defined: bool = False
    # The name of an input that holds the process's one pyo object at its beginning while it is 0. Such a
    # process starts on its sample without a delay.
    waits_by: str = ""
    taken_over: frozenset[str] = frozenset()  # the common parameters that `build` applies itself

    @cached_property
    def applied(self) -> frozenset[str]:
        """The parameters that the engine applies."""
        return frozenset(COMMON).intersection(self.spec.parameters) - self.taken_over

    @cached_property
    def signals(self) -> list[str]:
        """The parameters that `build` gets as signals."""
        rows = self.spec.parameters
        return [
            name for name in rows if not (rows[name].fixed_at_start or name in {*self.applied, *self.sampled})
        ]

    @cached_property
    def built_in(self) -> list[str]:
        """The parameters whose values are fixed when a graph is built."""
        rows = self.spec.parameters
        return [name for name in rows if rows[name].fixed_at_start and name not in self.applied - {"channel"}]
