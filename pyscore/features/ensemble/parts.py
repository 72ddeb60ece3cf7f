"""Parts: which players see an object."""

from collections.abc import Iterator

from pyscore.features.ensemble.roster import to_label
from pyscore.scene.arguments import Values, to_text
from pyscore.scene.attribute import Key, stored
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration


def is_in_part(parts: Values, part: str) -> bool:
    """An object that names no part is in every part."""
    return not parts or part in parts


def usual_part(scene_parts: Values) -> str:
    """The part for a display that has not chosen a part."""
    return str(scene_parts[0]) if scene_parts else ""


def shown_in(parent: Node, part: str, is_own: bool = False) -> Iterator[tuple[Node, bool]]:
    """Each object that the part shows, and whether the object belongs to the part and not to everyone."""
    for child in parent.children.values():
        if child.number("show") and is_in_part(parts := child.get("part"), part):
            yield child, is_own or bool(parts)
            yield from shown_in(child, part, is_own or bool(parts))


def _names(call: Call) -> Values:
    return tuple(dict.fromkeys(to_label(each) for each in call.args if to_text(each)))


_PART = stored(
    Key("part", record=(str,)),
    "s+?",
    "The [parts](ensembles.md#parts) that show it, or with none, all. Of a scene, the part shown by default",
    _names,
)


REGISTRATION = Registration(attributes={"Position": (_PART,)})
