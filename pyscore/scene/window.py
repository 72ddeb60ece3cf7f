"""The scene, which is a window."""

from pyscore.scene.arguments import expect
from pyscore.scene.attribute import Key, numbers, switch
from pyscore.scene.call import Call
from pyscore.scene.geometry import extent_of
from pyscore.scene.kind import Content, Kind
from pyscore.scene.registry import Registration


def _bring_to_front(call: Call) -> None:
    expect(call.args, 0)
    call.node.put("foreground", (int(call.node.number("foreground")) % 1_000_000 + 1,))


_SCENE = Kind(
    "scene",
    "",
    "A [window](scenes.md#windows). Its `width` and `height` of 1 are half the screen's shorter side",
    lambda _: Content({}),
    lambda _: (),
    own_attributes=(
        numbers("width", "Width", relative=None),
        numbers("height", "Height", relative=None),
        switch("fullscreen", "Whether its windows fill the screen"),
        switch("frameless", "Whether its windows have no title bar or border"),
        switch("absolutexy", "Whether `x` and `y` are pixels from the screen's top left corner"),
        switch("windowOpacity", "At 0, its `alpha` is that of the whole window", default=1),
        switch("opengl", "Is only kept"),
    ),
    own_methods={"foreground": _bring_to_front},
    own_readings={
        "swidth": lambda node: [extent_of(node)[:1]],
        "sheight": lambda node: [extent_of(node)[1:]],
    },
    own_defaults={"width": (1.0,), "height": (1.0,), "color": (255, 255, 255, 255)},
)


# `foreground` counts how often the window has been called to the front.
REGISTRATION = Registration(kinds=(_SCENE,), keys=(Key("foreground", (0,)), Key("pointer", ("show",))))
