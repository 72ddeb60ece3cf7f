"""Key events. There is no focus: a key goes to every object of the scene that watches it."""

from fnmatch import fnmatchcase

from pyscore.scene.arguments import expect, to_text
from pyscore.scene.call import Call, Method
from pyscore.scene.node import Node


def matches_key(pattern: str, key: str) -> bool:
    is_class = len(pattern) > 2 and pattern.startswith("[") and pattern.endswith("]")
    return pattern in (key, "*") or (is_class and fnmatchcase(key, pattern.replace("[^", "[!", 1)))


def note_keys(call: Call) -> None:
    """Displays send only the keys that are watched."""
    node, watchers = call.node, call.score.key_watchers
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


def key_method(name: str) -> Method:
    """For a scene."""

    def press(call: Call) -> None:
        key = to_text(expect(call.args, 1)[0])
        for node in call.score.key_watchers:
            if node.scene is call.node:
                fire_key(call, node, name, key)

    return press
