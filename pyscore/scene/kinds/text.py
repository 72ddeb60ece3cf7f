"""Plain text and HTML, from a message or from a file."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from pyscore.mapping import Segment
from pyscore.scene.arguments import Args, Values, expect, to_name, to_text
from pyscore.scene.attribute import choice, positive_integer, word
from pyscore.scene.call import Call
from pyscore.scene.defaults import PIXELS_PER_UNIT
from pyscore.scene.html_documents import first_outside_source, html_fault, plain_lines
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.map_parts import MapUnits
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters, Refusal

LONGEST_WRITTEN = 1 << 24
# Only displays have the fonts. These are Carlito's average advance and line height, in ems.
_LETTER_WIDTH, _LINE_HEIGHT = 0.425, 1.22

_FONT = (
    positive_integer("fontSize", "Pixels, at 400 a unit"),
    word("fontFamily", "A font that the display has"),
    choice("fontStyle", ("normal", "italic", "oblique"), "Slant"),
    choice("fontWeight", ("light", "normal", "demibold", "bold", "black"), "Weight"),
)


class _File(NamedTuple):
    written: str
    length: int  # of its text, after which comes what `write` has added


def _joined(args: Args) -> str:
    if not args:
        raise BadParameters("the text is missing")
    return " ".join(map(to_text, args))


def _read_message(call: Call) -> Content:
    return Content({"text": (_joined(call.args),)})


def _read_file(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    path = call.locate(name)
    text = call.read_text(path).removesuffix("\n")
    return Content({"text": (text,)}, source=_File(name, len(text)), file=path)


def _added_lines(node: Node) -> list[Values]:
    length = node.source.length
    added = str(node.get("text")[0])[length:]
    return [("write", added[bool(length) :])] if added else []


def _append_line(call: Call) -> None:
    old, line = call.node.get("text")[0], _joined(call.args)
    text = f"{old}\n{line}" if old else line
    if len(text) > LONGEST_WRITTEN:
        raise Refusal(f"{call.node.address} would have over {LONGEST_WRITTEN:,} characters")
    if call.node.kind in (HTML, HTMLF):
        _require_sound_html(text, "the HTML")
    call.node.put("text", (text,))
    call.score.events.fire(call.node, "newData")


def _require_sound_html(text: str, name: str) -> None:
    if fault := html_fault(text):
        raise Refusal(f"cannot show {name}: {fault}")


def _as_html(read: Callable[[Call], Content]) -> Callable[[Call], Content]:
    def read_html(call: Call) -> Content:
        content = read(call)
        text = str(content.values["text"][0])
        _require_sound_html(text, call.score.files.display_name(content.file) if content.file else "the HTML")
        if source := first_outside_source(text):
            call.report(
                f"HTML fetches nothing, so {source} is left out; an img object can show it", is_warning=True
            )
        return content

    return read_html


def _readings(lines_of: Callable[[str], list[str]]) -> dict[str, Callable[[Node], list[Values]]]:
    def estimate(ems: Callable[[list[str]], float]) -> Callable[[Node], list[Values]]:
        return lambda node: [
            (ems(lines_of(str(node.get("text")[0]))) * node.number("fontSize") / PIXELS_PER_UNIT,)
        ]

    return {
        "text": lambda node: [node.get("text")],
        "width": estimate(lambda lines: max(map(len, lines)) * _LETTER_WIDTH),
        "height": estimate(lambda lines: len(lines) * _LINE_HEIGHT),
    }


# Places stay in columns and lines, since only a display knows how wide the letters are.
TEXT_UNITS = MapUnits("columns and lines", 2, lambda *_: Segment((0, 1), (0, 1)), is_limit=False)


def caret_at(node: Node, x: float, y: float, column: float) -> tuple[float, float]:
    """The column and line at a share of the box. A `column` below 0 is estimated."""
    lines = str(node.get("text")[0]).split("\n")
    return x * max(map(len, lines)) if column < 0 else column, y * len(lines)


TXT = Kind(
    "txt",
    "value+",
    "Text. Several values are joined by spaces, and `write value+` adds a line",
    _read_message,
    lambda node: node.get("text"),
    own_attributes=_FONT,
    own_methods={"write": _append_line},
    own_readings=_readings(lambda text: text.split("\n")),
    has_natural_size=True,
    map_units=TEXT_UNITS,
)
TXTF = replace(
    TXT,
    name="txtf",
    signature="path",
    doc="The text of a file",
    read_content=_read_file,
    describe=lambda node: (node.source.written,),
    saved_state=_added_lines,
)
HTML, HTMLF = (
    replace(
        model,
        name=name,
        doc=doc,
        read_content=_as_html(model.read_content),
        own_readings=_readings(plain_lines),
        map_units=None,
    )
    for model, name, doc in (
        (
            TXT,
            "html",
            "Rich text, in the part of HTML 4 that Qt knows. It fetches nothing, and runs no script",
        ),
        (TXTF, "htmlf", "The HTML in a file"),
    )
)
