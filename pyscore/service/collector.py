"""Keeps Python's garbage collector from stopping the score."""

import gc

_MOST_YOUNG = 2000
_MOST_SEARCHED = 3000  # objects; a search takes about a millisecond for 10,000
_FROZEN_FOR_A_NODE, _FROZEN_BESIDES = 60, 2_000_000


class Collector:
    """A full search takes time for all that is alive, so what has survived one is set aside: frozen."""

    def __init__(self) -> None:
        self._frozen = self._searched = 0  # since the last search of everything, and what that left

    def begin(self) -> None:
        gc.freeze()

    def tend(self) -> None:
        """Call often."""
        young, middle, old = gc.get_count()
        if young > _MOST_YOUNG or middle > 1 or old:
            gc.collect()
            if (alive := len(gc.get_objects())) > _MOST_SEARCHED:
                self._frozen += alive
                gc.freeze()

    def clear_out(self, nodes: int) -> None:
        """Search everything once far more has been frozen than so many nodes can be using."""
        if self._frozen > _FROZEN_BESIDES + self._searched + _FROZEN_FOR_A_NODE * nodes:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._frozen, self._searched = 0, gc.get_freeze_count()
