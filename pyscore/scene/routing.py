"""From an address and a method's name to the code that carries the message out."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

from pyscore.scene import exporting, lifecycle, loading, queries, saving, unsupported
from pyscore.scene.aliases import set_alias
from pyscore.scene.application import APPLICATION_METHODS
from pyscore.scene.arguments import expect
from pyscore.scene.call import Call, Method
from pyscore.scene.debugging import use_debug
from pyscore.scene.file_watching import use_file_watcher
from pyscore.scene.forwarding import forward, use_filter
from pyscore.scene.keyboard import key_method
from pyscore.scene.kinds import SCENE
from pyscore.scene.log_node import use_application_debug, use_log, use_stats
from pyscore.scene.maps import MAP_METHODS
from pyscore.scene.node import Node
from pyscore.scene.page_turning import turn_by_hand
from pyscore.scene.patterns import is_pattern
from pyscore.scene.ports import BadParameters, Origin, Refusal
from pyscore.scene.signal_messages import use_signal_node, use_signals
from pyscore.scene.sync import synchronise
from pyscore.scene.watch_table import KEY_EVENTS
from pyscore.scene.watching import WATCH_METHODS
from pyscore.script import Message, nearest, suggestion

if TYPE_CHECKING:
    from pyscore.scene.score import Score

# A pattern takes one instant for all its matches. Unless they are many, or it is one of these, that is brief.
_MOST_AT_ONCE = 2000
_COSTLY = (("del",), ("tempo",), ("set",))
_METHODS_ELSEWHERE = {  # as other programs name them
    **dict.fromkeys(("volume", "gain", "level"), ("amp", "volume")),
    **dict.fromkeys(("frequency", "pitch"), ("freq",)),
    **dict.fromkeys(("delete", "remove"), ("del",)),
    **dict.fromkeys(("hide", "visible"), ("show",)),
    "play": ("start",),
    "rotate": ("angle",),
    "size": ("scale",),
}


def _needless(call: Call) -> None:
    expect(call.args, 0)


_NODE_METHODS: dict[str, Method] = {
    "get": queries.get,
    "del": lifecycle.delete,
    "eval": loading.evaluate,
    "load": loading.load,
    "alias": set_alias,
    "save": saving.save,
    "edit": saving.list_in_log,
    "export": exporting.export,
    "exportAll": exporting.export_all,
    "refresh": _needless,  # displays always are up to date
    **WATCH_METHODS,
}
_OBJECT_METHODS: dict[str, Method] = {**_NODE_METHODS, **MAP_METHODS, "set": lifecycle.set_content}
_SCENE_METHODS: dict[str, Method] = {
    **_NODE_METHODS,
    **{name: key_method(name) for name in KEY_EVENTS},
    "new": _needless,  # on a scene that exists it is no error, so that a score can be loaded twice
    "reset": lifecycle.reset_scene,
    "rootPath": loading.set_root_path,
    "read": loading.read,
    "preprocess": loading.preprocess,
    "parse": loading.choose_language,
    "forward": forward,
    "turn": turn_by_hand,
}
_APPLICATION_NODES: dict[str, Method] = {
    "log": use_log,
    "stats": use_stats,
    "debug": use_application_debug,
    "filter": use_filter,
}
_CONTAINER_NODES: dict[str, Method] = {"sync": synchronise, "debug": use_debug, "signal": use_signal_node}
SCENE_NODES: dict[str, Method] = {
    **_CONTAINER_NODES,
    "javascript": loading.use_javascript,
    "fileWatcher": use_file_watcher,
    "filter": use_filter,
}


def method_of(node: Node, name: str) -> Method | None:
    if not node.parent:
        return APPLICATION_METHODS.get(name)
    return node.kind.methods.get(name) or (_SCENE_METHODS if node.kind is SCENE else _OBJECT_METHODS).get(
        name
    )


def route(score: Score, message: Message, origin: Origin) -> None:
    """Raises `Refusal`. Where a pattern has several matches, that of one is reported, and the rest go on."""
    root = score.root
    if node := score.nodes.get(message.address):
        try:
            _invoke(score, node, message, origin)
        except Refusal as refusal:
            if node is root:
                raise
            score.refuse(refusal, message, origin)
        return
    top, *names = message.address.split("/")[1:] or [""]
    if top != root.name or not message.address.startswith("/"):
        raise _unknown_address(score, message.address)
    is_for_signal = len(names) > 2 and names[-2] == "signal"
    parents = [root]
    for name in names[: -2 if is_for_signal else -1]:
        parents = [child for parent in parents for child in parent.matching(name)]
    reached = False
    for parent in parents:
        try:
            if is_for_signal:
                reached |= use_signals(Call(score, parent, message.args, origin, message.where), names[-1])
            else:
                reached |= _deliver(score, parent, names[-1], message, origin)
        except Refusal as refusal:
            reached = True
            score.refuse(refusal, message, origin)
    if not reached and not is_pattern(message.address):
        raise _unknown_address(score, message.address)


def _deliver(score: Score, parent: Node, name: str, message: Message, origin: Origin) -> bool:
    """False if `parent` has nothing of that name."""
    if parent.deleted:
        return True
    if targets := parent.matching(name):
        if message.args[:1] in _COSTLY or len(targets) > _MOST_AT_ONCE:
            score.pauses.before_touching(len(targets), origin)
        with score.pauses.barred():
            for node in targets:
                try:
                    _invoke(score, node, message, origin)
                except Refusal as refusal:
                    score.refuse(refusal, message, origin)
        return True
    if use := _own_nodes(parent).get(name):
        use(Call(score, parent, message.args, origin, message.where))
        return True
    at_top = parent is score.root
    is_reserved = is_pattern(name) or (at_top and name in unsupported.APPLICATION_NODES)
    if is_reserved or message.args[:1] != ("new" if at_top else "set",):
        return False
    create = lifecycle.create_scene if at_top else lifecycle.create_object
    create(Call(score, parent, message.args[1:], origin, message.where), name)
    return True


def _own_nodes(parent: Node) -> dict[str, Method]:
    if not parent.parent:
        return _APPLICATION_NODES
    return SCENE_NODES if parent.kind is SCENE else _CONTAINER_NODES


def _invoke(score: Score, node: Node, message: Message, origin: Origin) -> None:
    if node.deleted:
        return
    name = message.args[0] if message.args else None
    if not isinstance(name, str):
        raise BadParameters("the first argument must be a method, such as set or x")
    method = method_of(node, name)
    if method is None:
        raise _unknown_method(node, name)
    method(Call(score, node, message.args[1:], origin, message.where))
    if node.scene.watches.reactions and name != "get":
        score.events.note_change(node.scene)
    if node.watches.reactions and not score.is_asking and name != "export":  # which fires once it is written
        score.events.fire(node, name, message.args[1:])


def _unknown_method(node: Node, name: str) -> Refusal:
    if name in unsupported.METHODS:
        return BadParameters(f"{name} is not supported")
    if not node.parent:
        return BadParameters(f"/ITL has no method {name}{suggestion(name, APPLICATION_METHODS)}")
    known = [*node.kind.methods, *(_SCENE_METHODS if node.kind is SCENE else _OBJECT_METHODS)]
    parameters = [str(row[0]) for row in node.kind.own_readings.get("param", lambda _: [])(node)]
    meant = next((each for each in _METHODS_ELSEWHERE.get(name, ()) if each in (*parameters, *known)), name)
    if (found := nearest(meant, [*parameters, *known])) in parameters and found not in known:
        hint = f"; did you mean param {found}?"
    else:
        hint = suggestion(meant, known)
    return BadParameters(f"{node.kind.name} has no method {name}{hint}")


def _unknown_address(score: Score, address: str) -> Refusal:
    names = address.split("/")[1:]
    if names[:1] == ["ITL"] and names[1:2] and names[1] in unsupported.APPLICATION_NODES:
        remark = f" (the {names[1]} node is not supported)"
    else:
        found = _nearest_address(score.root, names) or nearest(address, score.aliases)
        remark = f" (did you mean {found}?)" if found and found != address else _absence(score, names)
    return Refusal(f"incorrect OSC address: {address}{remark}")


def _absence(score: Score, names: list[str]) -> str:
    """Which level of an address under /ITL is missing, and what makes it."""
    if names[:1] != [score.root.name]:
        return ""
    node, rest = score.root, names[1:]
    while len(rest) > 1 and rest[0] in node.children:
        node, rest = node.children[rest[0]], rest[1:]
    if not rest or not rest[0] or rest[0] in (*node.children, *_own_nodes(node)):
        return f" (there is no signal {rest[1]})" if rest[:-1] == ["signal"] else ""
    what, method = ("scene", "new") if node is score.root else ("object", "set")
    return f" (there is no {what} {rest[0]}; {method} makes one)"


def _nearest_address(root: Node, names: list[str]) -> str | None:
    """Level by level. A last name that is like no other stays, since `set` may be about to make it."""
    if not names or not nearest(names[0], [root.name]):
        return None
    node = root
    for index, name in enumerate(names[1:], 2):
        found = name if name in node.children else nearest(name, chain(_own_nodes(node), node.children))
        rest = names[index:]
        if found == "signal" and len(rest) == 1:
            return f"{node.address}/signal/{nearest(rest[0], node.signals) or rest[0]}"
        if found not in node.children:
            return None if rest else f"{node.address}/{found or name}"
        node = node.children[found]
    return node.address
