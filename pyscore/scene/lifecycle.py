"""Making, replacing and removing nodes: `set`, `new`, `del` and `reset`."""

from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath

from pyscore.scene import unsupported
from pyscore.scene.arguments import expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.geometry import WINDOW_SHARES, forget_share
from pyscore.scene.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.patterns import require_name
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.watch_table import Event
from pyscore.scene.watching import watches_changed
from pyscore.script import suggestion

DEEPEST_TREE = 64
MOST_OBJECTS = 150_000
_SIZE_SHARES = (WINDOW_SHARES["width"], WINDOW_SHARES["height"])
_KEPT_BY_RESET = ("rotatez", "lock", "fullscreen", "frameless", "pointer", "foreground")


def create_object(call: Call, name: str) -> None:
    """`set` on an address that does not exist yet. `call.node` is the parent."""
    kind, content = _read_set(call)
    if name in call.node.children:
        raise Refusal(f"{call.node.address}/{name} was made by an event while this was read")
    node = _add_child(call, name, kind)
    if not call.score.settings.default_show:
        node.put("show", (0,))
    _fill(call.on(node), content, kind, None)
    call.score.events.fire_about(node.scene, Event("newElement"), node)
    call.score.events.note_change(node.scene)


def create_scene(call: Call, name: str) -> None:
    expect(call.args, 0)
    scene = _add_child(call, name, call.score.registry.scene)
    if call.score.root.values.get("pointer"):
        scene.put("pointer", call.score.root.get("pointer"))


def _set_content(call: Call) -> None:
    kind, content = _read_set(call.on(call.node.container))
    call.require_node()
    node, former_kind, former = call.node, call.node.kind, call.node.content
    changed = kind is not former_kind or former != content.state
    changed = changed or any(node.get(key) != values for key, values in content.values.items())
    if kind is not former_kind:
        former_kind.before_removal(call)
        node.kind, former = kind, None
        keys, private = call.score.registry.keys, (*kind.private_keys, *former_kind.private_keys)
        for key in [key for key in node.values if keys[key].is_content or key in private]:
            del node.values[key]
        node.changes.note_whole(node)
    _fill(call, content, former_kind, former)
    if changed:
        call.score.events.fire(node, "newData")


def _delete(call: Call) -> None:
    expect(call.args, 0)
    if call.node.get("lock")[0]:
        raise Refusal(f"{call.node.address} is locked; send it lock 0 first")
    _before_removing(call)
    _remove(call)


def _reset_scene(call: Call) -> None:
    expect(call.args, 0)
    _before_removing(call)
    scene = call.node
    for child in list(scene.children.values()):
        if not child.get("lock")[0]:
            _remove(call.on(child), quietly=True)
    _silence(call)
    for hook in call.score.registry.on_scene_reset:
        hook(call)
    scene.playhead.jump(Fraction(0))
    scene.duration = Fraction(1)
    scene.values = {key: values for key, values in scene.values.items() if key in _KEPT_BY_RESET}
    scene.changes.note_whole(scene)


def remove_scenes(call: Call) -> None:
    """Remove every scene with all its objects, locked or not, and fire no `del` events."""
    _before_removing(call)
    for scene in list(call.score.root.children.values()):
        _remove(call.on(scene), quietly=True)
    _silence(call)


def _read_set(call: Call) -> tuple[Kind, Content]:
    """`call.node` is the container."""
    if not call.args:
        raise BadParameters("the type is missing")
    name, registry = to_name(call.args[0]), call.score.registry
    if name == "file":
        suffix = PurePath(to_name(expect(call.args[1:], 1)[0])).suffix.lower()
        if not (name := registry.types_by_suffix.get(suffix, "")):
            raise BadParameters(
                f"no type is known for a file that ends in '{suffix}'; name the type in place of file"
            )
    if not (kind := registry.kinds.get(name)):
        hint = suggestion(name, registry.kinds) or f"; the types are {', '.join(registry.kinds)}"
        remark = " is not supported" if name in unsupported.TYPES else hint
        raise Refusal(f"unknown object type: {name}{remark}")
    return kind, kind.read_content(replace(call, args=call.args[1:]))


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


def _fill(call: Call, content: Content, former_kind: Kind, former: object) -> None:
    node = call.node
    node.content, node.file = content.state, content.file
    for key in _SIZE_SHARES if "width" in content.values else ():
        forget_share(node, key)
    for key, values in content.values.items():
        node.put(key, values)
    for hook in call.score.registry.on_set:
        hook(call, former_kind)
    node.kind.after_set(call, former)


def _before_removing(call: Call) -> None:
    if call.node.children:
        call.score.pauses.before_touching(sum(1 for _ in call.node.descendants()), call.origin)
        call.require_node()


def _remove(call: Call, *, quietly: bool = False) -> None:
    node = call.node
    for child in list(node.children.values()):
        _remove(call.on(child), quietly=quietly)
    if not quietly:
        call.score.events.fire(node, "del")
    node.kind.before_removal(call)
    _silence(call)
    for hook in call.score.registry.on_removal:
        hook(call)
    del call.score.nodes[node.address]
    node.deleted = True
    node.playhead.close()
    node.tell_date_listeners()
    del node.container.children[node.name]
    node.changes.note_removal(node)


def _silence(call: Call) -> None:
    call.node.playhead.set_tempo(Fraction(0))
    call.node.watches.clear()
    call.node.watches.stack.clear()
    watches_changed(call)


def _do_nothing(call: Call) -> None:
    expect(call.args, 0)


REGISTRATION = Registration(
    messages=(
        # `refresh` has nothing to do, since displays are always up to date.
        Messages(Level.NODE, {"del": _delete, "refresh": _do_nothing}),
        Messages(Level.OBJECT, {"set": _set_content}),
        # `new` on a scene that exists is no error, so that a score can be loaded twice.
        Messages(Level.SCENE, {"new": _do_nothing, "reset": _reset_scene}),
    ),
    synonyms=dict.fromkeys(("delete", "remove"), ("del",)),
)
