"""Putting values into signals, and telling whatever uses them. `call.node` is the container."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from pyscore.features.signals.connections import connections_of
from pyscore.features.signals.signal import (
    Constant,
    Part,
    Ring,
    Signal,
    Source,
    graphs_of,
    signal_name_of,
    signals_of,
)
from pyscore.features.sync.map_parts import maps_of
from pyscore.scene.arguments import LARGEST_FLOAT, within
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.patterns import require_name

LONGEST_SIGNAL = 1_000_000
MOST_SIGNALS = 10_000  # This limit is for one container.
MOST_FRAMES = 50_000_000  # This limit is for all long signals together.
_LONG = 10_000


def ensure_signal(call: Call, name: str, size: int) -> None:
    """Make a simple signal, unless there is one of that name."""
    require_name(name, f"{call.node.address}/signal")
    if name not in signals_of(call.node):
        require_room(call.node)
        signals_of(call.node)[name] = Signal([Ring(checked_size(call, size))])
        redraw_graphs_of(call.node, name)


def feed_signal(call: Call, name: str, values: Sequence[float], age: Fraction = Fraction(0)) -> None:
    """Add values that were true `age` seconds ago. NaN is ignored, and so is a signal that is gone."""
    signal = signals_of(call.node).get(name)
    if signal and all(abs(value) <= LARGEST_FLOAT for value in values):
        distribute(call, [float(value) for value in values], signal.parts, age)


def distribute(call: Call, values: list[float], parts: Sequence[Part], age: Fraction = Fraction(0)) -> None:
    """Give the values to the parts in turn. A sum's share is dropped."""
    changed: list[Source] = []
    for index, part in enumerate(parts[: len(values)]):
        share = values[index :: len(parts)]
        if isinstance(part, Constant):
            part.latest = share[-1]
        elif not isinstance(part, Ring):
            continue
        elif part.dating:
            part.spread(share, part.dating.slots(call.score.now - age))
        else:
            part.append(share)
        changed.append(part)
    announce(call.node, changed)


def announce(container: Node, changed: Collection[Source], *, is_resized: bool = False) -> None:
    if container.changes.wanted:
        for graph in graphs_of(container):
            signal = signals_of(container).get(signal_name_of(graph))
            if signal and not signal.sources.isdisjoint(changed):
                redraw(graph, is_resized=is_resized)
    for connection in connections_of(container).values():
        if not connection.signal.sources.isdisjoint(changed):
            connection.follow_change()


def redraw_graphs_of(container: Node, name: str) -> None:
    for graph in graphs_of(container):
        if signal_name_of(graph) == name:
            redraw(graph, is_resized=True)


def redraw(graph: Node, *, is_resized: bool) -> None:
    graph.resend(*graph.kind.own_derived)
    if is_resized and maps_of.find(graph):
        graph.resend("maps")


def require_room(container: Node) -> None:
    if len(signals_of(container)) >= MOST_SIGNALS:
        raise BadParameters(f"a container has at most {MOST_SIGNALS:,} signals")


def checked_size(call: Call, size: int, resized: Signal | None = None) -> int:
    if within(size, 1, LONGEST_SIGNAL, "a size runs") > _LONG:
        signals = (signal for node in call.score.root.descendants() for signal in signals_of(node).values())
        replaced = resized.rings if resized else []
        others = {ring for signal in signals for ring in signal.rings}.difference(replaced)
        if sum(ring.size for ring in others) + size * max(len(replaced), 1) > MOST_FRAMES:
            raise BadParameters(f"all signals together hold at most {MOST_FRAMES:,} values")
    return size
