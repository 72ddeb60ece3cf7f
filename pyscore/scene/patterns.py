"""Names, and the OSC patterns that match them."""

import operator
import re
from collections.abc import Callable, Container
from fnmatch import translate
from functools import lru_cache
from pathlib import PurePath

from pyscore.scene.ports import Refusal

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
    """For the object that shows a file."""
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
