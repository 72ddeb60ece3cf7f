"""Plain text and HTML, from a message or from a file."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from pyscore.features.graphics.html_documents import first_outside_source, html_fault, plain_lines
from pyscore.features.sync.map_parts import MapUnits
from pyscore.mapping import Segment
from pyscore.scene.arguments import Args, Values, to_text
from pyscore.scene.attribute import Key, choice, positive_integer, word
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.geometry import PIXELS_PER_UNIT
from pyscore.scene.kind import Content, Kind, Reading
from pyscore.scene.node import Node, content_of
from pyscore.scene.registry import Registration
from pyscore.scene.watch_table import Pointer

LONGEST_WRITTEN = 1 << 24
# Only displays have the fonts. These are Carlito's average advance and line height, in ems.
_LETTER_WIDTH, _LINE_HEIGHT = 0.425, 1.22

_FONT = (
    positive_integer("fontSize", "Pixels, at 400 a unit", default=14),
    word("fontFamily", "A font that the display has", default="Carlito"),
    choice("fontStyle", ("normal", "italic", "oblique"), "Slant"),
    choice("fontWeight", ("light", "normal", "demibold", "bold", "black"), "Weight", default="normal"),
)


class _File(NamedTuple):
    written: str
    length: int  # The file's text is so long, and lines from `write` come after it.


_file_of = content_of(_File)


def _joined(args: Args) -> str:
    if not args:
        raise BadParameters("the text is missing")
    return " ".join(map(to_text, args))


def _read_file(call: Call) -> Content:
    name = call.only_name()
    path = call.locate(name)
    text = call.read_text(path).removesuffix("\n")
    return Content({"text": (text,)}, state=_File(name, len(text)), file=path)


def _added_lines(node: Node) -> list[Values]:
    length = _file_of(node).length
    added = str(node.get("text")[0])[length:]
    return [("write", added[bool(length) :])] if added else []


def _append_line(call: Call) -> None:
    old, line = call.node.get("text")[0], _joined(call.args)
    text = f"{old}\n{line}" if old else line
    if len(text) > LONGEST_WRITTEN:
        raise Refusal(f"{call.node.address} would have over {LONGEST_WRITTEN:,} characters")
    if call.node.kind.name in (_HTML.name, _HTMLF.name):
        _check_html(text, "the HTML")
    call.node.put("text", (text,))
    call.score.events.fire(call.node, "newData")


def _check_html(text: str, name: str) -> None:
    if fault := html_fault(text):
        raise Refusal(f"cannot show {name}: {fault}")


def _html(model: Kind, name: str, doc: str) -> Kind:
    def read(call: Call) -> Content:
        content = model.read_content(call)
        text = str(content.values["text"][0])
        _check_html(text, call.score.files.display_name(content.file) if content.file else "the HTML")
        if source := first_outside_source(text):
            call.report(
                f"HTML fetches nothing, so {source} is left out; an img object can show it", is_warning=True
            )
        return content

    return replace(
        model, name=name, doc=doc, read_content=read, own_readings=_readings(plain_lines), traits=()
    )


def _readings(lines_of: Callable[[str], list[str]]) -> dict[str, Reading]:
    def estimate(ems: Callable[[list[str]], float]) -> Reading:
        return lambda node: [
            (ems(lines_of(str(node.get("text")[0]))) * node.number("fontSize") / PIXELS_PER_UNIT,)
        ]

    return {
        "text": lambda node: [node.get("text")],
        "width": estimate(lambda lines: max(map(len, lines)) * _LETTER_WIDTH),
        "height": estimate(lambda lines: len(lines) * _LINE_HEIGHT),
    }


def _caret_at(node: Node, pointer: Pointer) -> tuple[float, float]:
    """The column and line under the mouse. The column is estimated if no display has measured it."""
    lines = str(node.get("text")[0]).split("\n")
    return pointer.x * max(map(len, lines)) if pointer.column < 0 else pointer.column, pointer.y * len(lines)


# Places stay in columns and lines, since only a display knows how wide the letters are.
_UNITS = MapUnits("columns and lines", 2, lambda *_: Segment((0, 1), (0, 1)), False, _caret_at)


_TXT = Kind(
    "txt",
    "value+",
    "Text. Several values are joined by spaces, and `write value+` adds a line",
    lambda call: Content({"text": (_joined(call.args),)}),
    lambda node: node.get("text"),
    own_attributes=_FONT,
    own_methods={"write": _append_line},
    own_readings=_readings(lambda text: text.split("\n")),
    has_natural_size=True,
    traits=(_UNITS,),
)
_TXTF = replace(
    _TXT,
    name="txtf",
    signature="path",
    doc="The text of a file",
    read_content=_read_file,
    describe=lambda node: (_file_of(node).written,),
    saved_state=_added_lines,
)
_HTML = _html(
    _TXT, "html", "Rich text, in the part of HTML 4 that Qt knows. It fetches nothing, and runs no script"
)
_HTMLF = _html(_TXTF, "htmlf", "The HTML in a file")

REGISTRATION = Registration(
    kinds=(_TXT, _TXTF, _HTML, _HTMLF),
    suffixes={"txtf": "txt text", "htmlf": "htm html"},
    keys=(Key("text", ("",), is_content=True),),
)
