"""Names, addresses, and the OSC patterns that match them."""

import operator
import os
import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from fnmatch import translate
from functools import lru_cache
from pathlib import Path, PurePath

from pyscore.scene.errors import Refusal
from pyscore.script import Argument, Message, MessageList

_NAME = re.compile(r"[^\W\d][\w-]*")
_WILDCARD = re.compile(r"[*?\[{]")
_ALTERNATIVES = re.compile(r"\{([^{}]*)\}")
_MOST_ALTERNATIVES = 1024
_LONGEST_PATTERN = 2048


def require_name(name: str, container: str) -> None:
    if not _NAME.fullmatch(name):
        rule = "a name has letters, digits, _ and -, and does not start with a digit"
        raise Refusal(f"incorrect OSC address: {container}/{name} ({rule})")


def name_after(path: PurePath, reserved: Container[str]) -> str:
    """A name for the object that shows a file."""
    name = re.sub(r"[^\w-]|^(?=[\d-])", "_", path.stem)
    return f"_{name}" if name in reserved else name


def is_pattern(text: str) -> bool:
    return bool(_WILDCARD.search(text))


@lru_cache(maxsize=512)
def matcher(pattern: str) -> Callable[[str], object]:
    """A test for one level of an address. It knows `*`, `?`, `[a-z]`, `[!a]` or `[^a]`, and `{a,b}`."""
    if len(pattern) > _LONGEST_PATTERN:
        raise Refusal(f"a pattern has at most {_LONGEST_PATTERN} characters")
    plain = [""]
    for index, part in enumerate(_ALTERNATIVES.split(pattern.replace("[^", "[!"))):
        plain = [start + option for start in plain for option in (part.split(",") if index % 2 else [part])]
        if len(plain) > _MOST_ALTERNATIVES:
            raise Refusal(f"a pattern has at most {_MOST_ALTERNATIVES} alternatives")
    # fnmatch builds expressions that do not backtrack, however many stars there are.
    return re.compile("|".join(map(translate, plain))).match


def matches_address(pattern: str, address: str) -> bool:
    patterns, names = pattern.split("/"), address.split("/")
    tests = [matcher(each) for each in patterns]
    return pattern == address or (len(tests) == len(names) and all(map(operator.call, tests, names)))


def readdressed(message: Message, base: str, home: str | None) -> Message:
    """Resolve `./name` against `base`, and move what is addressed to the default scene to `home`."""

    def inner(argument: Argument) -> Argument:
        if not isinstance(argument, MessageList):
            return argument
        return MessageList(tuple(readdressed(each, base, home) for each in argument.messages))

    address = message.address
    if address.startswith("./"):
        address = base + address[1:].removesuffix("/")
    elif home and not message.to and f"{address}/".startswith("/ITL/scene/"):
        address = f"/ITL/{home}{address.removeprefix('/ITL/scene')}"
    # The messages in a nested `eval` are relative to that `eval`'s own receiver.
    args = message.args if message.args[:1] == ("eval",) else tuple(map(inner, message.args))
    return Message(address, args, message.to, message.where)


def messages_to(address: str, each: Iterable[Sequence[Argument]]) -> Iterator[Message]:
    return (Message(address, tuple(args)) for args in each)


def saved_path(written: str, path: Path, folder: Path | None) -> str:
    """A path for a script in `folder`. It is relative, so that the script and its files can move together."""
    if not folder or Path(written).is_absolute() or folder.anchor != path.anchor:
        return str(path) if folder else written
    relative = Path(os.path.relpath(path, folder)).as_posix()
    return written if os.path.normpath(written) == os.path.normpath(relative) else relative
