"""What displays are told of a timeline. The values are worked out only while a display is connected."""

import base64
import math
from collections.abc import Callable, Iterator

import numpy as np

from pyscore.boxes.chart import chart_of
from pyscore.boxes.performing.forecast import forecast
from pyscore.boxes.performing.performance import Performance
from pyscore.boxes.units import SECOND
from pyscore.features.timelines.timeline import timeline_of
from pyscore.scene.arguments import Values
from pyscore.scene.node import Node
from pyscore.scene.ports import Image

NO_LEAD = -1.0
_STEP = 5  # The seconds on show are a multiple of this.
_NARROWEST_BOX = 1 / 30  # The median box gets at least this share of the width.


def unpack_times(text: str) -> np.ndarray:
    """A row for each control point: its second, and its lead. Raises ValueError."""
    return np.frombuffer(base64.b64decode(text), "<f8").reshape(-1, 2)


def images_of(node: Node) -> Iterator[Image]:
    return (skin for skin in timeline_of(node).skins.values() if isinstance(skin, Image))


def _times(node: Node) -> Values:
    """An edit shows at once, although a performance takes it up only when the drag is over."""
    timeline = timeline_of(node)
    rows = np.full((len(timeline.numbers()), 2), NO_LEAD * SECOND, "<f8")
    rows[:, 0] = timeline.dates()
    if performance := timeline.player.performance:
        shifts, leads = _by_event(performance)
        rows[:, 0] += shifts[timeline.events()]
        rows[:, 1] = leads[timeline.events()]
    return (base64.b64encode((rows / SECOND).tobytes()).decode(),)


def _by_event(performance: Performance) -> tuple[np.ndarray, np.ndarray]:
    """Each event's shift and lead. Events beyond the forecast keep their written distance from its end."""
    (moments, leads), events = forecast(performance), performance.graph.events
    last = next(reversed(moments))
    all_shifts = np.full(len(events), float(moments[last].time - last.date))
    all_shifts[[event.number for event in moments]] = [
        each.time - event.date for event, each in moments.items()
    ]
    all_leads = np.full(len(events), NO_LEAD * SECOND)
    if last in leads:
        all_leads[last.number :] = [leads[last] + event.date - last.date for event in events[last.number :]]
        all_leads[[event.number for event in performance.moments]] = NO_LEAD * SECOND
    all_leads[[event.number for event in leads]] = list(leads.values())
    return all_shifts, all_leads


def _turns(node: Node) -> Values:
    timeline = timeline_of(node)
    numbers = timeline.numbers()
    return tuple(numbers[point] for point in timeline.player.turns if point in numbers)


def _transport(node: Node) -> Values:
    player = timeline_of(node).player
    return player.state, float(player.call.score.now), float(player.position)


def _reach(node: Node) -> Values:
    """The seconds to show: the whole piece, unless the boxes would then be too small to read."""
    piece = timeline_of(node).piece
    lengths = sorted(map(piece.duration, piece.boxes)) or [SECOND]
    seconds = min(piece.length * 1.05, lengths[len(lengths) // 2] / _NARROWEST_BOX) / SECOND
    return (float(max(math.ceil(seconds / _STEP), 1) * _STEP),)


def _skins(node: Node) -> Values:
    skins = timeline_of(node).skins.items()
    rows = ((name, "", skin.digest) if isinstance(skin, Image) else (name, skin, "") for name, skin in skins)
    return tuple(cell for row in rows for cell in row)


SHOWN: dict[str, Callable[[Node], Values]] = {
    "chart": lambda node: (chart_of(timeline_of(node).piece).packed(),),
    "skins": _skins,
    "times": _times,
    "turns": _turns,
    "transport": _transport,
    "reach": _reach,
}
