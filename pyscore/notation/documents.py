"""The bytes of a notation file, plain or zipped, to text."""

import codecs
import io
import re
import unicodedata
import zipfile
import zlib

from pyscore.notation.engraving import NotationError, Remark
from pyscore.notation.xml_trees import parse_xml
from pyscore.script import UnreadableText, decode_text

LARGEST_UNZIPPED = 64 * 2**20
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
_UNZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def read_text(source: str | bytes) -> tuple[str, list[Remark]]:
    """Also returns a warning if the encoding was a guess, or if the file is empty."""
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
    """Recodes from the declared encoding, unless the bytes are valid UTF-8: declarations go stale."""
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
    # Python limits how much it inflates at once only for deflate, the one method that .mxl allows.
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotationError(f"{name} is compressed by another method than deflate")
    with archive.open(name) as member:
        data = member.read(LARGEST_UNZIPPED + 1)
    if len(data) > LARGEST_UNZIPPED:
        raise NotationError(f"{name} expands to more than {LARGEST_UNZIPPED >> 20} MB")
    return data
