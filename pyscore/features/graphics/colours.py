"""Colours, pens and brushes. As in INScore, a colour's ints span their range, and its floats span -1 to 1."""

import colorsys
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import webcolors

from pyscore.scene.arguments import Args, expect, to_float, to_floats
from pyscore.scene.attribute import Attribute, Key, choice, never, numbers
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration
from pyscore.scene.state import State
from pyscore.script import suggestion

Channels = tuple[int, ...]

_RGBA_RANGES = (255, 255, 255, 255)
_HSBA_RANGES = (360, 100, 100, 255)
_HUE_RANGE = 360
_HEXADECIMAL = re.compile(r"(?:0x|#)((?:[0-9a-f]{2}){3,4})", re.IGNORECASE)
_OPAQUE = 255
_PEN_STYLES = ("solid", "dash", "dot", "dashDot", "dashDotDot")
_BRUSH_STYLES = (
    *("solid", "none", "hor", "ver", "cross", "bdiag", "fdiag", "diagCross"),
    *(f"dense{level}" for level in range(1, 8)),
)


def to_rgba(args: Args, alpha: int = 255) -> Channels:
    if len(args) == 1 and isinstance(args[0], str):
        return (*_named(args[0]), alpha)[:4]
    return _to_colour(args, _RGBA_RANGES, alpha)


def _to_colour(args: Args, ranges: Sequence[int], alpha: int = 255) -> Channels:
    """Read four channels, or three and add `alpha`."""
    return (*_to_channels(args, _ranges_for(args, ranges)), alpha)[:4]


def _ranges_for(args: Args, ranges: Sequence[int]) -> Sequence[int]:
    if len(args) not in (3, 4):
        raise BadParameters(f"3 or 4 values expected, not {len(args)}")
    return ranges[: len(args)]


def _to_channels(args: Args, ranges: Sequence[int]) -> Channels:
    numbers = [to_float(argument) for argument in args]
    if not _are_integers(args, numbers):
        numbers = [
            number * 180 if top == _HUE_RANGE else (number + 1) / 2 * top
            for number, top in zip(numbers, ranges, strict=True)
        ]
    return tuple(_limited(int(number), top) for number, top in zip(numbers, ranges, strict=True))


def _shifted(channels: Sequence[int], args: Args, ranges: Sequence[int]) -> Channels:
    """Add `args` to the first channels."""
    steps = [to_float(argument) for argument in args]
    if not _are_integers(args, steps):
        steps = [step * top / 2 for step, top in zip(steps, ranges, strict=True)]
    moved = (_limited(old + int(step), top) for old, step, top in zip(channels, steps, ranges, strict=False))
    return (*moved, *channels[len(steps) :])


def _hsb_of(rgb: Sequence[int]) -> Channels:
    hue, saturation, brightness = colorsys.rgb_to_hsv(rgb[0] / 255, rgb[1] / 255, rgb[2] / 255)
    return round(hue * 360) % 360, round(saturation * 100), round(brightness * 100)


def _rgb_of(hsb: Sequence[int]) -> Channels:
    return tuple(
        int(part * 255 + 1e-9) for part in colorsys.hsv_to_rgb(hsb[0] / 360, hsb[1] / 100, hsb[2] / 100)
    )


def _are_integers(args: Args, numbers: Sequence[float]) -> bool:
    if all(isinstance(argument, int) for argument in args):
        return True
    # Pd sends floats only: 255. 128. 0. cannot be meant as -1 to 1.
    if all(number.is_integer() for number in numbers) and max(map(abs, numbers)) > 1:
        return True
    if any(isinstance(argument, int) for argument in args):
        raise BadParameters("a colour is all ints, or all floats from -1 to 1")
    return False


def _limited(value: int, top: int) -> int:
    return value % top if top == _HUE_RANGE else min(max(value, 0), top)


def _named(name: str) -> Channels:
    if digits := _HEXADECIMAL.fullmatch(name):
        return tuple(bytes.fromhex(digits[1]))
    try:
        return tuple(webcolors.name_to_rgb(name))
    except ValueError:
        hint = suggestion(name, webcolors.names())
        raise BadParameters(f"'{name}' is neither an HTML colour name nor 0xRRGGBB{hint}") from None


class OneColour:
    """The trait of a type that is all outline, so that `color` and `penColor` are the same."""


@dataclass
class _Given:
    """Values as the user set them, which RGBA cannot hold."""

    hsb: Channels | None = None  # Grey has no hue.
    opacity: float | None = None  # An alpha overrules the opacity.


_given: State[Node, _Given] = State(lambda _: _Given())


class _View(NamedTuple):
    ranges: Sequence[int]
    read: Callable[[Node], Channels]
    write: Callable[[Node, Channels], None]


def _rgba(node: Node) -> Channels:
    return cast(Channels, node.get("color"))


def _put_rgba(node: Node, channels: Channels) -> None:
    if channels[:3] != _rgba(node)[:3]:
        _given(node).hsb = None
    if channels[3] != _rgba(node)[3]:
        _given(node).opacity = None
    node.put("color", channels)


def _hsba(node: Node) -> Channels:
    return (*(_given(node).hsb or _hsb_of(_rgba(node))), _rgba(node)[3])


def _put_hsba(node: Node, channels: Channels) -> None:
    _put_rgba(node, (*_rgb_of(channels), channels[3]))
    _given(node).hsb = channels[:3]


def _pen(node: Node) -> Channels:
    return _rgba(node) if node.kind.trait(OneColour) else cast(Channels, node.get("penColor"))


def _put_pen(node: Node, channels: Channels) -> None:
    if node.kind.trait(OneColour):
        _put_rgba(node, channels)
    else:
        node.put("penColor", channels)


_RGBA = _View(_RGBA_RANGES, _rgba, _put_rgba)
_HSBA = _View(_HSBA_RANGES, _hsba, _put_hsba)
_PEN = _View(_RGBA_RANGES, _pen, _put_pen)


def _whole(name: str, view: _View, doc: str, *, relative: bool = True) -> Attribute:
    def write(call: Call) -> None:
        node, named = call.node, view.ranges is _RGBA_RANGES
        alpha = _OPAQUE if _given(node).opacity is None else _rgba(node)[3]
        channels = to_rgba(call.args, alpha) if named else _to_colour(call.args, view.ranges, alpha)
        view.write(node, channels)

    def change(call: Call) -> None:
        ranges = _ranges_for(call.args, view.ranges)
        view.write(call.node, _shifted(view.read(call.node), call.args, ranges))

    return Attribute(name, "i i i i?", doc, view.read, write, {f"d{name}": change} if relative else {})


def _channel(name: str, view: _View, index: int, relative: str = "") -> Attribute:
    top = view.ranges[index : index + 1]

    def read(node: Node) -> Channels:
        return view.read(node)[index : index + 1]

    def put(node: Node, value: Channels) -> None:
        channels = view.read(node)
        view.write(node, (*channels[:index], *value, *channels[index + 1 :]))

    def write(call: Call) -> None:
        put(call.node, _to_channels(expect(call.args, 1), top))

    def change(call: Call) -> None:
        put(call.node, _shifted(read(call.node), expect(call.args, 1), top))

    return Attribute(name, "i", f"0 to {top[0]}", read, write, {relative or f"d{name}": change}, never)


def _opacity(node: Node) -> float:
    given = _given(node).opacity
    return _rgba(node)[3] / _OPAQUE if given is None else given


def _put_opacity(node: Node, opacity: float) -> None:
    opacity = min(max(opacity, 0.0), 1.0)
    for view in (_RGBA, _PEN):
        view.write(node, (*view.read(node)[:3], round(opacity * _OPAQUE)))
    _given(node).opacity = opacity


_OPACITY = Attribute(
    "opacity",
    "f",
    "From 0, clear, to 1. It sets `alpha` and `penAlpha`, and a later colour with no alpha keeps it",
    lambda node: (_opacity(node),),
    lambda call: _put_opacity(call.node, to_floats(call.args, 1)[0]),
    {"dopacity": lambda call: _put_opacity(call.node, _opacity(call.node) + to_floats(call.args, 1)[0])},
    lambda node: _given(node).opacity is not None,
)
_COLOURS = (
    _whole("color", _RGBA, "Red, green, blue and alpha; or an HTML colour name; or `0xRRGGBB[AA]`"),
    replace(
        _whole("hsb", _HSBA, "Hue, saturation, brightness and alpha"),
        is_saved=lambda node: bool(_given(node).hsb),
    ),
    *(_channel(name, _RGBA, index) for index, name in enumerate(("red", "green", "blue", "alpha"))),
    *(_channel(name, _HSBA, index) for index, name in enumerate(("hue", "saturation", "brightness"))),
)
_PEN_COLOURS = (
    _whole("penColor", _PEN, "Written like `color`. A line has one colour, under both names", relative=False),
    _channel("penAlpha", _PEN, 3, relative="pendAlpha"),
)


COLOUR_NAMES = frozenset(row.name for row in (*_COLOURS, *_PEN_COLOURS))

REGISTRATION = Registration(
    attributes={
        "Colour": (*_COLOURS, _OPACITY),
        "Pen and brush": (
            numbers("penWidth", "Width of the outline in pixels, at 400 a unit", relative=None),
            *_PEN_COLOURS,
            choice("penStyle", _PEN_STYLES, "Outline"),
            choice("brushStyle", _BRUSH_STYLES, "Filling"),
        ),
    },
    keys=(Key("color", (0, 0, 0, _OPAQUE)), Key("penColor", (0, 0, 0, _OPAQUE))),
    on_scene_reset=lambda call: _given.put(call.node, _Given()),
)
