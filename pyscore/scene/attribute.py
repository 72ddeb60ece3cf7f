"""A row of the attribute table, and the common ways to make one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import add
from typing import Any, NamedTuple

from pyscore.scene.arguments import LARGEST_INT, Values, expect, to_choice, to_float, to_floats, to_switch
from pyscore.scene.call import Call, Method
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.script import Message


class Key(NamedTuple):
    """A value that a node stores and displays replicate. A new value has the types of the default."""

    name: str
    default: Values = ()
    record: tuple[type, ...] = ()  # If given, the key holds any number of records of these types.
    is_content: bool = False  # The key returns to its default when the object changes its type.
    is_bulky: bool = False  # Displays get the key once after a long script, and not at every edit.


@dataclass(frozen=True)
class Attribute:
    """One row gives an attribute its default, its check, `get`, `save`, replication and its documentation.

    `read` returns the arguments that `write` needs to restore the value.
    """

    name: str
    signature: str
    doc: str
    read: Callable[[Node], Values]
    write: Method
    relatives: Mapping[str, Method] = field(default_factory=dict)  # Methods such as `dx`.
    is_saved: Callable[[Node], bool] = lambda node: True
    keys: tuple[Key, ...] = ()
    is_saved_last: bool = False  # The value names an object or guards one, so all objects must exist first.


def keyed(key: Key, signature: str, doc: str, write: Method, **more: Any) -> Attribute:
    """A row that reads `key`, and has its own way to write it."""
    return Attribute(key.name, signature, doc, lambda node: node.get(key.name), write, keys=(key,), **more)


def stored(key: Key, signature: str, doc: str, convert: Callable[[Call], Values]) -> Attribute:
    """A row that stores what `convert` makes of the arguments."""
    return keyed(key, signature, doc, lambda call: call.node.put(key.name, convert(call)))


def never(_: Node) -> bool:
    return False


def followed_by(row: Attribute, after: Callable[[Call], None]) -> Attribute:
    """The same row, with something to do whenever it has been set or changed."""

    def extended(method: Method) -> Method:
        def run(call: Call) -> None:
            method(call)
            after(call)

        return run

    relatives = {name: extended(method) for name, method in row.relatives.items()}
    return replace(row, write=extended(row.write), relatives=relatives)


def numbers(
    name: str,
    doc: str,
    *,
    default: float = 0.0,
    count: int = 1,
    key: str = "",
    relative: Callable[[float, float], float] | None = add,
    is_content: bool = False,
) -> Attribute:
    """Floats under `key`. Unless `relative` is None, `d<name>` combines them with their old values."""
    key = key or name

    def write(call: Call) -> None:
        call.node.put(key, to_floats(call.args, count))

    def change(call: Call) -> None:
        assert relative
        pairs = zip(call.node.get(key), to_floats(call.args, count), strict=True)
        call.node.put(key, tuple(to_float(relative(float(old), step)) for old, step in pairs))

    def change_one(call: Call) -> None:
        assert relative
        node = call.node
        node.put(key, (to_float(relative(float(node.get(key)[0]), to_floats(call.args, 1)[0])),))

    relatives = {f"d{name}": change_one if count == 1 else change} if relative else {}
    keys = (Key(key, (float(default),) * count, is_content=is_content),)
    return Attribute(
        name, " ".join("f" * count), doc, lambda node: node.get(key), write, relatives, keys=keys
    )


def switch(name: str, doc: str, *, default: int = 0) -> Attribute:
    return stored(Key(name, (default,)), "0/1", doc, lambda call: (to_switch(call.args),))


def positive_integer(name: str, doc: str, *, default: int = 1) -> Attribute:
    def convert(call: Call) -> Values:
        value = int(to_floats(call.args, 1)[0])
        if not 0 < value <= LARGEST_INT:
            raise BadParameters(f"{name} must be above 0")
        return (value,)

    return stored(Key(name, (default,)), "i", doc, convert)


def word(name: str, doc: str, *, default: str = "") -> Attribute:
    return stored(Key(name, (default,)), "s", doc, lambda call: (call.only_name(),))


def choice(name: str, choices: Sequence[str], doc: str, *, default: str = "", count: int = 1) -> Attribute:
    """The default is the first choice, unless it is given."""

    def convert(call: Call) -> Values:
        return tuple(to_choice(argument, choices) for argument in expect(call.args, count))

    key = Key(name, (default or choices[0],) * count)
    return stored(key, " ".join("s" * count), f"{doc}: {', '.join(choices)}", convert)


def saved_attributes(node: Node, *, last: bool = False) -> Iterator[Message]:
    for row in node.kind.attributes.values():
        if row.is_saved_last == last and row.is_saved(node):
            yield Message(node.address, (row.name, *row.read(node)))
