"""Which of a parent's children are shown, and in what order. It is kept until a child changes that."""

from operator import attrgetter
from typing import NamedTuple

from pyscore.layout.replica import Item
from pyscore.scene import Link, is_in_part


class Order(NamedTuple):
    """From back to front."""

    part: str
    free: list[Item]
    slaves: dict[str, list[tuple[Item, Link]]]  # by the name of their master


def order_in(parent: Item, part: str) -> Order:
    if parent.order is None or parent.order.part != part:
        order = parent.order = Order(part, [], {})
        shown = [
            child
            for child in parent.children.values()
            if child.values["show"][0] and is_in_part(child.values["part"], part)
        ]
        for item in sorted(shown, key=attrgetter("z")):
            if not item.links:
                order.free.append(item)
            for link in item.links:
                order.slaves.setdefault(link.master, []).append((item, link))
    return parent.order
