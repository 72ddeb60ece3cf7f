"""The state of one notation object: its music, the latest engraving of it, and the pages on show."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscore.features.music.contents import Music
from pyscore.features.sync.links import links_of, slaves_of
from pyscore.features.sync.map_parts import MapPart, PackedMap
from pyscore.notation import Engraving, Page, Remark
from pyscore.scene.arguments import Values
from pyscore.scene.geometry import PIXELS_PER_UNIT
from pyscore.scene.node import Node
from pyscore.scene.state import State

DEFAULT_MAP = "staff1"


@dataclass
class Sheet:
    """Jobs are numbered, since the music may change again before the engraver has answered."""

    engraving: Engraving | None = None
    ordered: int = 0
    answered: int = 0
    waiting: list[tuple[int, Callable[[], None]]] = field(default_factory=list)
    warned: frozenset[str] = frozenset()
    faulty: Music | None = None  # This music's fault has been reported.
    fault: Remark | None = None
    asked_maps: set[str] = field(default_factory=lambda: {""})
    stop_following: Callable[[], None] | None = None
    is_turned_by_hand: bool = False
    _maps: dict[tuple[int, str], PackedMap] = field(default_factory=dict)

    @property
    def pages(self) -> tuple[Page, ...]:
        return self.engraving.pages if self.engraving else ()

    def once_engraved(self, action: Callable[[], None]) -> None:
        if self.answered < self.ordered:
            self.waiting.append((self.ordered, action))
        else:
            action()

    def show(self, engraving: Engraving) -> None:
        self.engraving, self._maps = engraving, {}

    def engraved_map(self, page: int, name: str) -> PackedMap | None:
        packed = self.pages[page].maps.get(name or DEFAULT_MAP)
        return self._maps.setdefault((page, name), PackedMap(packed)) if packed else None


class _Grid(NamedTuple):
    """The grid of pages. Its cells fit the largest page, so that nothing moves when pages turn."""

    columns: int
    rows: int
    cell_width: float
    cell_height: float

    @property
    def size(self) -> tuple[float, float]:
        return self.columns * self.cell_width, self.rows * self.cell_height


sheet_of: State[Node, Sheet] = State()  # Only notation has a sheet.


def pages_on_show(node: Node) -> int:
    return int(node.number("columns") * node.number("rows"))


def first_page(node: Node) -> int:
    """Pages count from 1. A page that was asked for before it existed is shown once it exists."""
    return min(int(node.number("page")), len(sheet_of(node).pages) or 1)


def arrange(node: Node) -> None:
    """Call when the engraving, the page or the grid has changed."""
    width, height = (side / PIXELS_PER_UNIT for side in _grid(node).size)
    bounds = zip(map(float, node.get("fit")), (width, height), strict=True)
    factor = min((bound / side for bound, side in bounds if bound and side), default=1.0)
    if node.kind.has_natural_size:
        node.put("width", (width * factor,))
        node.put("height", (height * factor,))
    node.resend("sheets", "maps")


def replicate_pages(node: Node) -> Values:
    pages = sheet_of(node).pages
    return tuple(
        value
        for index, left, top, across, down in _shown(node)
        for value in (pages[index].svg, left, top, pages[index].width * across, pages[index].height * down)
    )


def nearby_pages(node: Node) -> list[str]:
    """The drawings and used maps of the pages that one turn back, or two turns on, would show."""
    pages, first, count = sheet_of(node).pages, first_page(node) - 1, pages_on_show(node)
    nearby = (*pages[first + count : first + 3 * count], *pages[max(first - count, 0) : first])
    names = [name or DEFAULT_MAP for name in _maps_in_use(node)]
    return [text for page in nearby for text in (page.svg, *map(page.maps.get, names)) if text]


def engraved_parts(node: Node, name: str | None) -> list[MapPart]:
    """The parts of the map `name`, or with None the parts of all maps in use."""
    sheet = sheet_of(node)
    names = _maps_in_use(node) if name is None else [name]
    return [
        MapPart(each, left, top, across, down, regions)
        for index, left, top, across, down in _shown(node)
        for each in names
        if (regions := sheet.engraved_map(index, each))
    ]


def has_engraved_map(node: Node, name: str) -> bool:
    pages = sheet_of(node).pages
    is_blank = not any(page.maps.get(DEFAULT_MAP) for page in pages)  # A new stream is blank.
    return is_blank or any(name in page.maps for page in pages)


def _maps_in_use(node: Node) -> list[str]:
    """The maps that `map` has asked for, or that a link uses."""
    inward = (link for name in slaves_of(node) for link in links_of(node.container.children[name]))
    as_master = {link.master_map for link in inward if link.master == node.name}
    return sorted(sheet_of(node).asked_maps | as_master | {link.slave_map for link in links_of(node)})


def _grid(node: Node) -> _Grid:
    pages = sheet_of(node).pages
    if not pages:
        return _Grid(1, 1, 0.0, 0.0)
    columns = min(int(node.number("columns")), len(pages))
    rows = min(int(node.number("rows")), -(-len(pages) // columns))
    return _Grid(columns, rows, max(page.width for page in pages), max(page.height for page in pages))


def _shown(node: Node) -> Iterator[tuple[int, float, float, float, float]]:
    """Each page on show: its index, its corner in the object's box, and the share of that box in a pixel."""
    grid, first = _grid(node), first_page(node) - 1
    width, height = grid.size
    for cell, index in enumerate(range(len(sheet_of(node).pages))[first : first + grid.columns * grid.rows]):
        row, column = divmod(cell, grid.columns)
        yield index, column / grid.columns, row / grid.rows, 1 / width, 1 / height
