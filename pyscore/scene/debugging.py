"""The `debug` node of an object, which shows its maps and its name."""

from pyscore.scene.arguments import expect, first_choice, to_int
from pyscore.scene.call import Call
from pyscore.scene.ports import BadParameters

_KEYS = {"map": ("debugMap", 2), "name": ("debugName", 1)}


def use_debug(call: Call) -> None:
    """`call.node` is the object, and `call.args` starts with the method."""
    method, rest = first_choice(call.args, [*_KEYS, "get"]), call.args[1:]
    if method == "get":
        for name, (key, _) in _KEYS.items():
            if name in rest or not rest:
                call.reply(name, *call.node.get(key), address=f"{call.node.address}/debug")
        return
    (key, highest), level = _KEYS[method], to_int(expect(rest, 1)[0])
    if not 0 <= level <= highest:
        raise BadParameters(f"{method} runs from 0 to {highest}")
    call.node.put(key, (level,))
