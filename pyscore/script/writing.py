"""Messages as the text of a script, which reads back as exactly those messages."""

import re
from collections.abc import Sequence

from pyscore.script.lists import flatten
from pyscore.script.message import Argument, Message, MessageList
from pyscore.script.parser import ADDRESS

_BARE = re.compile(r"(?!expr$)[A-Za-z]\w*\+?", re.ASCII)
# Decoding a file loses these characters, and a backslash before the closing quote would escape the quote.
_UNWRITABLE = re.compile(r"([\x00\r\ud800-\udfff]|\\(?=\\*(?:[\x00\r\ud800-\udfff]|\Z)))")


def write_message(message: Message, indent: str = "") -> str:
    """The message as script text, without a semicolon."""
    return " ".join([message.full_address, *_spell_all(message.args, indent)])


def _spell_all(args: Sequence[Argument], indent: str) -> list[str]:
    return [_spell(argument, indent) for argument in args]


def _spell(argument: Argument, indent: str) -> str:
    if isinstance(argument, MessageList):
        return _spell_list(argument, indent)
    if not isinstance(argument, str):
        return repr(argument)
    if _BARE.fullmatch(argument):
        return argument
    pieces = [
        f"@char({ord(piece)})" if index % 2 else '"' + piece.replace('"', '\\"') + '"'
        for index, piece in enumerate(_UNWRITABLE.split(argument))
        if piece
    ]
    return " + ".join(pieces) or '""'


def can_be_listed(message: Message) -> bool:
    """Whether a script can write the address bare. OSC allows addresses that a script must quote."""
    return bool(ADDRESS.fullmatch(message.full_address)) and message.full_address.isprintable()


def _spell_list(found: MessageList, indent: str) -> str:
    if not found.messages or not all(map(can_be_listed, found.messages)):
        match found.messages:
            case [only]:
                return " ".join(_spell_all([only.full_address, *only.args], indent))
        return " ".join(_spell_all(flatten([found]), indent))
    inner = f"{indent}    "
    lines = [write_message(message, inner) for message in found.messages]
    return f"({lines[0]})" if len(lines) == 1 else f"(\n{inner}" + f",\n{inner}".join(lines) + ")"
