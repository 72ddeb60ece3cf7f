"""The messages that write a piece. Each is one edit, which keeps every relation or changes nothing."""

from collections.abc import Callable
from dataclasses import replace

from pyscore.boxes import editing, moving
from pyscore.boxes.constraints import Gap, Relation, relation_type
from pyscore.boxes.files.values import read_message
from pyscore.boxes.model import (
    END,
    START,
    STRATEGIES,
    TOP,
    Application,
    Box,
    Cue,
    Interaction,
    Lead,
    PieceError,
    Tone,
)
from pyscore.boxes.piece import Piece
from pyscore.features.graphics.colours import to_rgba
from pyscore.features.timelines.edits import editing_method
from pyscore.features.timelines.storage import load_skin
from pyscore.features.timelines.timeline import timeline_of, to_nanoseconds
from pyscore.features.timelines.transport import to_point
from pyscore.scene.arguments import (
    expect,
    expect_any,
    to_choice,
    to_float,
    to_floats,
    to_int,
    to_name,
    to_text,
    to_time,
    within,
)
from pyscore.scene.call import Call, Method, messages_in
from pyscore.scene.errors import BadParameters
from pyscore.scene.keyboard import warn_of_unknown_key
from pyscore.script import HOST, Argument, Destination, to_patch

_POINT_OPTIONS = ("control", "key", "strategy", "until", "maximum", "hurry")


def _box(call: Call, piece: Piece) -> None:
    """A box that exists already is moved, so that a script can be loaded twice."""
    name, first, length, *inside = expect_any(call.args, (3, 4), "ID START DURATION [STRUCTURE] is expected")
    box = Box(to_text(name), to_text(inside[0]) if inside else TOP)
    start, duration = to_nanoseconds(first), to_nanoseconds(length)
    if box.id not in piece.boxes:
        editing.add_box(piece, box, start, duration)
    elif piece.boxes[box.id].parent != box.parent:
        raise PieceError(f"{box.id} is in another structure; remove it first")
    elif duration < piece.duration(box.id):
        moving.resize(piece, box.id, duration)
        moving.move(piece, box.id, start)
    else:
        moving.move(piece, box.id, start)
        moving.resize(piece, box.id, duration)


def _move(call: Call, piece: Piece) -> None:
    name, start = expect(call.args, 2)
    moving.move(piece, to_text(name), to_nanoseconds(start))


def _resize(call: Call, piece: Piece) -> None:
    name, duration, *edge = expect_any(call.args, (2, 3), "ID DURATION [start] is expected")
    moved = START if edge and to_choice(edge[0], ("start", "end")) == "start" else END
    moving.resize(piece, to_text(name), to_nanoseconds(duration), moved)


def _remove(call: Call, piece: Piece) -> None:
    editing.remove_box(piece, to_text(expect(call.args, 1)[0]))


def _relate(call: Call, piece: Piece) -> None:
    first, name, second = map(to_text, expect(call.args, 3))
    editing.relate(piece, Relation(first, relation_type(name), second))


def _unrelate(call: Call, piece: Piece) -> None:
    first, second = map(to_text, expect(call.args, 2))
    if not editing.unrelate(piece, first, second):
        raise PieceError(f"there is no relation between {first} and {second}")


def _gap(call: Call, piece: Piece) -> None:
    first, second, least, *most = expect_any(call.args, (3, 4), "POINT POINT MINIMUM [MAXIMUM] is expected")
    maximum = to_nanoseconds(most[0]) if most else None
    gap = Gap(to_point(call, first), to_point(call, second), to_nanoseconds(least), maximum)
    editing.unrelate(piece, gap.first, gap.second)
    editing.relate(piece, gap)


def _ungap(call: Call, piece: Piece) -> None:
    first, second = (to_point(call, each) for each in expect(call.args, 2))
    if not editing.unrelate(piece, first, second):
        raise PieceError(f"there is no gap between {first} and {second}")


def _on(call: Call, piece: Piece) -> None:
    if not call.args:
        raise BadParameters("a point is expected, and then its messages")
    messages = messages_in(call, call.args[1:])
    cues = (
        Cue(each, "" if each.address.startswith(("/ITL", "./")) and not each.to else None)
        for each in messages
    )
    editing.set_cues(piece, to_point(call, call.args[0]), tuple(cues))


def _point(call: Call, piece: Piece) -> None:
    if not len(call.args) % 2:
        raise BadParameters("a point is expected, and then pairs of a name and a value")
    given = {
        to_choice(name, _POINT_OPTIONS): value
        for name, value in zip(call.args[1::2], call.args[2::2], strict=True)
    }
    strategy = to_choice(given.get("strategy", "rubato" if "until" in given else "fermata"), STRATEGIES)
    control = to_name(given.get("control", "")).strip()
    interaction = Interaction(
        read_message(control) if control else None,
        to_text(given.get("key", "")),
        next(each for each in STRATEGIES if each == strategy),
        to_point(call, given["until"]) if "until" in given else None,
        to_nanoseconds(given["maximum"]) if "maximum" in given else None,
        bool(to_float(given.get("hurry", 0))),
    )
    editing.interact(piece, to_point(call, call.args[0]), interaction)
    warn_of_unknown_key(call, interaction.key)


def _unpoint(call: Call, piece: Piece) -> None:
    editing.interact(piece, to_point(call, expect(call.args, 1)[0]), None)


def _application(call: Call, piece: Piece) -> None:
    if patch := to_patch(str(call.args[1])) if len(call.args) > 1 else None:
        name, _, *label = expect_any(call.args, (2, 3), "ID PATCH: [NAME] is expected")
        address = patch
    else:
        name, host, port, *label = expect_any(call.args, (3, 4), "ID HOST PORT [NAME] is expected")
        address = Destination(to_name(host), _port_number(port, 1))
    if not HOST.fullmatch(address.host) or name == "":
        raise BadParameters("an application has an id, and a host such as localhost or 127.0.0.1")
    added = Application(to_text(name), "".join(map(to_text, label)), address)
    piece.put_heading(replace(piece.heading, applications={**piece.heading.applications, added.id: added}))


def _port(call: Call, piece: Piece) -> None:
    piece.put_heading(replace(piece.heading, port=_port_number(expect(call.args, 1)[0], 0) or None))


def _title(call: Call, piece: Piece) -> None:
    given = expect_any(call.args, (1, 2, 3), "TITLE [COMPOSER [DATE]] is expected")
    title, composer, date = (*map(to_text, given), "", "")[:3]
    piece.put_heading(replace(piece.heading, title=title, composer=composer, date=date))


def _port_number(argument: Argument, lowest: int) -> int:
    return within(to_int(argument), lowest, 65535, "a port runs")


def _change_property(call: Call, piece: Piece) -> None:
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
        call.node.resend("skins")
    return replace(box, image=name)


def _row(call: Call, box: Box) -> Box:
    posy, height = to_floats(call.args, 2) if call.args else (None, None)
    return replace(box, posy=posy, height=height)


def _sound(call: Call, box: Box) -> Box:
    expect_any(call.args, (0, 1, 2, 3), "a sound is expected, and then a pitch and a velocity if wanted")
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


COMPOSING_METHODS: dict[str, Method] = {
    name: editing_method(edit)
    for name, edit in {
        "box": _box,
        "move": _move,
        "resize": _resize,
        "remove": _remove,
        "with": _change_property,
        "on": _on,
        "relate": _relate,
        "unrelate": _unrelate,
        "gap": _gap,
        "ungap": _ungap,
        "point": _point,
        "unpoint": _unpoint,
        "application": _application,
        "port": _port,
        "title": _title,
    }.items()
}
