"""The attributes that every object has. This table drives setting, `get` and the reference."""

from dataclasses import replace
from operator import mul

from pyscore.scene.arguments import Values, to_float, to_floats, to_name
from pyscore.scene.attribute import Attribute, choice, never, numbers, stored, switch
from pyscore.scene.call import Call
from pyscore.scene.colour_attributes import COLOUR_ATTRIBUTES, OPACITY, PEN_COLOUR_ATTRIBUTES
from pyscore.scene.effects import EFFECT
from pyscore.scene.lengths import length
from pyscore.scene.parts import PART
from pyscore.scene.time_attributes import TIME_ATTRIBUTES

PEN_STYLES = ("solid", "dash", "dot", "dashDot", "dashDotDot")
BRUSH_STYLES = (
    *("solid", "none", "hor", "ver", "cross", "bdiag", "fdiag", "diagCross"),
    *(f"dense{level}" for level in range(1, 8)),
)


def _move_down(call: Call) -> None:
    key = "syncOffset" if call.node.get("sync") else "y"
    call.node.put(key, (to_float(call.node.number(key) + to_floats(call.args, 1)[0]),))


def _classes(call: Call) -> Values:
    return tuple(map(to_name, call.args))


COMMON_ATTRIBUTES: dict[str, tuple[Attribute, ...]] = {
    "Position": (
        length(numbers("x", "To the right of the centre. -1 to 1 spans the parent's shorter side")),
        length(
            replace(
                numbers("y", "Below the centre. On a synced object, `dy` offsets in master half-heights"),
                relatives={"dy": _move_down},
            )
        ),
        numbers("z", "Higher is in front; on a tie, the later object is"),
        numbers("xorigin", "The point that stands at x and is the pivot: -1 is the left edge, 1 the right"),
        numbers("yorigin", "The same for y: -1 is the top edge"),
        switch("show", "Whether it is drawn, with its children and slaves"),
        PART,
        switch("lock", "Whether it resists `del` and the scene's `reset`"),
        stored("class", "s+?", "Names for a web page's styles. Here they are only kept", _classes),
    ),
    "Transform": (
        numbers("scale", "Size factor. `dscale` multiplies", relative=mul),
        numbers("angle", "Degrees clockwise", key="rotatez"),
        numbers("rotatex", "Degrees about the horizontal axis"),
        numbers("rotatey", "Degrees about the vertical axis"),
        replace(numbers("rotatez", "The same as `angle`"), is_saved=never),
        numbers("shear", "Horizontal and vertical shear", count=2),
    ),
    "Colour": (*COLOUR_ATTRIBUTES, OPACITY),
    "Pen and brush": (
        numbers("penWidth", "Width of the outline in pixels, at 400 a unit", relative=None),
        *PEN_COLOUR_ATTRIBUTES,
        choice("penStyle", PEN_STYLES, "Outline"),
        choice("brushStyle", BRUSH_STYLES, "Filling"),
        EFFECT,
    ),
    "Time": TIME_ATTRIBUTES,
}
