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


def follow(
    slave: Item,
    pose: Pose,
    link: Link,
    master: Placed,
    instant: float,
    measure: TextMeasure,
    pieces: list[Placed],
) -> float:
    """Adds the slave's pieces on one piece of its master. Returns the seconds for which they stay there."""
    leader, shown = master.item, master.window
    since, date, tempo = slave.anchor
    date += (instant - since) * tempo / SECONDS_PER_WHOLE_NOTE
    if link.dating == "relative":
        since, leaders_date, leaders_tempo = leader.anchor
        date -= leaders_date + (instant - since) * leaders_tempo / SECONDS_PER_WHOLE_NOTE
        tempo -= leaders_tempo

    # The pieces of a stretched master differ at each frame, so nothing is kept for them.
    track = pose.tracks.get(link) if shown is WHOLE else None
    if (
        track is None
        or track.master is not leader.pose
        or not (track.first < date < track.last or date == track.date)
    ):
        track = Alignment(slave, pose, master, link, measure).track(date)
        if shown is WHOLE:
            pose.tracks[link] = track

    for spot in track.spots:
        x, y = spot.x, spot.y
        if track.lap:
            part = min(max(date / track.lap, 0.0), 1.0)
            across, down = frame_point(leader, master.width, master.height, master.unit, part)
            if shown is not WHOLE and not shows(master, across, down):
                continue
            x, y = x + across, y + down
        elif date > spot.start:
            x += spot.pace * (date - spot.start)
        if piece := place(slave, pose, master.matrix, spot.transform, x, y, spot.window):
            pieces.append(piece)
    if not tempo:
        return math.inf
    return 0.0 if track.glides else _seconds_left(track, date, tempo)


def _seconds_left(track: Track, date: float, tempo: float) -> float:
    if not track.first < date < track.last:
        return 0.0
    return ((track.last if tempo > 0 else track.first) - date) / tempo * SECONDS_PER_WHOLE_NOTE
