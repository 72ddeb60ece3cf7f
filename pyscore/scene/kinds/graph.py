"""A signal drawn as a curve with thickness and colour."""

import base64
import struct

from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.kinds.shapes import SIZE
from pyscore.scene.map_parts import MapUnits
from pyscore.scene.node import Node
from pyscore.scene.ports import Problem
from pyscore.scene.signals import Ring, Signal

_TRACE = (0.0, 0.0, 0.0, 0.0, -1.0, 1.0)  # y, thickness, hue, saturation, brightness and alpha


def _read(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    return Content({}, source=name)


def _after_set(call: Call, _: object) -> None:
    node = call.node
    call.container.graphs.add(node)
    node.changes.note(node, "traces")
    if node.source not in call.container.signals:
        cause = f"{call.container.address} has no signal {node.source}, so {node.name} is empty until it does"
        call.score.outputs.report(Problem(cause, call.where), call.origin)


def _signal(node: Node) -> Signal:
    assert node.parent
    return node.parent.signals.get(node.source) or Signal([])


def _parts(node: Node) -> list[Ring | float]:
    parts = list(_signal(node).parts)
    return parts + list(_TRACE[len(parts) % len(_TRACE) or len(_TRACE) :])


def _traces(node: Node) -> Values:
    """Each part as little-endian float32 in Base64. A constant has one value, and a ring has all."""
    frames = _signal(node).size
    rows = (part.latest(frames) if isinstance(part, Ring) else [part] for part in _parts(node))
    return tuple(base64.b64encode(struct.pack(f"<{len(row)}f", *row)).decode() for row in rows)


GRAPH = Kind(
    "graph",
    "signal",
    "A [signal](signals.md) of the same container. Each six parts make one trace",
    _read,
    lambda node: (node.source,),
    own_attributes=SIZE,
    own_readings={"dimension": lambda node: [(len(_parts(node)) // len(_TRACE),)]},
    defaults={"width": (1.0,), "height": (1.0,)},
    derived={"traces": _traces},
    map_units=MapUnits("frames", 1, lambda node, _: Segment((0, _signal(node).size)), is_limit=False),
    after_set=_after_set,
    before_removal=lambda call: call.container.graphs.discard(call.node),
)
