"""The types that draw a signal: as a curve, as bars, or around a centre.

A display gets each trace as rows of y, thickness, hue, saturation, brightness and alpha.
"""

import base64
import math
from dataclasses import replace

import numpy as np

from pyscore.features.signals.feeding import redraw
from pyscore.features.signals.signal import (
    Constant,
    Frames,
    Part,
    Row,
    Signal,
    graphs_of,
    signal_name_of,
    signals_of,
)
from pyscore.features.sync.map_parts import MapUnits
from pyscore.mapping import Segment
from pyscore.scene.arguments import Values
from pyscore.scene.attribute import Key
from pyscore.scene.call import Call
from pyscore.scene.geometry import SIZE
from pyscore.scene.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration

MOST_FRAMES = 4096  # A screen cannot show more frames.
_PLAIN_TRACE = tuple(map(Constant, (0.0, 0.0, 0.0, 0.0, -1.0, 1.0)))  # The default is a thin black line.
_PARTS = len(_PLAIN_TRACE)
_CLEAR = -1.0


def _count_traces(signal: Signal) -> int:
    return math.ceil(len(signal.parts) / _PARTS)


def _encode_traces(signal: Signal) -> Values:
    """Each row is little-endian float32 in Base64. A constant row has a single value."""
    frames, rows = _frames(signal), []
    for start in range(0, len(signal.parts), _PARTS):
        given = signal.parts[start : start + _PARTS]
        rows += _trace([*given, *_PLAIN_TRACE[len(given) :]], frames)
    return tuple(base64.b64encode(row.astype("<f4").tobytes()).decode() for row in rows)


def _scrolled(signal: Signal) -> int:
    """How many frames the signal's longest part has scrolled."""
    return max(((ring.size, ring.scrolled) for ring in signal.rings), default=(0, 0))[1]


def _frames(signal: Signal) -> Frames:
    """The frames to draw. A long signal's choice scrolls with its values, or they would shimmer."""
    size = signal.size
    if size <= MOST_FRAMES:
        return np.arange(size)
    span, steps, gone = size - 1, MOST_FRAMES - 1, _scrolled(signal)
    first = -(-gone * steps // span)
    return np.minimum((first + np.arange(MOST_FRAMES)) * span // steps - gone, span)


def _trace(parts: list[Part], frames: Frames) -> list[Row]:
    rows = [part.at(frames[:1] if isinstance(part, Constant) else frames) for part in parts]
    unplayed = np.zeros(len(frames), bool)
    for ring in Signal(parts).rings:
        unplayed |= ring.unplayed(frames)
    if not unplayed.any():
        return rows
    # The last played value is held, or the trace would end in a stroke towards the default.
    held = np.maximum.accumulate(np.where(unplayed, 0, np.arange(len(frames))))
    *others, alpha = (row[held] if len(row) > 1 else row for row in rows)
    return [*others, np.where(unplayed, _CLEAR, alpha)]


def _after_set(call: Call, _: object) -> None:
    node = call.node
    graphs_of(call.node.container).add(node)
    redraw(node, is_resized=True)
    if (name := signal_name_of(node)) not in signals_of(call.node.container):
        call.report(
            f"{call.node.container.address} has no signal {name}, so {node.name} is empty until it does"
        )


def _signal(node: Node) -> Signal:
    return signals_of(node.container).get(signal_name_of(node)) or Signal([])


def _sweep(node: Node) -> Values:
    """A value keeps its angle while it lasts, so the newest goes round as on a radar."""
    signal = _signal(node)
    steps = max(signal.size - 1, 1)
    return (_scrolled(signal) % steps / steps,)


_GRAPH = Kind(
    "graph",
    "signal",
    "A [signal](signals.md) of the same container. Each six parts make one trace",
    lambda call: Content({}, state=call.only_name()),
    lambda node: (signal_name_of(node),),
    own_attributes=SIZE,
    own_readings={"dimension": lambda node: [(_count_traces(_signal(node)),)]},
    own_defaults={"width": (1.0,), "height": (1.0,)},
    own_derived={"traces": lambda node: _encode_traces(_signal(node))},
    traits=(MapUnits("frames", 1, lambda node, _: Segment((0, _signal(node).size)), is_limit=False),),
    after_set=_after_set,
    before_removal=lambda call: graphs_of(call.node.container).discard(call.node),
)
_FASTGRAPH = replace(_GRAPH, name="fastgraph", doc="Like `graph`, with a bar for each frame")
_RADIALGRAPH = replace(
    _GRAPH,
    name="radialgraph",
    doc="Like `graph`, clockwise around its centre",
    own_derived={**_GRAPH.own_derived, "sweep": _sweep},
)
REGISTRATION = Registration(
    kinds=(_GRAPH, _FASTGRAPH, _RADIALGRAPH),
    # `sweep` is the share of a turn by which a radial graph's oldest frame has gone round.
    keys=(Key("traces", record=(str,)), Key("sweep", (0.0,))),
)
