"""Events, and the order in which the messages that they trigger run."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from pyscore.scene.arguments import Args
from pyscore.scene.errors import Problem, Refusal
from pyscore.scene.event_variables import Occurrence
from pyscore.scene.node import Node
from pyscore.scene.ports import Origin
from pyscore.scene.watch_table import TIME_EVENTS, Event, Pointer, Reaction, Reactions
from pyscore.timing import Crossing, Timer

if TYPE_CHECKING:
    from pyscore.scene.score import Score

MOST_MESSAGES_AN_INSTANT = 200_000
MOST_CROSSINGS_A_TICK = 100
MOST_WAITING = 100
_DDATE, _END_PAINT = Event("ddate"), Event("endPaint")

# A watch is known by its address, since a loop may delete an object and make it again.
_Watch = tuple[str, Event]


class _Triggered(NamedTuple):
    reaction: Reaction
    causes: frozenset[_Watch]


class Events:
    """Triggered messages run at the same instant, first in, first out.

    A watch that triggers itself again waits for the next tick, so loops animate and never hang.
    """

    USUAL_TICK = Fraction(1, 100)

    def __init__(self, score: Score) -> None:
        self.tick_length: Fraction = self.USUAL_TICK
        self.key_watchers: dict[Node, None] = {}
        self._score = score
        self._queue: deque[_Triggered] = deque()
        self._causes: frozenset[_Watch] = frozenset()
        self._waiting: list[tuple[_Watch, list[Reaction]]] = []
        self._waiting_count: Counter[_Watch] = Counter()
        self._ticking: dict[Node, None] = {}
        self._unpainted: dict[Node, None] = {}  # These scenes have changed since the last tick.
        self._tick_timer: Timer | None = None
        # Each watch has its last crossing's instant, and its count of recent crossings.
        self._crossed: dict[_Watch, tuple[Fraction, int]] = {}
        self._crossed_until = Fraction(0)

    @property
    def next_tick(self) -> Fraction:
        return (self._score.now // self.tick_length + 1) * self.tick_length

    def fire(self, node: Node, name: str, args: Args = (), pointer: Pointer | None = None) -> bool:
        """Returns False if nothing watches the event."""
        reactions = node.watches.reactions.get(Event(name), ())
        self.react(node, name, reactions, args, pointer)
        return bool(reactions)

    def react(
        self, node: Node, name: str, reactions: Reactions, args: Args = (), pointer: Pointer | None = None
    ) -> None:
        """Run messages as a watch on that event would."""
        if reactions:
            occurrence = Occurrence(node, self._score.ask, self._score.chance, args, pointer)
            self._trigger((node.address, Event(name)), reactions, occurrence)

    def fire_about(
        self, node: Node, event: Event, subject: Node, args: Args = (), *, wait: bool = False
    ) -> None:
        """Fire a node's event, with the variables of `subject`."""
        if reactions := node.watches.reactions.get(event):
            occurrence = Occurrence(subject, self._score.ask, self._score.chance, args)
            self._trigger((node.address, event), reactions, occurrence, wait=wait)

    def post(self, node: Node, name: str, reactions: list[Reaction]) -> None:
        """As `react`, for messages that have no variables."""
        self._queue_or_postpone((node.address, Event(name)), reactions, reactions[0].origin)

    def is_within(self, node: Node, name: str) -> bool:
        """Whether that event has set off the message that is running."""
        return (node.address, Event(name)) in self._causes

    def note_change(self, scene: Node) -> None:
        """Displays paint for themselves, so `endPaint` fires on the tick after a change."""
        if _END_PAINT in scene.watches.reactions:
            self._unpainted[scene] = None
            self._await_tick()

    @property
    def is_last_in_queue(self) -> bool:
        """Whether a triggered message is running, and no other message waits in the queue."""
        return bool(self._causes) and not self._queue

    @contextmanager
    def set_aside(self) -> Iterator[None]:
        """Messages that have been triggered so far wait while time passes."""
        kept, self._queue, self._causes = (self._queue, self._causes), deque(), frozenset()
        try:
            yield
        finally:
            self._queue, self._causes = kept

    def forget_waiting(self) -> None:
        self._waiting.clear()

    def cross(self, node: Node, crossing: Crossing, names: tuple[str, str]) -> None:
        """A date or a duration jumped in or out of an interval. `names` are the events for each way."""
        self.fire_about(node, Event(names[not crossing.entering], crossing.interval), node)

    def cross_running(self, node: Node, crossing: Crossing) -> None:
        """The date ran in or out of an interval. A loop is recognised by how often it crosses in a tick."""
        event = Event(TIME_EVENTS[not crossing.entering], crossing.interval)
        if event not in node.watches.reactions:
            return
        now = self._score.now
        if now >= self._crossed_until:
            self._crossed.clear()
            self._crossed_until = now + self.tick_length
        last, count = self._crossed.get((node.address, event), (None, 0))
        self._crossed[node.address, event] = now, count + 1
        self.fire_about(node, event, node, wait=last == now or count >= MOST_CROSSINGS_A_TICK)

    def follow(self, node: Node) -> None:
        """Call when a node's tempo or watches change. While the date runs, `ddate` fires on every tick."""
        if node.playhead.anchor.tempo and _DDATE in node.watches.reactions:
            self._ticking[node] = None
            self._await_tick()
        else:
            self._ticking.pop(node, None)

    def settle(self) -> None:
        """Run the triggered messages, and those that they trigger."""
        if not self._queue:
            return
        budget = MOST_MESSAGES_AN_INSTANT
        while self._queue:
            (message, origin), self._causes = self._queue.popleft()
            budget -= 1
            if budget < 0:
                self._queue.clear()
                cause = f"events set off over {MOST_MESSAGES_AN_INSTANT} messages; the rest is dropped"
                self._score.report(Problem(cause, message.where), origin)
            else:
                self._score.execute(message, origin)
        self._causes = frozenset()

    def _trigger(
        self, watch: _Watch, reactions: Reactions, occurrence: Occurrence, *, wait: bool = False
    ) -> None:
        filled = []
        for message, origin in reactions:
            try:
                filled.append(Reaction(occurrence.fill(message), origin))
            except Refusal as refusal:
                self._score.report(Problem(str(refusal), message.where), origin)
        self._queue_or_postpone(watch, filled, reactions[0].origin, wait=wait)

    def _queue_or_postpone(
        self, watch: _Watch, reactions: list[Reaction], origin: Origin, *, wait: bool = False
    ) -> None:
        if wait or watch in self._causes:
            self._postpone(watch, reactions, origin)
        else:
            self._enqueue(reactions, self._causes | {watch})

    def _enqueue(self, reactions: Iterable[Reaction], causes: frozenset[_Watch]) -> None:
        if len(self._queue) <= MOST_MESSAGES_AN_INSTANT:
            self._queue.extend(_Triggered(reaction, causes) for reaction in reactions)

    def _postpone(self, watch: _Watch, reactions: list[Reaction], origin: Origin) -> None:
        self._waiting_count[watch] += 1
        if self._waiting_count[watch] <= MOST_WAITING:
            self._waiting.append((watch, reactions))
            self._await_tick()
        elif self._waiting_count[watch] == MOST_WAITING + 1:
            cause = f"{watch[0]} watch {watch[1].name} triggers itself more than {MOST_WAITING} times a tick"
            where = reactions[0].message.where if reactions else None
            self._score.report(Problem(f"{cause}; the rest is dropped", where), origin)

    def _await_tick(self) -> None:
        if not self._tick_timer:
            self._tick_timer = self._score.scheduler.at(self.next_tick, self._tick)

    def _tick(self) -> None:
        self._tick_timer = None
        waiting, self._waiting = self._waiting, []
        self._waiting_count.clear()
        for watch, reactions in waiting:
            self._enqueue(reactions, frozenset([watch]))
        painted, self._unpainted = self._unpainted, {}
        for scene in painted:
            self.fire(scene, _END_PAINT.name)
        for node in self._ticking:
            self.fire(node, _DDATE.name)
        if self._ticking:
            self._await_tick()
