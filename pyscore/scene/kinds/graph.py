"""A signal drawn with thickness and colour: as a curve, as bars, or around a centre."""

from dataclasses import replace

from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.kinds.shapes import SIZE
from pyscore.scene.map_parts import MapUnits
from pyscore.scene.node import Node
from pyscore.scene.signal_feeding import redraw
from pyscore.scene.signals import Signal
from pyscore.scene.traces import count_traces, encode_traces, scrolled


def _read(call: Call) -> Content:
    name = to_name(expect(call.args, 1)[0])
    return Content({}, source=name)


def _after_set(call: Call, _: object) -> None:
    node = call.node
    call.container.graphs.add(node)
    redraw(node, is_resized=True)
    if node.source not in call.container.signals:
        cause = f"{call.container.address} has no signal {node.source}, so {node.name} is empty until it does"
        call.report(cause)


def _signal(node: Node) -> Signal:
    assert node.parent
    return node.parent.signals.get(node.source) or Signal([])


def _sweep(node: Node) -> Values:
    """A value keeps its angle while it lasts, so the newest goes round as on a radar."""
    signal = _signal(node)
    steps = max(signal.size - 1, 1)
    return (scrolled(signal) % steps / steps,)


GRAPH = Kind(
    "graph",
    "signal",
    "A [signal](signals.md) of the same container. Each six parts make one trace",
    _read,
    lambda node: (node.source,),
    own_attributes=SIZE,
    own_readings={"dimension": lambda node: [(count_traces(_signal(node)),)]},
    defaults={"width": (1.0,), "height": (1.0,)},
    derived={"traces": lambda node: encode_traces(_signal(node))},
    map_units=MapUnits("frames", 1, lambda node, _: Segment((0, _signal(node).size)), is_limit=False),
    after_set=_after_set,
    before_removal=lambda call: call.container.graphs.discard(call.node),
)
FASTGRAPH = replace(GRAPH, name="fastgraph", doc="Like `graph`, with a bar for each frame")
RADIALGRAPH = replace(
    GRAPH,
    name="radialgraph",
    doc="Like `graph`, clockwise around its centre",
    derived={**GRAPH.derived, "sweep": _sweep},
)
GRAPH_KINDS = (GRAPH, FASTGRAPH, RADIALGRAPH)
