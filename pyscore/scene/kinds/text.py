"""Plain text, from a message or from a file."""

from collections.abc import Callable

from pyscore.scene.arguments import Args, Values, expect, to_name, to_text
from pyscore.scene.attribute import choice, positive_integer, word
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters

# Only displays have the fonts. These are Carlito's average advance and line height, in ems.
_LETTER_WIDTH, _LINE_HEIGHT = 0.425, 1.22

_FONT = (
    positive_integer("fontSize", "Pixels, at 400 a unit"),
    word("fontFamily", "A font that the display has"),
    choice("fontStyle", ("normal", "italic", "oblique"), "Slant"),
    choice("fontWeight", ("light", "normal", "demibold", "bold", "black"), "Weight"),
)


def _joined(args: Args) -> str:
    if not args:
        raise BadParameters("the text is missing")
    return " ".join(map(to_text, args))


def _read_file(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    return Content({"text": (call.read_text(call.locate(name)).removesuffix("\n"),)}, source=name)


def _append_line(call: Call) -> None:
    old, line = call.node.get("text")[0], _joined(call.args)
    call.node.put("text", (f"{old}\n{line}" if old else line,))
    call.score.events.fire(call.node, "newData")


def _estimate(ems: Callable[[list[str]], float]) -> Callable[[Node], list[Values]]:
    return lambda node: [
        (ems(str(node.get("text")[0]).split("\n")) * node.number("fontSize") / PIXELS_PER_UNIT,)
    ]


_READINGS = {
    "text": lambda node: [node.get("text")],
    "width": _estimate(lambda lines: max(map(len, lines)) * _LETTER_WIDTH),
    "height": _estimate(lambda lines: len(lines) * _LINE_HEIGHT),
}

TXT = Kind(
    "txt",
    "value+",
    "Text. Several values are joined by spaces, and `write value+` adds a line",
    lambda call: Content({"text": (_joined(call.args),)}),
    lambda node: node.get("text"),
    own_attributes=_FONT,
    own_methods={"write": _append_line},
    own_readings=_READINGS,
)
TXTF = Kind(
    "txtf",
    "path",
    "The text of a file",
    _read_file,
    lambda node: (node.source,),
    own_attributes=_FONT,
    own_methods={"write": _append_line},
    own_readings=_READINGS,
)
