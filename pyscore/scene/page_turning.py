"""Turning the pages of notation as a cursor crosses them."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from operator import attrgetter

from pyscore.scene.arguments import to_name
from pyscore.scene.call import Call
from pyscore.scene.motion import motion_in
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.scene.sheet import arrange, first_page, pages_on_show, sheet_of
from pyscore.timing import NEVER, Timer


class _Turner:
    """Keeps one timer, for the next turn on the cursor's way."""

    def __init__(self, call: Call, cursor: Node) -> None:
        self._score, self._node, self._cursor = call.score, call.node, cursor
        self._timer: Timer | None = None
        for node in (self._node, cursor):
            node.followers.append(self.aim)

    def stop(self) -> None:
        self._cancel()
        for node in (self._node, self._cursor):
            node.followers.remove(self.aim)
        sheet_of(self._node).stop_following = None
        self._node.put("follow", ("",))

    def aim(self) -> None:
        self._cancel()
        engraving = sheet_of(self._node).engraving
        if self._cursor.deleted:
            self.stop()
        if self._cursor.deleted or not engraving or not engraving.turns:
            return
        motion, turns = motion_in(self._node, self._cursor, self._score.now), engraving.turns
        search: Callable[..., int] = bisect_left if motion.tempo < 0 else bisect_right
        passed = search(turns, motion.date, key=attrgetter("date"))
        self._show(turns[max(passed - 1, 0)].page)
        coming = passed - (motion.tempo < 0)
        if motion.tempo and 0 <= coming < len(turns):
            instant = motion.instant_of(turns[coming].date)
            if instant < NEVER:
                self._timer = self._score.scheduler.at(instant, self.aim)

    def _show(self, index: int) -> None:
        node = self._node
        page = index - index % pages_on_show(node) + 1
        if page != first_page(node):
            node.put("page", (page,))
            arrange(node)
            self._score.events.fire(node, "page", (page,))

    def _cancel(self) -> None:
        if self._timer:
            self._score.scheduler.cancel(self._timer)


def follow(call: Call) -> None:
    if len(call.args) > 1:
        raise BadParameters("the name of a cursor is expected, or nothing to stop following")
    name = to_name(call.args[0]) if call.args else ""
    cursor = call.container.children.get(name)
    if name and cursor in (None, call.node):
        raise BadParameters(f"there is no other object {name} in {call.container.address}")
    sheet = sheet_of(call.node)
    if sheet.stop_following:
        sheet.stop_following()
    if cursor:
        turner = _Turner(call, cursor)
        sheet.stop_following = turner.stop
        call.node.put("follow", (name,))
        turner.aim()
