"""The attribute `effect`."""

from pyscore.scene.arguments import Values, first_choice, to_choice, to_float
from pyscore.scene.attribute import Key, stored
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.registry import Registration

# The defaults of the values that follow each name.
EFFECTS: dict[str, Values] = {
    "none": (),
    "blur": (8, "performance"),
    "colorize": (0.5, 255, 255, 255),
    "shadow": (10, 10, 63, 63, 63, 180, 1),
}
_HINTS = ("performance", "quality", "animation")
_COUNTS = {"none": (0,), "blur": (0, 1, 2), "colorize": (0, 1, 4), "shadow": (0, 2, 6, 7)}


def _read(call: Call) -> Values:
    name, given = first_choice(call.args, list(EFFECTS)), call.args[1:]
    if len(given) not in _COUNTS[name]:
        raise BadParameters(f"{name} takes {' or '.join(map(str, _COUNTS[name]))} values, not {len(given)}")
    values = [
        to_choice(argument, _HINTS) if isinstance(default, str) else type(default)(to_float(argument))
        for argument, default in zip(given, EFFECTS[name], strict=False)
    ]
    return (name, *values, *EFFECTS[name][len(given) :])


_EFFECT = stored(
    Key("effect", ("none",), is_content=True),
    "s …",
    "`none`; `blur radius? hint?`; `colorize strength? (r g b)?`; or `shadow (dx dy)? (r g b a)? blur?`",
    _read,
)


REGISTRATION = Registration(attributes={"Pen and brush": (_EFFECT,)})
