"""Where an object stands and how large it is.

A length such as `0.9sw` or `-1sh` is a share of the window's width or height. Each display works a share out
for its own window, and the plain key holds the length in the scene's own shape.
"""

import math
import re
from dataclasses import replace
from operator import mul

from pyscore.scene.arguments import Values, to_float, to_name
from pyscore.scene.attribute import Attribute, Key, followed_by, never, numbers, stored, switch
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.script import Argument

PIXELS_PER_UNIT = 400  # Images, text and pens have this natural size, whatever the window.
WINDOW_SHARES = {key: f"{key}Share" for key in ("x", "y", "width", "height")}  # These overrule plain keys.
_NO_SHARE = (0.0, "")
_SHARE = re.compile(r"([+-]?(?:\d{1,30}\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)(s[wh])", re.ASCII)


def extent_of(scene: Node) -> tuple[float, float]:
    """A scene's width and height in its own coordinates."""
    width, height = (max(scene.number(side), 1e-6) for side in ("width", "height"))
    return 2 * width / min(width, height), 2 * height / min(width, height)


def read_length(node: Node, argument: Argument) -> tuple[float, Values]:
    """The plain length, and the share of the window if the argument gives a share."""
    if not isinstance(argument, str) or not (found := _SHARE.fullmatch(argument)):
        return to_float(argument), ()
    share = to_float(float(found[1]))
    return to_float(share * extent_of(node.scene)[found[2] == "sh"] / 2), (share, found[2])


def spell_length(node: Node, name: str) -> Values:
    share, unit = node.get(WINDOW_SHARES[name])
    return (f"{str(share).removesuffix('.0')}{unit}",) if unit else node.get(name)


def has_share(node: Node, name: str) -> bool:
    return bool(node.get(WINDOW_SHARES[name])[1])


def is_leading_side(node: Node, name: str, other: str) -> bool:
    """Whether this side is enough to restore both sides of an object that keeps its ratio."""
    return has_share(node, name) or (name == "width" and not has_share(node, other))


def forget_share(node: Node, key: str) -> None:
    if key in node.values:
        node.put(key, _NO_SHARE)


def length(row: Attribute, *, overrules: str = "") -> Attribute:
    """The same row, which also takes a share. Setting the row drops the share of the side it `overrules`."""
    key = WINDOW_SHARES[row.name]

    def write(call: Call) -> None:
        if len(call.args) == 1 and isinstance(call.args[0], str):
            plain, share = read_length(call.node, call.args[0])
            row.write(replace(call, args=(plain,)))
            call.node.put(key, share)
        else:
            row.write(call)
            forget_share(call.node, key)
        if overrules:
            forget_share(call.node, WINDOW_SHARES[overrules])

    return replace(
        row,
        read=lambda node: spell_length(node, row.name),
        write=write,
        relatives=followed_by(row, lambda call: forget_share(call.node, key)).relatives,
        keys=(*row.keys, Key(key, _NO_SHARE, is_content=row.name in ("width", "height"))),
    )


def _corners_of(node: Node) -> Values:
    """The corners clockwise from the top left, in the parent's coordinates and ignoring any sync."""
    (width, height), (shear_x, shear_y) = node.size, map(float, node.get("shear"))
    across, down = (
        node.number("scale") * math.cos(math.radians(node.number(axis))) for axis in ("rotatey", "rotatex")
    )
    angle = math.radians(node.number("rotatez"))
    corners: list[float] = []
    for right, below in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
        x = (right - node.number("xorigin")) * width / 2 * across
        y = (below - node.number("yorigin")) * height / 2 * down
        x, y = x + shear_x * y, y + shear_y * x
        corners += (
            node.number("x") + x * math.cos(angle) - y * math.sin(angle),
            node.number("y") + x * math.sin(angle) + y * math.cos(angle),
        )
    return tuple(corners)


def _classes(call: Call) -> Values:
    return tuple(map(to_name, call.args))


X = length(numbers("x", "To the right of the centre. -1 to 1 spans the parent's shorter side"))
Y = length(numbers("y", "Below the centre"))
SIZE = tuple(
    length(numbers(side, side.title(), relative=None, is_content=True)) for side in ("width", "height")
)

REGISTRATION = Registration(
    keys=tuple(key for row in SIZE for key in row.keys),
    attributes={
        "Position": (
            X,
            Y,
            numbers("z", "Higher is in front; on a tie, the later object is"),
            numbers(
                "xorigin", "The point that stands at x and is the pivot: -1 is the left edge, 1 the right"
            ),
            numbers("yorigin", "The same for y: -1 is the top edge"),
            switch("show", "Whether it is drawn, with its children and slaves", default=1),
            replace(switch("lock", "Whether it resists `del` and the scene's `reset`"), is_saved_last=True),
            stored(
                Key("class", record=(str,)),
                "s+?",
                "Names for a web page's styles. Here they are only kept",
                _classes,
            ),
        ),
        "Transform": (
            numbers("scale", "Size factor. `dscale` multiplies", default=1, relative=mul),
            numbers("angle", "Degrees clockwise", key="rotatez"),
            numbers("rotatex", "Degrees about the horizontal axis"),
            numbers("rotatey", "Degrees about the vertical axis"),
            replace(numbers("rotatez", "The same as `angle`"), is_saved=never),
            numbers("shear", "Horizontal and vertical shear", count=2),
        ),
    },
    synonyms={"hide": ("show",), "visible": ("show",), "rotate": ("angle",), "size": ("scale",)},
    messages=(Messages(Level.NODE, readings={"frame": lambda call: [_corners_of(call.node)]}),),
)
