"""Which part of an item stands for which dates. Places are shares of its box, from its top left corner."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate
from operator import attrgetter, truediv
from typing import NamedTuple

from pyscore.layout.outlines import Point
from pyscore.layout.replica import Item
from pyscore.mapping.regions import Region, unpack_regions

TextMeasure = Callable[[Item, str], Point]  # the size of a text in the item's font, in scene units
Cell = Region[float]

TEXT_KINDS, HTML_KINDS = ("txt", "txtf"), ("html", "htmlf")
_START = attrgetter("start")


class _Map(NamedTuple):
    """Time has one axis, so bisection finds a date, and there is no index to build while frames wait."""

    cells: list[Cell]  # sorted by start
    latest_ends: list[float]  # for each cell, the latest end among the cells up to it


def cells_during(item: Item, name: str, start: float, end: float, measure: TextMeasure) -> list[Cell]:
    """The cells that have dates from `start` up to `end`, uncut and in order of time."""
    if not start < end:
        return []
    if found := _find_map(item, name, measure):
        first, last = bisect_right(found.latest_ends, start), bisect_left(found.cells, end, key=_START)
        return [cell for cell in found.cells[first:last] if start < cell.end]
    duration = item.number("duration")
    is_spread = not name and duration > max(start, 0) and end > 0 and not item.is_notation
    return [Region(0.0, 1.0, 0.0, 1.0, 0.0, duration)] if is_spread else []


def span_between_edges(item: Item, name: str, date: float, measure: TextMeasure) -> tuple[float, float]:
    """Two dates around `date`, between which no cell starts or ends."""
    if found := _find_map(item, name, measure):
        first, last = bisect_right(found.latest_ends, date), bisect_right(found.cells, date, key=_START)
        edges = [cell.end for cell in found.cells[first:last]]
        edges += [cell.start for cell in found.cells[max(last - 1, 0) : last + 1]]
        edges += found.latest_ends[max(first - 1, 0) : first]
    else:
        edges = [0.0, item.number("duration")]
    before, after = -math.inf, math.inf
    for edge in edges:
        if before < edge <= date:
            before = edge
        elif date < edge < after:
            after = edge
    return before, after


def has_map(item: Item, name: str, measure: TextMeasure) -> bool:
    return _find_map(item, name, measure) is not None


def first_date(item: Item, name: str, measure: TextMeasure) -> float:
    found = _find_map(item, name, measure)
    # The map of notation has only the pages on show, so its first cell may not be the music's start.
    return found.cells[0].start if found and not item.is_notation else 0.0


def all_cells(item: Item, measure: TextMeasure) -> list[list[Cell]]:
    """The cells of each of the item's maps."""
    names = dict.fromkeys(("", *(str(part[0]) for part in item.records("maps"))))
    return [cells_during(item, name, -math.inf, math.inf, measure) for name in names]


def column_at(item: Item, x: float, y: float, measure: TextMeasure) -> float:
    """The column of a text at a share of its box, with the share of that letter."""
    lines = item.word("text").split("\n")
    line, low = lines[min(int(y * len(lines)), len(lines) - 1)], 0
    high = len(line)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _letter_edge(item, line, middle, measure) <= x else (low, middle)
    left, right = (_letter_edge(item, line, column, measure) for column in (low, high))
    return low + min(max((x - left) / (right - left), 0.0), 1.0) if right > left else float(low)


def _find_map(item: Item, name: str, measure: TextMeasure) -> _Map | None:
    if not item.values["maps"]:
        return None
    is_text = item.kind in TEXT_KINDS
    cache, key = item.cache if is_text else item.map_cache, ("map", name)  # a text's map depends on its font
    if key not in cache:
        cells = sorted(filter(_is_valid, _unpacked_cells(item, name)), key=_START)
        if is_text:
            cells = [_over_text(item, cell, measure) for cell in cells]
        cache[key] = _Map(cells, list(accumulate((cell.end for cell in cells), max))) if cells else None
    found: _Map | None = cache[key]
    return found


def _unpacked_cells(item: Item, name: str) -> Iterator[Cell]:
    for owner, *placing, packed in item.records("maps"):
        if owner == name:
            x, y, across, down = map(float, placing)
            try:
                regions = unpack_regions(str(packed), truediv)
            except (ValueError, ArithmeticError):
                continue
            for left, right, top, bottom, start, end in regions:
                yield Region(
                    x + left * across, x + right * across, y + top * down, y + bottom * down, start, end
                )


def _is_valid(cell: Cell) -> bool:
    ordered = cell.left <= cell.right and cell.top <= cell.bottom and cell.start < cell.end
    return ordered and math.isfinite(sum(cell))


def _over_text(item: Item, cell: Cell, measure: TextMeasure) -> Cell:
    """Converts a cell from columns and lines to shares of the text's box."""
    lines = item.word("text").split("\n")
    top, bottom = (min(max(line, 0), len(lines)) for line in cell[2:4])
    covered = lines[int(top) : math.ceil(bottom)] or [""]
    left = min(_letter_edge(item, line, cell.left, measure) for line in covered)
    right = max(_letter_edge(item, line, cell.right, measure) for line in covered)
    return Region(left, max(left, right), top / len(lines), bottom / len(lines), cell.start, cell.end)


def _letter_edge(item: Item, line: str, column: float, measure: TextMeasure) -> float:
    if "letters" not in item.cache:
        item.cache["letters"] = measure(item, item.word("text"))[0], measure(item, "|")[0]
    whole, bar = item.cache["letters"]
    # Blanks at the end of a text have no width, so a bar is put after them.
    return (measure(item, line[: max(int(column), 0)] + "|")[0] - bar) / whole if whole else 0.0
