"""A stretch of a voice, with the clef, key and other states that hold where it starts."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction

from pyscore.notation.gmn.parser import Item, WrittenTag
from pyscore.notation.gmn.tags import KINDS
from pyscore.notation.gmn.voices import TIMELESS, Event, length_of, with_notes

_LASTING = (
    "clef",
    "key",
    "meter",
    "instrument",
    "staff",
    "staffFormat",
    "pageFormat",
    "title",
    "composer",
    "auto",
)

Measure = Callable[[Event], Fraction]


def state_of(item: Item) -> str | None:
    """The name of the state that the tag sets, such as a clef. None if the item sets no state."""
    kind = KINDS.get(item.name) if isinstance(item, WrittenTag) and item.range is None else None
    return kind.name if kind and (kind.reach == "state" or kind.name in _LASTING) else None


def stretch_of(
    voice: list[Item], start: Fraction, end: Fraction | None, measure: Measure = length_of
) -> list[Item]:
    """`measure` gives an event's length. An event that crosses `start` or `end` is shortened."""
    position, states = Fraction(0), dict[str, Item]()

    def kept(items: list[Item]) -> list[Item]:
        nonlocal position
        found: list[Item] = []
        for item in items:
            if end is not None and position >= end and not _is_end(item):
                continue
            if not isinstance(item, WrittenTag):
                first, position = position, position + measure(item)
                inside = (position if end is None else min(position, end)) - max(first, start)
                if first >= start and inside == position - first:
                    found.append(item)
                elif inside > 0:
                    found += _shortened(item, inside)
            elif item.range and item.name not in TIMELESS:
                found += [item._replace(range=inner)] if (inner := kept(item.range)) else []
            elif start and position <= start and (state := state_of(item)):
                states.pop(state, None)
                states[state] = item
            elif position > start or (position == start and not (start and _closes(item))):
                found.append(item)
        return found

    items = kept(voice)
    return [*states.values(), *_without_loose_ends(items)]


def _shortened(event: Event, length: Fraction) -> list[Item]:
    return with_notes([event], lambda note: note._replace(duration=length, dots=0))


def _is_end(item: Item) -> bool:
    return isinstance(item, WrittenTag) and item.name.endswith("End")


def _closes(tag: WrittenTag) -> bool:
    return tag.name.lower().endswith(("bar", "end"))


def _without_loose_ends(items: list[Item]) -> list[Item]:
    """Drops each End tag whose Begin was cut away, since the End would cause a warning."""
    begun: Counter[tuple[str, int | None]] = Counter()

    def kept(items: list[Item]) -> list[Item]:
        found: list[Item] = []
        for item in items:
            if isinstance(item, WrittenTag):
                span = item.name.removesuffix("Begin").removesuffix("End"), item.id
                if _is_end(item) and begun[span] <= 0:
                    continue
                begun[span] += item.name.endswith("Begin") - _is_end(item)
                item = item._replace(range=kept(item.range)) if item.range else item
            found.append(item)
        return found

    return kept(items)
