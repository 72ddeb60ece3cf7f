"""The `debug` node of an object, which shows its maps and its name."""

from collections.abc import Iterator
from pathlib import Path

from pyscore.scene.arguments import expect, first_choice, to_int, within
from pyscore.scene.attribute import Key
from pyscore.scene.call import Call
from pyscore.scene.patterns import messages_to
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.script import Message

_KEYS = {"map": ("debugMap", 2), "name": ("debugName", 1)}


def _use_debug(call: Call) -> None:
    method, rest = first_choice(call.args, [*_KEYS, "get"]), call.args[1:]
    if method == "get":
        for name, (key, _) in _KEYS.items():
            if name in rest or not rest:
                call.reply(name, *call.node.get(key), address=f"{call.node.address}/debug")
        return
    (key, highest), level = _KEYS[method], to_int(expect(rest, 1)[0])
    call.node.put(key, (within(level, 0, highest, f"{method} runs"),))


def _saved(call: Call, _: Path | None) -> Iterator[Message]:
    node = call.node
    levels = ((name, *node.get(key)) for name, (key, _) in _KEYS.items() if key in node.values)
    return messages_to(f"{node.address}/debug", levels)


REGISTRATION = Registration(
    keys=tuple(Key(key, (0,)) for key, _ in _KEYS.values()),
    messages=(Messages(Level.NODE, nodes={"debug": _use_debug}),),
    saved=(Saved("links", _saved),),
)
