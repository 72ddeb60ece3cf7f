"""Message lists in OSC, which has no nesting: `(`, `,` (or `:`) and `)` travel as separate strings."""

import re
from collections.abc import Sequence

from pyscore.script.message import PATCH_NAME, Argument, Atom, Location, Message, MessageList, split_address

DEEPEST_NESTING = 32
_ADDRESS_START = re.compile(rf"\.?/|[\w.-]+:\d+/|{PATCH_NAME.pattern}:/(?!/)")


def looks_like_address(argument: Argument) -> bool:
    return isinstance(argument, str) and bool(_ADDRESS_START.match(argument))


def flatten(args: Sequence[Argument]) -> list[Atom]:
    atoms: list[Atom] = []
    for argument in args:
        if not isinstance(argument, MessageList):
            atoms.append(argument)
            continue
        atoms.append("(")
        for index, message in enumerate(argument.messages):
            atoms += [","] if index else []
            atoms += [message.full_address, *flatten(message.args)]
        atoms.append(")")
    return atoms


def gather_messages(args: Sequence[Argument], where: Location | None = None) -> list[Message]:
    """The messages in `args`: parsed lists, a flat list, or one message with no brackets.

    Raises ValueError if they are none of these.
    """
    lists = [argument for argument in args if isinstance(argument, MessageList)]
    if len(lists) == len(args):
        return [message for found in lists for message in found.messages]
    remaining = [*reversed(args)]
    if remaining[-1] != "(":
        return [_message(args, where)]
    remaining.pop()
    messages = _read_list(remaining, where, depth=1).messages
    if remaining:
        raise ValueError("something follows the closing ')' of the message list")
    return list(messages)


def _read_list(remaining: list[Argument], where: Location | None, depth: int) -> MessageList:
    if depth > DEEPEST_NESTING:
        raise ValueError(f"message lists nest more than {DEEPEST_NESTING} deep")
    messages: list[Message] = []
    words: list[Argument] = []
    while remaining:
        word = remaining.pop()
        if word == "(":
            words.append(_read_list(remaining, where, depth + 1))
        elif word in (",", ")") or (word == ":" and remaining and looks_like_address(remaining[-1])):
            messages += [_message(words, where)] if words else []
            words = []
            if word == ")":
                return MessageList(tuple(messages))
        else:
            words.append(word)
    raise ValueError("the message list has no closing ')'")


def _message(words: Sequence[Argument], where: Location | None) -> Message:
    if not looks_like_address(words[0]):
        raise ValueError(f"a message starts with an address, not with {words[0]}")
    address, to = split_address(str(words[0]))
    return Message(address, tuple(words[1:]), to, where)
