"""Lengths such as `0.9sw` and `-1sh`, which go by a window's width or height and not by its shorter side.

Each display works them out for its own window. The plain key holds the length in the scene's own shape.
"""

import re
from dataclasses import replace

from pyscore.scene.arguments import Values, to_float
from pyscore.scene.attribute import Attribute, followed_by
from pyscore.scene.call import Call
from pyscore.scene.defaults import DEFAULTS, WINDOW_SHARES
from pyscore.scene.node import Node
from pyscore.script import Argument

_SHARE = re.compile(r"([+-]?(?:\d{1,30}\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?)(s[wh])", re.ASCII)


def extent_of(scene: Node) -> tuple[float, float]:
    """Its width and height in its own coordinates."""
    width, height = (max(scene.number(side), 1e-6) for side in ("width", "height"))
    return 2 * width / min(width, height), 2 * height / min(width, height)


def read_length(node: Node, argument: Argument) -> tuple[float, Values]:
    """The plain length, and the share if it is one."""
    if not isinstance(argument, str) or not (found := _SHARE.fullmatch(argument)):
        return to_float(argument), ()
    share = to_float(float(found[1]))
    return to_float(share * extent_of(node.scene)[found[2] == "sh"] / 2), (share, found[2])


def spell_length(node: Node, name: str) -> Values:
    share, unit = node.get(WINDOW_SHARES[name])
    return (f"{str(share).removesuffix('.0')}{unit}",) if unit else node.get(name)


def has_share(node: Node, name: str) -> bool:
    return bool(node.get(WINDOW_SHARES[name])[1])


def leads(node: Node, name: str, other: str) -> bool:
    """Of two sides that keep their ratio, the one that is enough to restore both."""
    return has_share(node, name) or (name == "width" and not has_share(node, other))


def forget_share(node: Node, key: str) -> None:
    if key in node.values:
        node.put(key, DEFAULTS[key])


def length(row: Attribute, *, overrules: str = "") -> Attribute:
    """The same row, which also takes a share. It `overrules` a side that only follows it."""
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

    def make_plain(call: Call) -> None:
        if key in call.node.values and not call.node.get("sync"):
            forget_share(call.node, key)

    relatives = followed_by(row, make_plain).relatives
    return replace(row, read=lambda node: spell_length(node, row.name), write=write, relatives=relatives)
