"""A measured figure, beside the one to reach."""

import textwrap
import time
from collections.abc import Iterable
from typing import NamedTuple

from usage import stolen_seconds

MOST_GROWTH = 15  # of a cost, for ten times the size; a larger job fits the processor's caches less well
_NOTABLE_THEFT = 0.02
_VERDICTS = {True: "holds", False: "MISSED", None: "for comparison"}


class Figure(NamedTuple):
    measure: str
    result: str
    reach: str
    holds: bool | None  # None if there is nothing to reach
    method: str


def show(figures: Iterable[Figure]) -> list[Figure]:
    """Print each as it comes, and say so if a virtual machine's host took time from it."""
    shown, began, stolen = [], time.monotonic(), stolen_seconds()
    for figure in figures:
        share = (stolen_seconds() - stolen) / max(time.monotonic() - began, 1)
        began, stolen = time.monotonic(), stolen_seconds()
        theft = f"; the host took {share:.0%} of a core meanwhile" * (share >= _NOTABLE_THEFT)
        reach = f"; to reach: {figure.reach}" * bool(figure.reach)
        print(f"{figure.measure}: {figure.result}\n    [{_VERDICTS[figure.holds]}{reach}{theft}]")
        print(textwrap.fill(figure.method, 110, initial_indent="    ", subsequent_indent="    "), flush=True)
        shown.append(figure)
    return shown
