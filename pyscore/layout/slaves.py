"""Carries a slave along its track from frame to frame, and says how long it will stay where it is."""

import math

from pyscore.layout.alignment import Alignment, Track
from pyscore.layout.outlines import frame_point
from pyscore.layout.placement import WHOLE, Placed, place, shows
from pyscore.layout.poses import Pose
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import TextMeasure
from pyscore.scene import Link
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

_SECONDS = float(SECONDS_PER_WHOLE_NOTE)


class Lead:
    """One piece of a master, at one instant."""

    __slots__ = ("_date", "_instant", "_is_whole", "_master", "_matrix", "_measure", "_pose", "_tempo")

    def __init__(self, master: Placed, instant: float, measure: TextMeasure) -> None:
        self._master, self._instant, self._measure = master, instant, measure
        self._pose, self._is_whole = master.item.pose, master.window is WHOLE
        self._matrix = tuple(master.matrix)
        since, date, self._tempo = master.item.anchor
        self._date = date + (instant - since) * self._tempo / _SECONDS

    def carry(self, slave: Item, pose: Pose, link: Link, placed: list[Placed]) -> float:
        """Adds the slave's pieces to `placed`. Returns the seconds for which they stay there."""
        since, date, tempo = slave.anchor
        date += (self._instant - since) * tempo / _SECONDS
        if link.dating == "relative":
            date, tempo = date - self._date, tempo - self._tempo

        # The pieces of a stretched master differ at each frame, so nothing is kept for them.
        track = pose.tracks.get(link) if self._is_whole else None
        if (
            track is None
            or track.master is not self._pose
            or not (track.first < date < track.last or date == track.date)
        ):
            track = Alignment(slave, pose, self._master, link, self._measure).track(date)
            if self._is_whole:
                pose.tracks[link] = track

        for spot in track.spots:
            x, y = spot.x, spot.y
            if track.lap:
                item, _, width, height, unit, _ = self._master
                part = date / track.lap
                across, down = frame_point(
                    item, width, height, unit, 0 if part < 0 else 1 if part > 1 else part
                )
                if not (self._is_whole or shows(self._master, across, down)):
                    continue
                x, y = x + across, y + down
            elif date > spot.start:
                x += spot.pace * (date - spot.start)
            if piece := place(slave, pose, self._matrix, spot.transform, x, y, spot.window):
                placed.append(piece)
        if not tempo:
            return math.inf
        return 0.0 if track.glides else _seconds_left(track, date, tempo)


def _seconds_left(track: Track, date: float, tempo: float) -> float:
    if not track.first < date < track.last:
        return 0.0
    return ((track.last if tempo > 0 else track.first) - date) / tempo * _SECONDS
