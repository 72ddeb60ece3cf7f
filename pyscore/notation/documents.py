"""The bytes of a notation file to text, and XML text to a tree, with nothing fetched or blown up."""

import codecs
import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable
from html.entities import name2codepoint
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pyscore.notation.engraving import NotationError, Remark
from pyscore.script import UnreadableText, decode_text

LARGEST_UNZIPPED = 64 * 2**20
_DEEPEST = 100
_LONGEST_ENTITY = 200
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
_UNZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def read_text(source: str | bytes) -> tuple[str, list[Remark]]:
    """With a warning if the encoding was a guess, or the file is empty."""
    text, warnings = _decoded(source)
    if isinstance(source, bytes) and not text.strip():
        warnings.append(Remark("the file is empty"))
    # Verovio would give an accent that is written apart from its letter a width of its own.
    return unicodedata.normalize("NFC", text), warnings


def _decoded(source: str | bytes) -> tuple[str, list[Remark]]:
    if isinstance(source, str):
        text = source.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        return text.encode(errors="replace").decode(), []
    if source.startswith(b"PK\3\4"):
        source = _unzipped(source)
    try:
        decoded = decode_text(_declared_as_utf8(source))
    except UnreadableText as error:
        raise NotationError(str(error)) from None
    return decoded.text, [Remark(decoded.warning, decoded.line)] if decoded.warning else []


def _declared_as_utf8(data: bytes) -> bytes:
    """Bytes that are good UTF-8 are that, whatever they declare: editors save so and leave the line."""
    declared = _DECLARED_ENCODING.match(data)
    if not declared or data.decode(errors="replace").encode() == data:
        return data
    try:
        name = codecs.lookup(declared[1].decode()).name
        return data if name.startswith("utf") else data.decode(name).encode()
    except (LookupError, ValueError):
        return data


def _unzipped(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _member(archive, _score_name(archive))
    except _UNZIP_FAULTS as error:
        raise NotationError(f"this zip archive cannot be read: {error}") from None


def _score_name(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    candidates = []
    if "META-INF/container.xml" in names:
        container = _member(archive, "META-INF/container.xml").decode("utf-8-sig", "replace")
        candidates = [root.get("full-path", "") for root in parse_xml(container).iter("rootfile")]
    candidates += [
        name
        for name in names
        if name.lower().endswith((".xml", ".musicxml", ".mei"))
        and not name.startswith(("META-INF", "__MACOSX"))
    ]
    for name in candidates:
        if name in names:
            return name
    raise NotationError("this zip archive holds no score")


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    # Python bounds what it inflates at a time only for deflate, which is all that .mxl allows.
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotationError(f"{name} is compressed by another method than deflate")
    with archive.open(name) as member:
        data = member.read(LARGEST_UNZIPPED + 1)
    if len(data) > LARGEST_UNZIPPED:
        raise NotationError(f"{name} expands to more than {LARGEST_UNZIPPED >> 20} MB")
    return data


class Verbatim:
    """Asks `parse_xml` to keep prefixes and comments, at any depth, and gets the place of each element."""

    def __init__(self) -> None:
        self.places: dict[Element, tuple[int, int]] = {}
        self.outer_comments: list[str] = []


def parse_xml(
    text: str,
    check: Callable[[str, dict[str, str]], str | None] | None = None,
    verbatim: Verbatim | None = None,
) -> Element:
    """Tags lose their prefixes, and attributes keep theirs, as in `xml:id`.

    `check` is given each tag with its attributes, and may give a cause to refuse it.
    """
    parser = expat.ParserCreate()
    builder = TreeBuilder(insert_comments=True)
    # Blank lines before the declaration are common in text sent as a message.
    body = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(body))
    depth = 0

    def place() -> tuple[int, int]:
        return parser.CurrentLineNumber + skipped_lines, parser.CurrentColumnNumber + 1

    def fault(cause: str) -> NotationError:
        return NotationError(cause, *place())

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if verbatim:
            verbatim.places[builder.start(tag, attributes)] = place()
            return
        if depth > _DEEPEST:
            raise fault(f"elements are nested more than {_DEEPEST} deep")
        tag = tag.rpartition(":")[2]
        if check and (cause := check(tag, attributes)):
            raise fault(cause)
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag if verbatim else tag.rpartition(":")[2])

    def comment(words: str) -> None:
        if verbatim:
            (builder.comment if depth else verbatim.outer_comments.append)(words)

    def declare(name: str, _is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or "&" in value or "<" in value or len(value) > _LONGEST_ENTITY:
            raise fault(f"the entity {name} is refused: an entity may only be a short plain text")

    def undeclared(name: str, _is_parameter: bool) -> None:
        # MusicXML's DTD, which is not fetched, declares the accented letters that HTML has.
        builder.data(chr(name2codepoint.get(name, 0xFFFD)))

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.CommentHandler = comment
    parser.EntityDeclHandler = declare
    parser.SkippedEntityHandler = undeclared
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise fault(f"malformed XML: {expat.ErrorString(error.code)}") from None
    return builder.close()
