"""The colour rows of the attribute table: several views of one stored colour."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from pyscore.scene import colours
from pyscore.scene.arguments import expect, to_floats
from pyscore.scene.attribute import Attribute, never
from pyscore.scene.call import Call
from pyscore.scene.colours import HSBA_RANGES, RGBA_RANGES, Channels
from pyscore.scene.node import Node

_OPAQUE = 255


class _View(NamedTuple):
    ranges: Sequence[int]
    read: Callable[[Node], Channels]
    write: Callable[[Node, Channels], None]


def _rgba(node: Node) -> Channels:
    return cast(Channels, node.get("color"))


def _put_rgba(node: Node, channels: Channels) -> None:
    if channels[:3] != _rgba(node)[:3]:
        node.hsb = None
    if channels[3] != _rgba(node)[3]:
        node.opacity = None
    node.put("color", channels)


def _hsba(node: Node) -> Channels:
    return (*(node.hsb or colours.hsb_of(_rgba(node))), _rgba(node)[3])


def _put_hsba(node: Node, channels: Channels) -> None:
    _put_rgba(node, (*colours.rgb_of(channels), channels[3]))
    node.hsb = channels[:3]


def _pen(node: Node) -> Channels:
    return _rgba(node) if node.kind.is_all_pen else cast(Channels, node.get("penColor"))


def _put_pen(node: Node, channels: Channels) -> None:
    if node.kind.is_all_pen:
        _put_rgba(node, channels)
    else:
        node.put("penColor", channels)


_RGBA = _View(RGBA_RANGES, _rgba, _put_rgba)
_HSBA = _View(HSBA_RANGES, _hsba, _put_hsba)
_PEN = _View(RGBA_RANGES, _pen, _put_pen)


def _whole(name: str, view: _View, doc: str, *, relative: bool = True) -> Attribute:
    def write(call: Call) -> None:
        node, named = call.node, view.ranges is RGBA_RANGES
        alpha = _OPAQUE if node.opacity is None else _rgba(node)[3]
        channels = (
            colours.to_rgba(call.args, alpha) if named else colours.to_colour(call.args, view.ranges, alpha)
        )
        view.write(node, channels)

    def change(call: Call) -> None:
        ranges = colours.ranges_for(call.args, view.ranges)
        view.write(call.node, colours.shifted(view.read(call.node), call.args, ranges))

    return Attribute(name, "i i i i?", doc, view.read, write, {f"d{name}": change} if relative else {})


def _channel(name: str, view: _View, index: int, relative: str = "") -> Attribute:
    top = view.ranges[index : index + 1]

    def read(node: Node) -> Channels:
        return view.read(node)[index : index + 1]

    def put(node: Node, value: Channels) -> None:
        channels = view.read(node)
        view.write(node, (*channels[:index], *value, *channels[index + 1 :]))

    def write(call: Call) -> None:
        put(call.node, colours.to_channels(expect(call.args, 1), top))

    def change(call: Call) -> None:
        put(call.node, colours.shifted(read(call.node), expect(call.args, 1), top))

    return Attribute(name, "i", f"0 to {top[0]}", read, write, {relative or f"d{name}": change}, never)


def _opacity(node: Node) -> float:
    return _rgba(node)[3] / _OPAQUE if node.opacity is None else node.opacity


def _put_opacity(node: Node, opacity: float) -> None:
    opacity = min(max(opacity, 0.0), 1.0)
    for view in (_RGBA, _PEN):
        view.write(node, (*view.read(node)[:3], round(opacity * _OPAQUE)))
    node.opacity = opacity


OPACITY = Attribute(
    "opacity",
    "f",
    "From 0, clear, to 1. It sets `alpha` and `penAlpha`, and a later colour with no alpha keeps it",
    lambda node: (_opacity(node),),
    lambda call: _put_opacity(call.node, to_floats(call.args, 1)[0]),
    {"dopacity": lambda call: _put_opacity(call.node, _opacity(call.node) + to_floats(call.args, 1)[0])},
    lambda node: node.opacity is not None,
)
COLOUR_ATTRIBUTES = (
    _whole("color", _RGBA, "Red, green, blue and alpha; or an HTML colour name; or `0xRRGGBB[AA]`"),
    replace(
        _whole("hsb", _HSBA, "Hue, saturation, brightness and alpha"), is_saved=lambda node: bool(node.hsb)
    ),
    *(_channel(name, _RGBA, index) for index, name in enumerate(("red", "green", "blue", "alpha"))),
    *(_channel(name, _HSBA, index) for index, name in enumerate(("hue", "saturation", "brightness"))),
)
PEN_COLOUR_ATTRIBUTES = (
    _whole("penColor", _PEN, "Written like `color`. A line has one colour, under both names", relative=False),
    _channel("penAlpha", _PEN, 3, relative="pendAlpha"),
)
