"""Exact dates and the logical-time scheduler."""

from pyscore.timing.exact import exact, to_sample
from pyscore.timing.intervals import Crossing, Interval, IntervalSet
from pyscore.timing.playhead import NEVER, SECONDS_PER_WHOLE_NOTE, Anchor, Playhead
from pyscore.timing.scheduler import Scheduler, Timer

__all__ = [
    "NEVER",
    "SECONDS_PER_WHOLE_NOTE",
    "Anchor",
    "Crossing",
    "Interval",
    "IntervalSet",
    "Playhead",
    "Scheduler",
    "Timer",
    "exact",
    "to_sample",
]
