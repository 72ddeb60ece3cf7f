"""Keeps Python's garbage collector from stopping the score."""

import gc
import sys
from collections.abc import Callable

_MOST_YOUNG = 2000
_MOST_UNFROZEN = 3000  # objects; a collection takes about a millisecond for 10,000
_FROZEN_BETWEEN_CHECKS = 100_000
_BLOCKS_A_NODE, _SPARE_BLOCKS = 100, 2_000_000  # blocks of memory; two million are about 150 MB
_SECONDS_A_BLOCK = 5e-7  # the most that a full collection takes for each block


class GarbageCollector:
    """A collection takes time for every live object, so objects that survive one are frozen, and then
    skipped.

    A frozen object is still freed when nothing refers to it. Only cycles, such as a deleted timeline, stay.
    """

    def __init__(self) -> None:
        self._frozen = 0  # objects frozen since memory was last checked
        self._blocks = 0  # blocks in use after the last full collection

    def begin(self) -> None:
        gc.freeze()
        self._blocks = sys.getallocatedblocks()

    def collect_young(self) -> None:
        """Collect among the objects that are not frozen. Call this at each turn of the loop."""
        young, middle, old = gc.get_count()
        if young > _MOST_YOUNG or middle > 1 or old:
            gc.collect()
            if (alive := len(gc.get_objects())) > _MOST_UNFROZEN:
                self._frozen += alive
                gc.freeze()

    def collect_all_if_grown(self, nodes: int, play_ahead: Callable[[float], None]) -> None:
        """Collect frozen objects too, once memory has grown by far more than so many nodes can be using."""
        if self._frozen < _FROZEN_BETWEEN_CHECKS:
            return
        self._frozen, blocks = 0, sys.getallocatedblocks()
        if blocks > self._blocks + _SPARE_BLOCKS + _BLOCKS_A_NODE * nodes:
            play_ahead(blocks * _SECONDS_A_BLOCK)
            gc.unfreeze()
            gc.collect()
            self.begin()
