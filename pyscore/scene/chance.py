"""`$random[LOW,HIGH]` and `$choose[A,B,…]`, drawn from the score's seeded generator."""

import re
from random import Random

from pyscore.scene.arguments import LARGEST_INT
from pyscore.scene.ports import Refusal
from pyscore.script import Atom

LARGEST_SEED = LARGEST_INT  # so that `get seed` fits in OSC
_DRAWING = re.compile(r"\$(random|choose)\[([^\]]*)\]")
_INTEGER = re.compile(r"[+-]?\d{1,9}", re.ASCII)
_FLOAT = re.compile(r"[+-]?(?:\d{1,18}\.?\d*|\.\d+)", re.ASCII)


def is_drawn(text: str) -> bool:
    return bool(_DRAWING.fullmatch(text))


def draw(text: str, chance: Random) -> Atom:
    """Only `random()` is used, since Python promises to keep its sequence and no other method's."""
    found = _DRAWING.fullmatch(text)
    assert found
    items = [_atom(item.strip()) for item in found[2].split(",")]
    match found[1], items:
        case "choose", _ if "" not in items:
            return items[int(chance.random() * len(items))]
        case "choose", _:
            raise Refusal(f"{text} has an empty choice")
        case _, [int(low), int(high)] if low <= high:
            return low + int(chance.random() * (high - low + 1))
        case _, [int() | float() as start, int() | float() as end] if start <= end:
            return start + chance.random() * (end - start)
    raise Refusal(f"{text} needs two numbers, the lower one first")


def _atom(text: str) -> Atom:
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text
