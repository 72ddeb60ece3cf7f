"""Numbers and messages as they are spelt in a file. Each reader raises `PieceError`."""

import re
from collections.abc import Iterable
from fractions import Fraction

import webcolors

from pyscore.boxes.model import PieceError
from pyscore.boxes.units import MILLISECOND
from pyscore.script import INTEGER, Atom, Message, flatten, looks_like_address, split_address

_NUMBER = re.compile(r"[+-]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,3})?", re.ASCII)
_RATIO = re.compile(r"[+-]?\d{1,18}/0*[1-9]\d{0,17}", re.ASCII)
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_LARGEST = 1e38


def read_number(text: str) -> float:
    if not _NUMBER.fullmatch(text := text.strip()):
        advice = "; write decimals with a point" if _NUMBER.fullmatch(text.replace(",", ".")) else ""
        raise PieceError(f"'{text}' is not a number{advice}")
    if abs(float(text)) > _LARGEST:
        raise PieceError(f"{text} is out of range")
    return float(text)


def read_milliseconds(text: str) -> int:
    read_number(text)
    return round(Fraction(text) * MILLISECOND)


def read_whole_notes(text: str) -> Fraction:
    if not _RATIO.fullmatch(text.strip()):
        read_number(text)
    return Fraction(text)


def read_port(text: str) -> int:
    if not INTEGER.fullmatch(text.strip()) or not 0 < int(text) < 65536:
        raise PieceError(f"'{text.strip()}' is no port; they run from 1 to 65535")
    return int(text)


def read_colour(text: str) -> str:
    """Checks the colour, and returns it as it was written."""
    hexadecimal(text)
    return text


def hexadecimal(colour: str) -> str:
    try:
        return str(
            webcolors.normalize_hex(colour) if colour.startswith("#") else webcolors.name_to_hex(colour)
        )
    except ValueError:
        raise PieceError(f"'{colour}' is neither an HTML colour name nor #RRGGBB") from None


def read_atoms(text: str) -> tuple[Atom, ...]:
    """Splits words and numbers. A word in double quotes is always text, and writes a quote as two."""
    atoms: list[Atom] = []
    for found in _WORD.finditer(text):
        if (word := found[2]) is None:
            atoms.append(found[1].replace('""', '"'))
        elif word.startswith('"'):
            raise PieceError(f"the string that starts with {word} has no closing quote")
        elif _NUMBER.fullmatch(word):
            atoms.append(int(word) if INTEGER.fullmatch(word) else read_number(word))
        else:
            atoms.append(word)
    return tuple(atoms)


def read_message(text: str) -> Message:
    address, *args = read_atoms(text)
    if not looks_like_address(address):
        raise PieceError(f"a message starts with an address such as /drone/start, and not with '{address}'")
    try:
        path, to = split_address(str(address))
    except ValueError as error:
        raise PieceError(str(error)) from None
    return Message(path, tuple(args), to)


def spell_atoms(atoms: Iterable[Atom]) -> str:
    def spell(atom: Atom) -> str:
        if not isinstance(atom, str) or (re.fullmatch(r'[^\s"]+', atom) and not _NUMBER.fullmatch(atom)):
            return str(atom)
        return '"{}"'.format(atom.replace('"', '""'))

    return " ".join(map(spell, atoms))


def spell_message(message: Message) -> str:
    return spell_atoms([message.full_address, *flatten(message.args)])
