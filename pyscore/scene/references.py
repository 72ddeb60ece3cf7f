"""One object as another names it: by its address, or by a path from their container such as `../name`."""

import posixpath

from pyscore.scene.call import Call
from pyscore.scene.node import Node


def object_at(call: Call, container: Node, path: str) -> Node | None:
    found = call.score.find(posixpath.normpath(posixpath.join(container.address, path)))
    return found if found and found.parent else None
