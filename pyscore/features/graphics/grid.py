"""A rectangle whose map is made of equal cells, which share its duration."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from pyscore.features.graphics.shapes import RECT, SHAPE_UNITS
from pyscore.features.sync.map_parts import MapPart, OwnMaps, PackedMap, maps_of, written_parts
from pyscore.mapping.regions import Region, pack_regions
from pyscore.scene.arguments import Values, expect, to_int
from pyscore.scene.attribute import Attribute, Key, choice, followed_by, numbers, stored
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import PIXELS_PER_UNIT
from pyscore.scene.kind import Content
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration
from pyscore.scene.time_attributes import DURATION

MOST_CELLS = 40_000


def _counts(columns: int, rows: int) -> dict[str, Values]:
    if min(columns, rows) < 1 or columns * rows > MOST_CELLS:
        raise BadParameters(f"a grid has from 1 to {MOST_CELLS:,} cells")
    return {"columns": (columns,), "rows": (rows,)}


def _count(name: str, doc: str, default: int) -> Attribute:
    def convert(call: Call) -> Values:
        counts = {each: int(call.node.number(each)) for each in ("columns", "rows")}
        return _counts(**counts | {name: to_int(expect(call.args, 1)[0])})[name]

    return stored(Key(name, (default,)), "i", doc, convert)


@lru_cache(maxsize=8)
def _cells(
    columns: int, rows: int, goes_down: bool, gaps: tuple[float, ...], duration: Fraction
) -> PackedMap:
    """Places are counted in cells."""
    across, down = (min(max(gap, 0.0), 0.98) / 2 for gap in gaps)
    step = duration / (columns * rows)
    places = (
        divmod(index, rows) if goes_down else divmod(index, columns)[::-1] for index in range(columns * rows)
    )
    return PackedMap(
        pack_regions(
            Region(x + across, x + 1 - across, y + down, y + 1 - down, index * step, (index + 1) * step)
            for index, (x, y) in enumerate(places)
        )
    )


def _map_parts(node: Node, name: str | None) -> list[MapPart]:
    """An unnamed map that was written takes the place of the cells."""
    written = written_parts(node, name)
    if name or "" in maps_of(node) or node.duration <= 0:
        return written
    counts = int(node.number("columns")), int(node.number("rows"))
    gaps = tuple(
        node.number(border) / PIXELS_PER_UNIT * count / abs(size) if size else 0.0
        for border, count, size in zip(("xborder", "yborder"), counts, node.size, strict=True)
    )
    cells = _cells(*counts, node.get("order") == ("topbottom",), gaps, node.duration)
    return [MapPart("", 0.0, 0.0, 1 / counts[0], 1 / counts[1], cells), *written]


def _note_cells(call: Call, *_: object) -> None:
    call.node.resend("maps")


_GRID = replace(
    RECT,
    name="grid",
    signature="columns rows",
    doc="A rectangle, clear at first, whose cells share its duration",
    read_content=lambda call: Content(_counts(*map(to_int, expect(call.args, 2)))),
    describe=lambda node: (*node.get("columns"), *node.get("rows")),
    own_attributes=tuple(
        followed_by(row, _note_cells)
        for row in (
            *RECT.own_attributes,
            DURATION,
            _count("columns", "Cells across", 2),
            _count("rows", "Cells down", 1),
            numbers("xborder", "Pixels between columns, at 400 a unit", relative=None),
            numbers("yborder", "Pixels between rows", relative=None),
            choice("order", ("leftright", "topbottom"), "Which way time goes first"),
        )
    ),
    own_defaults={"width": (1.0,), "height": (1.0,), "color": (255, 255, 255, 0)},
    private_keys=("columns", "rows"),
    traits=(SHAPE_UNITS, OwnMaps(_map_parts)),
    after_set=_note_cells,
)


REGISTRATION = Registration(kinds=(_GRID,))
