"""Making, replacing and removing nodes: `set`, `new`, `del` and `reset`."""

from dataclasses import replace
from fractions import Fraction

from pyscore.scene import sync, unsupported
from pyscore.scene.arguments import expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.connections import drop_connections_to
from pyscore.scene.defaults import WINDOW_SHARES
from pyscore.scene.kinds import KINDS, SCENE, Kind
from pyscore.scene.kinds.by_extension import type_for
from pyscore.scene.kinds.grid import GRID
from pyscore.scene.kinds.kind import Content
from pyscore.scene.lengths import forget_share
from pyscore.scene.node import Node
from pyscore.scene.patterns import require_name
from pyscore.scene.ports import BadParameters, Refusal
from pyscore.scene.signal_messages import remove_signals
from pyscore.scene.watch_table import Event
from pyscore.scene.watching import watches_changed
from pyscore.script import suggestion

DEEPEST_TREE = 64
MOST_OBJECTS = 150_000
_SIZE_SHARES = (WINDOW_SHARES["width"], WINDOW_SHARES["height"])
_CONTENT_KEYS = (
    *("width", "height", "start", "range", "points", "text", "image", "sheets", "effect", "animate"),
    *_SIZE_SHARES,
)
_GRID_KEYS = ("columns", "rows")  # which mean pages to notation
_KEPT_BY_RESET = ("rotatez", "lock", "fullscreen", "frameless", "pointer", "foreground")


def create_object(call: Call, name: str) -> None:
    """`set` on an address that does not exist yet. `call.node` is the parent."""
    kind, content = _read_set(call)
    if name in call.node.children:
        raise Refusal(f"{call.node.address}/{name} was made by an event while this was read")
    node = _add_child(call, name, kind)
    if not call.score.settings.default_show:
        node.put("show", (0,))
    _fill(replace(call, node=node), content, former=None)
    call.score.events.fire_about(node.scene, Event("newElement"), node)
    call.score.events.note_change(node.scene)


def create_scene(call: Call, name: str) -> None:
    expect(call.args, 0)
    scene = _add_child(call, name, SCENE)
    if call.score.root.values.get("pointer"):
        scene.put("pointer", call.score.root.get("pointer"))


def set_content(call: Call) -> None:
    kind, content = _read_set(replace(call, node=call.container))
    call.require_node()
    node, former = call.node, call.node.source
    same_kind = kind is node.kind
    changed = not same_kind or former != content.source
    changed = changed or any(node.get(key) != values for key, values in content.values.items())
    if not same_kind:
        node.kind.before_removal(call)
        if kind.map_units is not node.kind.map_units:
            node.maps.clear()
        node.kind, former_kind, former = kind, node.kind, None
        for key in (*_CONTENT_KEYS, *_GRID_KEYS * (GRID in (kind, former_kind))):
            node.values.pop(key, None)
        node.changes.note_whole(node)
    _fill(call, content, former)
    if changed:
        call.score.events.fire(node, "newData")


def delete(call: Call) -> None:
    expect(call.args, 0)
    if call.node.get("lock")[0]:
        raise Refusal(f"{call.node.address} is locked; send it lock 0 first")
    _make_room(call)
    _remove(call)


def reset_scene(call: Call) -> None:
    expect(call.args, 0)
    _make_room(call)
    scene = call.node
    for child in list(scene.children.values()):
        if not child.get("lock")[0]:
            _remove(replace(call, node=child), quietly=True)
    _silence(call)
    remove_signals(call)
    scene.playhead.jump(Fraction(0))
    scene.duration, scene.hsb, scene.opacity = Fraction(1), None, None
    scene.values = {key: values for key, values in scene.values.items() if key in _KEPT_BY_RESET}
    scene.changes.note_whole(scene)


def remove_scenes(call: Call) -> None:
    """With all that they hold, locked or not, and with no `del` events."""
    _make_room(call)
    for scene in list(call.score.root.children.values()):
        _remove(replace(call, node=scene), quietly=True)
    _silence(call)


def _read_set(call: Call) -> tuple[Kind, Content]:
    """`call.node` is the container."""
    if not call.args:
        raise BadParameters("the type is missing")
    name = to_name(call.args[0])
    if name == "file":
        name = type_for(to_name(expect(call.args[1:], 1)[0]))
    if name not in KINDS:
        hint = suggestion(name, KINDS) or f"; the types are {', '.join(KINDS)}"
        remark = " is not supported" if name in unsupported.TYPES else hint
        raise Refusal(f"unknown object type: {name}{remark}")
    return KINDS[name], KINDS[name].read_content(replace(call, args=call.args[1:]))


def _add_child(call: Call, name: str, kind: Kind) -> Node:
    parent = call.node
    require_name(name, parent.address)
    if parent.address.count("/") > DEEPEST_TREE:
        raise Refusal(f"objects nest more than {DEEPEST_TREE} deep")
    if len(call.score.nodes) > MOST_OBJECTS:
        raise Refusal(f"a score has at most {MOST_OBJECTS:,} objects")
    node = Node(name, parent, kind, call.score.scheduler, parent.changes, call.score.events.cross_running)
    parent.children[name] = call.score.nodes[node.address] = node
    node.changes.note_whole(node)
    return node


def _fill(call: Call, content: Content, former: object) -> None:
    node = call.node
    node.source, node.image, node.file = content.source, content.image, content.file
    for key in _SIZE_SHARES if "width" in content.values else ():
        forget_share(node, key)
    for key, values in content.values.items():
        node.put(key, values)
    if node.maps:
        node.changes.note(node, "maps")
    node.kind.after_set(call, former)


def _make_room(call: Call) -> None:
    if call.node.children:
        call.score.pauses.before_touching(sum(1 for _ in call.node.descendants()), call.origin)
        call.require_node()


def _remove(call: Call, *, quietly: bool = False) -> None:
    node = call.node
    assert node.parent
    for child in list(node.children.values()):
        _remove(replace(call, node=child), quietly=quietly)
    if not quietly:
        call.score.events.fire(node, "del")
    node.kind.before_removal(call)
    _silence(call)
    sync.unlink(node)
    drop_connections_to(node)
    remove_signals(call)
    call.score.forget(node)
    node.deleted = True
    node.playhead.close()
    node.tell_followers()
    del node.parent.children[node.name]
    node.changes.note_removal(node)


def _silence(call: Call) -> None:
    call.node.playhead.set_tempo(Fraction(0))
    call.node.watches.clear()
    call.node.watches.stack.clear()
    call.score.file_watches.pop(call.node, None)
    watches_changed(call)
