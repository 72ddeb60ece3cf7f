"""Where a cursor is in another object's own time."""

from fractions import Fraction

from pyscore.scene.node import Node
from pyscore.scene.sync import links_of
from pyscore.timing import Anchor


def motion_in(music: Node, cursor: Node, now: Fraction) -> Anchor:
    """Counted from the music's date, as a sync counts it. Music that is its own cursor is at its date."""
    links = (link for link in links_of(cursor) if link.master == music.name)
    date, tempo = cursor.playhead.date, cursor.playhead.anchor.tempo
    if cursor is music or any(link.dating == "absolute" for link in links):
        return Anchor(now, date, tempo)
    return Anchor(now, date - music.playhead.date, tempo - music.playhead.anchor.tempo)
