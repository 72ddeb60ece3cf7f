"""Places a slave at each frame, and says how long the slave will stay where it is.

The quickest way that is still valid is used: the slave's linear motion in the window, else its cached track
on the master, else a new track.
"""

import math

from pyscore.features.sync.links import Link
from pyscore.layout.alignment import Alignment, Track
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import frame_point
from pyscore.layout.placement import WHOLE, LinearMotion, MasterState, Placed, Pose, clip_contains, place
from pyscore.layout.replica import Item
from pyscore.layout.time_maps import TextMeasure
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

_SECONDS = float(SECONDS_PER_WHOLE_NOTE)
_new = tuple.__new__


class SlavePlacer:
    """Places slaves on one piece of a master, at one instant."""

    def __init__(self, master: Placed, instant: float, measure: TextMeasure) -> None:
        self._master, self._instant, self._measure = master, instant, measure
        self._pose, self._is_whole = master.item.pose, master.clip is WHOLE
        self._matrix = tuple(master.matrix)
        since, date, self._tempo = master.item.anchor
        self._date = date + (instant - since) * self._tempo / _SECONDS
        self._state = _unchanged_state(master)

    def place(self, slave: Item, pose: Pose, link: Link, placed: list[Placed]) -> float:
        """Adds the slave's pieces to `placed`. Returns the seconds for which they stay there."""
        motion, instant = pose.motion, self._instant
        if (
            motion is None
            or motion.master_state is not self._state
            or motion.anchor is not slave.anchor
            or motion.link is not link
            or not motion.since <= instant < motion.until
        ):
            return self._along_track(slave, pose, link, placed)
        gone, across, down = instant - motion.since, motion.across, motion.down
        matrix = motion.a, motion.b, motion.c, motion.d, motion.e + across * gone, motion.f + down * gone
        placed.append(
            _new(Placed, (slave, _new(Matrix, matrix), pose.width, pose.height, pose.units.unit, WHOLE))
        )
        return 0.0 if across or down else motion.until - instant

    def _along_track(self, slave: Item, pose: Pose, link: Link, placed: list[Placed]) -> float:
        since, date, tempo = slave.anchor
        date += (self._instant - since) * tempo / _SECONDS
        if link.dating == "relative":
            date, tempo = date - self._date, tempo - self._tempo

        # The pieces of a stretched master differ at each frame, so tracks on them are not cached.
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
                if not (self._is_whole or clip_contains(self._master, across, down)):
                    continue
                x, y = x + across, y + down
            elif date > spot.start:
                x += spot.pace * (date - spot.start)
            if piece := place(slave, pose, self._matrix, spot.transform, x, y, spot.clip):
                placed.append(piece)
                if self._state and not track.lap and len(track.spots) == 1 and spot.clip is WHOLE:
                    speed, (a, b, *_) = spot.pace * tempo / _SECONDS, self._matrix
                    span, velocity = (self._instant, self._instant + seconds), (a * speed, b * speed)
                    pose.motion = LinearMotion(
                        self._state, slave.anchor, link, *span, *piece.matrix[:], *velocity
                    )
        return 0.0 if track.moves and tempo else seconds


def _unchanged_state(master: Placed) -> MasterState | None:
    """Returns None unless the master has the same matrix and clock as at the last frame."""
    pose, anchor = master.item.pose, master.item.anchor
    if pose is None or master.clip is not WHOLE:
        return None
    if pose.master_state and pose.master_state.matrix == master.matrix and pose.master_state.anchor == anchor:
        return pose.master_state
    pose.master_state = MasterState(master.matrix, anchor)
    return None


def _seconds_left(track: Track, date: float, tempo: float) -> float:
    if not tempo:
        return math.inf
    if not track.first < date < track.last:
        return 0.0
    return ((track.last if tempo > 0 else track.first) - date) / tempo * _SECONDS
