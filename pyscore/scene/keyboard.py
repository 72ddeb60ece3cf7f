"""Key events. There is no focus: a key goes to every object of the scene that watches it."""

from fnmatch import fnmatchcase
from functools import partial

from pyscore.scene.arguments import expect, to_text
from pyscore.scene.attribute import Key
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.watch_table import KEY_EVENTS
from pyscore.script import suggestion

_NAMES = (
    *("ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "PageUp", "PageDown", "Home", "End", "Enter"),
    *("Escape", "Backspace", "Delete", "Insert", "Tab", "Backtab", "Pause", "Print", "Menu", "Help", "Clear"),
    *("CapsLock", "NumLock", "ScrollLock", "Back", "Forward", "Play", "Stop"),
    *(f"F{number}" for number in range(1, 36)),
)
# INScore names keys as web browsers do, and a timeline names them as Qt does.
_KEYS = {
    **{name.lower(): name for name in _NAMES},
    **{way.lower(): f"Arrow{way}" for way in ("Left", "Right", "Up", "Down")},
    "space": " ",
    "return": "Enter",
    "pgup": "PageUp",
    "pgdown": "PageDown",
    "esc": "Escape",
    "del": "Delete",
    "ins": "Insert",
}


def _key_named(name: str) -> str:
    return _KEYS.get(name.lower(), name)


def _is_class(pattern: str) -> bool:
    return len(pattern) > 2 and pattern.startswith("[") and pattern.endswith("]")


def matches_key(pattern: str, key: str) -> bool:
    key = _key_named(key)
    return _key_named(pattern) in (key, "*") or (
        _is_class(pattern) and fnmatchcase(key, pattern.replace("[^", "[!", 1))
    )


def is_same_key(name: str, other: str) -> bool:
    """Letters are compared without their case, as timelines need."""
    return _key_named(name).lower() == _key_named(other).lower()


def warn_of_unknown_key(call: Call, name: str) -> None:
    """An unknown key is no error, since a message can press a key of any name."""
    if len(name) > 1 and name.lower() not in _KEYS and not _is_class(name):
        hint = suggestion(name, [*_NAMES, "space", "return"])
        call.report(
            f"{call.node.address} waits for the key {name}, which is not a known key{hint}", is_warning=True
        )


def note_keys(call: Call) -> None:
    """Tell the displays which keys the node watches, since they send no others."""
    node, watchers = call.node, call.score.events.key_watchers
    patterns = tuple(dict.fromkeys(event.key for event in node.watches.keys))
    if patterns != node.get("keys"):
        node.put("keys", patterns)
    if patterns:
        watchers[node] = None
    else:
        watchers.pop(node, None)


def fire_key(call: Call, node: Node, name: str, key: str) -> None:
    for event in node.watches.keys:
        if event.name == name and matches_key(event.key, key):
            call.score.events.fire_about(node, event, node, (key,))


def _press_or_release(name: str, call: Call) -> None:
    key = to_text(expect(call.args, 1)[0])
    for node in call.score.events.key_watchers:
        if node.scene is call.node:
            fire_key(call, node, name, key)


REGISTRATION = Registration(
    keys=(Key("keys", record=(str,)),),  # The patterns of the keys that the node watches.
    messages=(Messages(Level.SCENE, {name: partial(_press_or_release, name) for name in KEY_EVENTS}),),
)
