"""How samples that numpy computes reach a pyo graph."""

from collections.abc import Callable, Sequence
from typing import Any

from pyscore.sound.curves import Samples
from pyscore.sound.materials.material import Frames
from pyscore.sound.server import pyo
from pyscore.sound.streams import samples_of


class Ring:
    """A pyo signal that loops over a table of samples, which the engine keeps filling."""

    def __init__(self, size: int, channels: int = 1) -> None:
        self._table = pyo.DataTable(size, chnls=channels)
        self._rings = [samples_of(self._table, channel) for channel in range(channels)]
        self.signal = pyo.TableScan(self._table)

    def fill(self, frames: Frames) -> None:
        for ring, samples in zip(self._rings, frames, strict=True):
            ring[:] = samples


class Control(Ring):
    """Drives a parameter. Reading a ring costs half as much as a sine, so a steady value is set as a number."""

    def __init__(self, size: int, channels: int = 1) -> None:
        super().__init__(size, channels)
        self.setters: list[Callable[[Any], None]] = []  # for each channel, sets the pyo input that it drives
        self._scans = self.signal.getBaseObjects()
        self._origins: list[int | None] = [None] * channels  # the sample at which each ring began to be read

    def write(self, position: int, channels: Sequence[Samples | float]) -> None:
        for channel, values in enumerate(channels):
            scan, origin = self._scans[channel], self._origins[channel]
            if isinstance(values, float):
                self.setters[channel](values)
                scan.stop()
                self._origins[channel] = None
                continue
            if origin is None:
                origin = self._origins[channel] = position
                scan.reset()
                scan.play()
                self.setters[channel](scan)
            ring = self._rings[channel]
            index = (position - origin) % len(ring)
            head = values[: len(ring) - index]
            ring[index : index + len(head)] = head
            ring[: len(values) - len(head)] = values[len(head) :]

    def as_signal(self) -> Any:
        """Returns the control as a pyo signal, for a graph whose inputs the engine cannot set itself."""
        signal = pyo.Sig(0.0)
        self.setters = [signal.getBaseObjects()[0].setValue]
        return signal
