"""A row of the attribute table, and the common ways to make one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import add

from pyscore.scene.arguments import (
    LARGEST_INT,
    Values,
    expect,
    to_choice,
    to_float,
    to_floats,
    to_name,
    to_switch,
)
from pyscore.scene.call import Call, Method
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters


@dataclass(frozen=True)
class Attribute:
    """`read` gives the arguments that `write` would need to restore the value."""

    name: str
    signature: str
    doc: str
    read: Callable[[Node], Values]
    write: Method
    relatives: Mapping[str, Method] = field(default_factory=dict)
    is_saved: Callable[[Node], bool] = lambda node: True  # not if it only shows what other rows hold


def stored(name: str, signature: str, doc: str, convert: Callable[[Call], Values]) -> Attribute:
    return Attribute(
        name, signature, doc, lambda node: node.get(name), lambda call: call.node.put(name, convert(call))
    )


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
    count: int = 1,
    key: str = "",
    relative: Callable[[float, float], float] | None = add,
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
    return Attribute(name, " ".join("f" * count), doc, lambda node: node.get(key), write, relatives)


def switch(name: str, doc: str) -> Attribute:
    return stored(name, "0/1", doc, lambda call: (to_switch(call.args),))


def positive_integer(name: str, doc: str) -> Attribute:
    def convert(call: Call) -> Values:
        value = int(to_floats(call.args, 1)[0])
        if not 0 < value <= LARGEST_INT:
            raise BadParameters(f"{name} must be above 0")
        return (value,)

    return stored(name, "i", doc, convert)


def word(name: str, doc: str) -> Attribute:
    return stored(name, "s", doc, lambda call: (to_name(expect(call.args, 1)[0]),))


def choice(name: str, choices: Sequence[str], doc: str, *, count: int = 1) -> Attribute:
    def convert(call: Call) -> Values:
        return tuple(to_choice(argument, choices) for argument in expect(call.args, count))

    return stored(name, " ".join("s" * count), f"{doc}: {', '.join(choices)}", convert)
