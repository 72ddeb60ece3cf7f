"""Reading a text file, with the same errors and warnings for scripts, texts and logs."""

from collections.abc import Callable
from pathlib import Path

from pyscore.scene.ports import Files, Problem, Refusal
from pyscore.script import Location, UnreadableText, decode_text


def read_text(files: Files, path: Path, name: str, warn: Callable[[Problem], None]) -> str:
    """`name` is what messages call the file. Raises `Refusal`."""
    try:
        decoded = decode_text(files.read(path))
    except UnreadableText as error:
        raise Refusal(f"cannot read {name}: {error}") from None
    if decoded.warning:
        warn(Problem(decoded.warning, Location(name, decoded.line, 1), is_warning=True))
    return decoded.text
