"""Plain text, from a message or from a file."""

from collections.abc import Callable

from pyscore.mapping import Segment
from pyscore.scene.arguments import Args, Values, expect, to_name, to_text
from pyscore.scene.attribute import choice, positive_integer, word
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.map_parts import MapUnits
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

# Places stay in columns and lines, since only a display knows how wide the letters are.
TEXT_UNITS = MapUnits("columns and lines", 2, lambda *_: Segment((0, 1), (0, 1)), is_limit=False)


def caret_at(node: Node, x: float, y: float, column: float) -> tuple[float, float]:
    """The column and line at a share of the box. A `column` below 0 is estimated."""
    lines = str(node.get("text")[0]).split("\n")
    return x * max(map(len, lines)) if column < 0 else column, y * len(lines)


def _text(
    name: str, signature: str, doc: str, read: Callable[[Call], Content], describe: Callable[[Node], Values]
) -> Kind:
    return Kind(
        name,
        signature,
        doc,
        read,
        describe,
        own_attributes=_FONT,
        own_methods={"write": _append_line},
        own_readings=_READINGS,
        has_natural_size=True,
        map_units=TEXT_UNITS,
    )


TXT = _text(
    "txt",
    "value+",
    "Text. Several values are joined by spaces, and `write value+` adds a line",
    lambda call: Content({"text": (_joined(call.args),)}),
    lambda node: node.get("text"),
)
TXTF = _text("txtf", "path", "The text of a file", _read_file, lambda node: (node.source,))
