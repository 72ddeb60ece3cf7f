"""Decoding a text file, with the same errors and warnings for scripts, texts and logs."""

from collections.abc import Callable

from pyscore.scene.ports import Problem, Refusal
from pyscore.script import Location, UnreadableText, decode_text


def text_of(data: bytes, name: str, warn: Callable[[Problem], None]) -> str:
    """`name` is what messages call the file. Raises `Refusal`."""
    try:
        decoded = decode_text(data)
    except UnreadableText as error:
        raise Refusal(f"cannot read {name}: {error}") from None
    if decoded.warning:
        warn(Problem(decoded.warning, Location(name, decoded.line, 1), is_warning=True))
    return decoded.text
