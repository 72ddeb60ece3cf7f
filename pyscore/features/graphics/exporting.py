"""Pictures of an object or a scene: `export` and `exportAll` write them to files, and `memimg` shows them."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import NamedTuple, Protocol

from pyscore.scene.call import Call, Method
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node
from pyscore.scene.ports import FileFormat
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.replication import Update, snapshot
from pyscore.scene.score import Score
from pyscore.scene.state import State

XML_PROLOGUE = rb"(?:\xef\xbb\xbf)?(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)*+"
_PICTURES = (
    FileFormat("a PDF file", (".pdf",), rb"%PDF-"),
    FileFormat("a PNG picture", (".png",), rb"\x89PNG"),
    FileFormat("an SVG picture", (".svg",), XML_PROLOGUE + rb"<svg\b"),
    FileFormat("a JPEG picture", (".jpeg", ".jpg"), rb"\xff\xd8\xff"),
    FileFormat("a GIF picture", (".gif",), rb"GIF8[79]a"),
    FileFormat("a BMP picture", (".bmp",), rb"BM....\0\0\0\0"),
    FileFormat("a TIFF picture", (".tiff", ".tif"), rb"II\*\0|MM\0\*"),
    FileFormat("a PGM or PPM picture", (".pgm", ".ppm"), rb"P[2356]\s+[#\d]"),
    FileFormat("an XBM picture", (".xbm",), rb"#define \S*_width "),
    FileFormat("an XPM picture", (".xpm",), rb"/\* XPM \*/"),
)
PICTURES = {suffix[1:]: each for each in _PICTURES for suffix in each.suffixes}


class PictureOrder(NamedTuple):
    state: Update
    address: str
    with_children: bool
    file_format: str


class Painter(Protocol):
    def submit(self, key: str, order: PictureOrder, answer: Callable[[bytes | str], None]) -> None:
        """Call `answer` now or later, with the file or a fault. A newer order of that key replaces it."""


painter_of: State[Score, Painter] = State()


def order_picture(
    call: Call,
    node: Node,
    key: str,
    file_format: str,
    take: Callable[[bytes], None],
    *,
    with_children: bool = True,
) -> None:
    """The picture shows the present instant, unless it must wait for notation or images."""
    score, scene = call.score, node.scene
    waits: list[Callable[[Callable[[], None]], None]] = [
        partial(each.kind.once_ready, each) for each in scene.descendants()
    ]
    waits += [
        image.once_read
        for each in scene.descendants()
        for images in each.kind.images.values()
        for image in images(each)
    ]
    awaited = len(waits) + 1

    def answer(picture: bytes | str) -> None:
        if isinstance(picture, bytes):
            take(picture)
        else:
            call.report(f"cannot paint {node.address}: {picture}")

    def count_down() -> None:
        nonlocal awaited
        awaited -= 1
        if not awaited and not node.deleted:
            order = PictureOrder(snapshot(score, scene), node.address, with_children, file_format)
            painter_of(score).submit(key, order, answer)

    for wait in waits:
        wait(count_down)
    count_down()


def _export(call: Call, *, with_children: bool) -> None:
    """A file with no name is named after the object, and a file with no extension is a PDF."""
    files, node = call.score.files, call.node
    name = call.only_name() if call.args else "."
    if files.is_folder(files.locate_new(name, call.folders, call.origin)):
        name = f"{name}/{node.name}"
    name += "" if PurePath(name).suffix else ".pdf"
    file_format = PurePath(name).suffix[1:].lower()
    if file_format not in PICTURES:
        raise BadParameters(f"the formats are {', '.join(PICTURES)}")
    path = call.locate_new(name, PICTURES[file_format])

    def write(picture: bytes) -> None:
        try:
            files.write(path, picture)
        except Refusal as refusal:
            call.report(str(refusal))
        else:
            call.score.events.fire(node, "export", (str(path),))

    order_picture(call, node, str(path), file_format, write, with_children=with_children)


_METHODS: dict[str, Method] = {
    "export": lambda call: _export(call, with_children=call.node is call.node.scene),
    "exportAll": partial(_export, with_children=True),
}

REGISTRATION = Registration(messages=(Messages(Level.NODE, _METHODS, events=("export",)),))
