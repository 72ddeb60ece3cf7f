"""The attributes that have a notation object engraved again: its page, staff size, breaks and selection."""

from collections.abc import Callable
from typing import get_args

from pyscore.notation import Breaks
from pyscore.scene.arguments import Args, Values, expect, to_choice, to_floats, to_int
from pyscore.scene.attribute import Attribute
from pyscore.scene.call import Call
from pyscore.scene.engraving_jobs import order_engraving
from pyscore.scene.ports import BadParameters

_PAGE_SIDES = (5, 1000)  # cm
_STAFF_SIZES = (2, 50)  # mm


def _page_format(args: Args) -> Values:
    sides = to_floats(args, 2)
    if not all(_PAGE_SIDES[0] <= side <= _PAGE_SIDES[1] for side in sides):
        raise BadParameters("the sides of a page run from {} to {} cm".format(*_PAGE_SIDES))
    return sides


def _staff_size(args: Args) -> Values:
    (size,) = to_floats(args, 1)
    if size and not _STAFF_SIZES[0] <= size <= _STAFF_SIZES[1]:
        raise BadParameters("a staff is from {} to {} mm high, or 0 to suit the music".format(*_STAFF_SIZES))
    return (size,)


def _breaks(args: Args) -> Values:
    return (to_choice(expect(args, 1)[0], get_args(Breaks)),)


def _number(args: Args) -> Values:
    if (number := to_int(expect(args, 1)[0])) < 0:
        raise BadParameters("movements and tunes are numbered from 1")
    return (number,)


_SETTINGS: dict[str, tuple[str, Callable[[Args], Values], str]] = {
    "pageFormat": (
        "f f",
        _page_format,
        "Width and height in cm, unless the music has its own. Lines and pages break to suit",
    ),
    "staffSize": ("f", _staff_size, "The height of a staff in mm. With 0, the engraver chooses"),
    "breaks": (
        "s",
        _breaks,
        "What becomes of [written line and page breaks](notation.md#pages): auto, keep, drop",
    ),
    "movement": ("i", _number, "The movement to show and play, from 1. With 0, all movements"),
    "tune": ("i", _number, "The tune of an ABC book, by its `X:` number. With 0, the first tune"),
}


def read_settings(args: Args) -> dict[str, Values]:
    """Settings may follow the path in a `set`, so that a long piece is engraved only once."""
    settings = {}
    while args:
        name = to_choice(args[0], tuple(_SETTINGS))
        signature, convert, _ = _SETTINGS[name]
        end = 1 + len(signature.split())
        settings[name], args = convert(args[1:end]), args[end:]
    return settings


def _attribute(name: str, signature: str, convert: Callable[[Args], Values], doc: str) -> Attribute:
    def write(call: Call) -> None:
        if (values := convert(call.args)) != call.node.get(name):
            call.node.put(name, values)
            order_engraving(call)

    return Attribute(name, signature, doc, lambda node: node.get(name), write)


ENGRAVING_ATTRIBUTES = tuple(_attribute(name, *row) for name, row in _SETTINGS.items())
