"""Keeps Python's garbage collector from stopping the score."""

import gc
import sys
from collections.abc import Callable

_MOST_YOUNG = 2000
_MOST_SEARCHED = 3000  # objects; a search takes about a millisecond for 10,000
_FROZEN_BETWEEN_LOOKS = 100_000
_BLOCKS_A_NODE, _BLOCKS_BESIDES = 100, 2_000_000  # of memory; those are about 150 MB
_SECONDS_A_BLOCK = 5e-7  # of a search of everything, at most


class GarbageCollector:
    """A full search takes time for all that is alive, so what has survived one is set aside: frozen.

    A frozen object is still freed when nothing refers to it. Only cycles, such as a deleted timeline, stay.
    """

    def __init__(self) -> None:
        self._frozen = 0  # since the last look at memory
        self._blocks = 0  # that the last search of everything left

    def begin(self) -> None:
        gc.freeze()
        self._blocks = sys.getallocatedblocks()

    def collect_young(self) -> None:
        """Call often."""
        young, middle, old = gc.get_count()
        if young > _MOST_YOUNG or middle > 1 or old:
            gc.collect()
            if (alive := len(gc.get_objects())) > _MOST_SEARCHED:
                self._frozen += alive
                gc.freeze()

    def collect_all_if_grown(self, nodes: int, play_ahead: Callable[[float], None]) -> None:
        """Search everything once memory has grown by far more than so many nodes can be using."""
        if self._frozen < _FROZEN_BETWEEN_LOOKS:
            return
        self._frozen, blocks = 0, sys.getallocatedblocks()
        if blocks > self._blocks + _BLOCKS_BESIDES + _BLOCKS_A_NODE * nodes:
            play_ahead(blocks * _SECONDS_A_BLOCK)
            gc.unfreeze()
            gc.collect()
            self.begin()
