"""Geometric types."""

import math
from typing import Any

from pyscore.features.graphics.colours import OneColour
from pyscore.features.sync.map_parts import MapUnits
from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect, to_choice, to_float, to_floats
from pyscore.scene.attribute import Key, choice, numbers, switch
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import SIZE, WINDOW_SHARES, read_length, spell_length
from pyscore.scene.kind import Content, Kind, Reading
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration

WHOLE_SHAPE = Segment((-1, 1), (-1, 1))
SHAPE_UNITS = MapUnits("-1 to 1 across and down", 2, lambda *_: WHOLE_SHAPE)


def shape(name: str, keys: tuple[str, ...], doc: str, **more: Any) -> Kind:
    """A type whose `set` takes one float for each of `keys`."""

    def read(call: Call) -> Content:
        values: dict[str, Values] = {}
        for key, argument in zip(keys, expect(call.args, len(keys)), strict=True):
            plain, share = (
                read_length(call.node, argument) if key in WINDOW_SHARES else (to_float(argument), ())
            )
            values |= {key: (plain,), WINDOW_SHARES[key]: share} if share else {key: (plain,)}
        return Content(values)

    def describe(node: Node) -> Values:
        return tuple(spell_length(node, key)[0] if key in WINDOW_SHARES else node.number(key) for key in keys)

    return Kind(name, " ".join(keys), doc, read, describe, traits=(SHAPE_UNITS,), **more)


def _points(node: Node) -> Values:
    return node.get("points")


def _read_line(call: Call) -> Content:
    form = to_choice(expect(call.args, 3)[0], ("xy", "wa"))
    first, second = to_floats(call.args[1:], 2)
    if form == "wa":
        first, second = first * math.cos(math.radians(second)), first * math.sin(math.radians(second))
    return Content({"points": (0.0, 0.0, first, second)})


def _extent(axis: int) -> Reading:
    def read(node: Node) -> list[Values]:
        coordinates = [float(value) for value in _points(node)[axis::2]]
        return [(max(coordinates) - min(coordinates),)]

    return read


_EXTENTS = {"width": _extent(0), "height": _extent(1)}


def _of_points(name: str, signature: str, doc: str, group: int, what: str) -> Kind:
    """A type whose `set` takes coordinates, `group` of them for each `what`."""

    def read(call: Call) -> Content:
        if not call.args or len(call.args) % group:
            raise BadParameters(
                f"{group} values are expected for each {what}, and there are {len(call.args)}"
            )
        return Content({"points": tuple(map(to_float, call.args))})

    return Kind(name, signature, doc, read, _points, own_readings=_EXTENTS, traits=(SHAPE_UNITS,))


RECT = shape(
    "rect",
    ("width", "height"),
    "A rectangle",
    own_attributes=(*SIZE, numbers("radius", "Rounding of the corners, in percent", count=2, relative=None)),
)
_ELLIPSE = shape("ellipse", ("width", "height"), "An ellipse", own_attributes=SIZE)
_ARC = shape(
    "arc",
    ("width", "height", "start", "range"),
    "Part of an ellipse, in degrees anticlockwise from three o'clock",
    own_attributes=(
        *SIZE,
        numbers("start", "Where the arc begins", is_content=True),
        numbers("range", "How far it goes", is_content=True),
        switch("close", "Whether its ends are joined to the centre"),
    ),
    own_defaults={"penWidth": (1.0,), "brushStyle": ("none",)},
)
_LINE = Kind(
    "line",
    "xy x y, or wa length angle",
    "A line, centred like any shape",
    _read_line,
    lambda node: ("xy", *_points(node)[2:]),
    own_attributes=(choice("arrows", ("none", "triangle", "diamond", "disk"), "Its two ends", count=2),),
    own_readings=_EXTENTS,
    own_defaults={"penWidth": (1.0,)},
    traits=(SHAPE_UNITS, OneColour()),
)
_POLYGON = _of_points("polygon", "(x y)+", "A polygon, centred on its bounding box", 2, "point")
_CURVE = _of_points(
    "curve", "(x1 y1 x2 y2 x3 y3 x4 y4)+", "Cubic Bézier curves, centred on their bounding box", 8, "curve"
)
_LAYER = shape(
    "layer",
    (),
    "A square of 2 by 2 that holds other objects. It is not filled until it has a `brushStyle`",
    own_attributes=SIZE,
    own_defaults={"width": (2.0,), "height": (2.0,), "brushStyle": ("none",)},
)


REGISTRATION = Registration(
    kinds=(RECT, _ELLIPSE, _LINE, _ARC, _POLYGON, _CURVE, _LAYER),
    keys=(Key("points", record=(float, float), is_content=True),),
)
