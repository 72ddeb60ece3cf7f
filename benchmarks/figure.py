"""A measured figure, beside the one to reach."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

MOST_GROWTH = 15  # of a cost, for ten times the size; a larger job fits the processor's caches less well
_VERDICTS = {True: "holds", False: "MISSED", None: "for comparison"}


class Figure(NamedTuple):
    measure: str
    result: str
    reach: str
    holds: bool | None  # None if there is nothing to reach
    method: str


def show(figures: Iterable[Figure]) -> list[Figure]:
    """Print each as it comes."""
    shown = []
    for figure in figures:
        reach = f"; to reach: {figure.reach}" * bool(figure.reach)
        print(f"{figure.measure}: {figure.result}\n    [{_VERDICTS[figure.holds]}{reach}]")
        print(textwrap.fill(figure.method, 110, initial_indent="    ", subsequent_indent="    "), flush=True)
        shown.append(figure)
    return shown
