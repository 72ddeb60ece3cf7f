"""Carries a slave from frame to frame, and says how long it will stay where it is.

The quickest way that still holds is taken: its glide in the window, its track on the master, or a new track.
"""

import math

from pyscore.layout.alignment import Alignment, Track
from pyscore.layout.glides import Glide, Stand
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import frame_point
from pyscore.layout.placement import WHOLE, Placed, place, shows
from pyscore.layout.poses import Pose
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import TextMeasure
from pyscore.scene import Link
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

_SECONDS = float(SECONDS_PER_WHOLE_NOTE)
_new = tuple.__new__


class Lead:
    """One piece of a master, at one instant."""

    def __init__(self, master: Placed, instant: float, measure: TextMeasure) -> None:
        self._master, self._instant, self._measure = master, instant, measure
        self._pose, self._is_whole = master.item.pose, master.window is WHOLE
        self._matrix = tuple(master.matrix)
        since, date, self._tempo = master.item.anchor
        self._date = date + (instant - since) * self._tempo / _SECONDS
        self._stand = _lasting_stand(master)

    def carry(self, slave: Item, pose: Pose, link: Link, placed: list[Placed]) -> float:
        """Adds the slave's pieces to `placed`. Returns the seconds for which they stay there."""
        glide, instant = pose.glide, self._instant
        if (
            glide is None
            or glide.stand is not self._stand
            or glide.anchor is not slave.anchor
            or glide.link is not link
            or not glide.since <= instant < glide.until
        ):
            return self._along_track(slave, pose, link, placed)
        gone, across, down = instant - glide.since, glide.across, glide.down
        matrix = glide.a, glide.b, glide.c, glide.d, glide.e + across * gone, glide.f + down * gone
        placed.append(
            _new(Placed, (slave, _new(Matrix, matrix), pose.width, pose.height, pose.room.unit, WHOLE))
        )
        return 0.0 if across or down else glide.until - instant

    def _along_track(self, slave: Item, pose: Pose, link: Link, placed: list[Placed]) -> float:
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

        seconds = _seconds_left(track, date, tempo)
        for spot in track.spots:
            x, y = spot.x, spot.y
            if track.lap:
                item, _, width, height, unit, _ = self._master
                part = 0.0 if date < 0 else 1.0 if date > track.lap else date / track.lap
                across, down = frame_point(item, width, height, unit, part)
                if not (self._is_whole or shows(self._master, across, down)):
                    continue
                x, y = x + across, y + down
            elif date > spot.start:
                x += spot.pace * (date - spot.start)
            if piece := place(slave, pose, self._matrix, spot.transform, x, y, spot.window):
                placed.append(piece)
                if self._stand and not track.lap and len(track.spots) == 1 and spot.window is WHOLE:
                    speed, (a, b, *_) = spot.pace * tempo / _SECONDS, self._matrix
                    span, velocity = (self._instant, self._instant + seconds), (a * speed, b * speed)
                    pose.glide = Glide(self._stand, slave.anchor, link, *span, *piece.matrix[:], *velocity)
        return 0.0 if track.glides and tempo else seconds


def _lasting_stand(master: Placed) -> Stand | None:
    """None unless the master stands as it did at the last frame."""
    pose, anchor = master.item.pose, master.item.anchor
    if pose is None or master.window is not WHOLE:
        return None
    if pose.stand and pose.stand.matrix == master.matrix and pose.stand.anchor == anchor:
        return pose.stand
    pose.stand = Stand(master.matrix, anchor)
    return None


def _seconds_left(track: Track, date: float, tempo: float) -> float:
    if not tempo:
        return math.inf
    if not track.first < date < track.last:
        return 0.0
    return ((track.last if tempo > 0 else track.first) - date) / tempo * _SECONDS
