"""`with ID PROPERTY VALUE…`. With no value, a property is taken away."""

from collections.abc import Callable
from dataclasses import replace

from pyscore.boxes import editing
from pyscore.boxes.model import Box, Lead, Tone
from pyscore.boxes.piece import Piece
from pyscore.scene.arguments import expect, to_choice, to_float, to_floats, to_name, to_text, to_time
from pyscore.scene.call import Call
from pyscore.scene.colours import to_rgba
from pyscore.scene.ports import BadParameters
from pyscore.scene.timelines.storage import load_skin
from pyscore.scene.timelines.timeline import timeline_of


def change_property(call: Call, piece: Piece) -> None:
    if len(call.args) < 2:
        raise BadParameters(f"a box is expected, and then one of {', '.join(_PROPERTIES)}")
    change = _PROPERTIES[to_choice(call.args[1], list(_PROPERTIES))]
    editing.change_box(piece, change(replace(call, args=call.args[2:]), piece.box(to_text(call.args[0]))))


def _word(call: Call) -> str:
    return to_text(expect(call.args, 1)[0]) if call.args else ""


def _colour(call: Call, box: Box) -> Box:
    return replace(box, color=f"#{bytes(to_rgba(call.args)[:3]).hex()}" if call.args else "")


def _image(call: Call, box: Box) -> Box:
    if name := _word(call):
        timeline_of(call.node).skins[name] = load_skin(call, name)
        call.node.changes.note(call.node, "skins")
    return replace(box, image=name)


def _row(call: Call, box: Box) -> Box:
    posy, height = to_floats(call.args, 2) if call.args else (None, None)
    return replace(box, posy=posy, height=height)


def _sound(call: Call, box: Box) -> Box:
    if len(call.args) > 3:
        raise BadParameters("a sound is expected, and then a pitch and a velocity if wanted")
    tone = Tone(to_name(call.args[0]), *map(to_float, call.args[1:])).checked() if call.args else None
    return replace(box, tone=tone)


def _cursor(call: Call, box: Box) -> Box:
    if not call.args:
        return replace(box, lead=None)
    name, first, last = expect(call.args, 3)
    return replace(box, lead=Lead(to_name(name), to_time([first]), to_time([last])))


_PROPERTIES: dict[str, Callable[[Call, Box], Box]] = {
    "name": lambda call, box: replace(box, name=_word(call)),
    "application": lambda call, box: replace(box, application=_word(call)),
    "sound": _sound,
    "cursor": _cursor,
    "color": _colour,
    "image": _image,
    "row": _row,
}
