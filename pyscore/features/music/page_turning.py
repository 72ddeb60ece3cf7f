"""Turning the pages of notation as a cursor crosses them, or by a player's hand."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from operator import attrgetter

from pyscore.features.ensemble.parts import shown_in, usual_part
from pyscore.features.music.sheet import arrange, first_page, pages_on_show, sheet_of
from pyscore.features.sync.links import motion_in
from pyscore.scene.arguments import expect_any, to_int, to_name, to_text
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.score import Score
from pyscore.timing import NEVER, Anchor, Timer

_ROUNDING = 1e-6  # Dates that differ by fewer whole notes than this are equal.


class _Turner:
    """Keeps one timer, for the next turn on the cursor's way."""

    def __init__(self, call: Call, cursor: Node) -> None:
        self._score, self._node, self._cursor = call.score, call.node, cursor
        self._timer: Timer | None = None
        # This holds the cursor's last motion, and how many turns were behind the cursor.
        self._last: tuple[Anchor, int] | None = None
        for node in (self._node, cursor):
            node.date_listeners.append(self.reschedule)

    def stop(self) -> None:
        self._score.scheduler.cancel(self._timer)
        for node in (self._node, self._cursor):
            node.date_listeners.remove(self.reschedule)
        sheet_of(self._node).stop_following = None
        self._node.put("follow", ("",))

    def reschedule(self) -> None:
        self._score.scheduler.cancel(self._timer)
        engraving = sheet_of(self._node).engraving
        if self._cursor.deleted:
            self.stop()
        if self._cursor.deleted or not engraving or not engraving.turns:
            return
        motion, turns = motion_in(self._node, self._cursor, self._score.now), engraving.turns
        search: Callable[..., int] = bisect_left if motion.tempo < 0 else bisect_right
        passed = search(turns, motion.date, key=attrgetter("date"))
        if not self._keeps_hand_turn(motion, passed):
            page = turns[max(passed - 1, 0)].page
            _show(self._score, self._node, page - page % pages_on_show(self._node) + 1)
        coming = passed - (motion.tempo < 0)
        if motion.tempo and 0 <= coming < len(turns):
            instant = motion.instant_of(turns[coming].date)
            if instant < NEVER:
                self._timer = self._score.scheduler.at(instant, self.reschedule)

    def _keeps_hand_turn(self, motion: Anchor, passed: int) -> bool:
        """A page that was turned early is not turned back by a mere change of tempo."""
        sheet, (former, formerly_passed) = sheet_of(self._node), self._last or (motion, -1)
        self._last = motion, passed
        runs_on = bool(former.tempo) and abs(former.date_at(motion.instant) - motion.date) < _ROUNDING
        sheet.is_turned_by_hand &= runs_on and passed == formerly_passed
        return sheet.is_turned_by_hand


def follow(call: Call) -> None:
    expect_any(call.args, (0, 1), "the name of a cursor is expected, or nothing to stop following")
    name = to_name(call.args[0]) if call.args else ""
    cursor = call.node.container.children.get(name)
    if name and cursor in (None, call.node):
        raise BadParameters(f"there is no other object {name} in {call.node.container.address}")
    sheet = sheet_of(call.node)
    if sheet.stop_following:
        sheet.stop_following()
    if cursor:
        turner = _Turner(call, cursor)
        sheet.stop_following = turner.stop
        call.node.put("follow", (name,))
        turner.reschedule()


def _turn_by_hand(call: Call) -> None:
    """Turn the part's own notation. If the part has none, turn the notation that everyone sees."""
    expect_any(call.args, (1, 2), "a number of turns is expected, and perhaps a part")
    step = to_int(call.args[0])
    part = "".join(map(to_text, call.args[1:])) or usual_part(call.node.get("part"))
    music = [(node, is_own) for node, is_own in shown_in(call.node, part) if sheet_of.find(node)]
    for node in [node for node, is_own in music if is_own] or [node for node, _ in music]:
        page, sheet = first_page(node) + step * pages_on_show(node), sheet_of(node)
        if page <= len(sheet.pages):
            sheet.is_turned_by_hand = True
            _show(call.score, node, max(page, 1))


def _show(score: Score, node: Node, page: int) -> None:
    if page != first_page(node):
        node.put("page", (page,))
        arrange(node)
        score.events.fire(node, "page", (page,))


REGISTRATION = Registration(messages=(Messages(Level.SCENE, {"turn": _turn_by_hand}),))
