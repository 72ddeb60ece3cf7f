"""When the next events will come, if the performer is on time from now on."""

from itertools import filterfalse, islice
from typing import NamedTuple

from pyscore.boxes.performing.event_graph import Event
from pyscore.boxes.performing.pace import Moment, Stamp, expected
from pyscore.boxes.performing.performance import Performance

_HORIZON = 400  # events; more would hold up the cues of a large piece after each trigger


class Forecast(NamedTuple):
    """An event that follows an interaction point stays at least its lead ahead of the present.

    So a display can push the event along during a fermata, and needs no update until the fermata ends.
    """

    moments: dict[Event, Moment]
    leads: dict[Event, int]


def forecast(performance: Performance) -> Forecast:
    moments, leads = dict(performance.moments), dict[Event, int]()
    for event in islice(filterfalse(moments.__contains__, performance.graph.events), _HORIZON):
        time, pace, beat = expected(event, moments.__getitem__)
        time = min(time, performance.deadlines.get(event, time))
        for other in event.predecessors:
            time = max(time, moments[other].time + event.arcs[other])
        if event.interactions:
            leads[event] = 0
            if any(each.strategy != "fermata" for each in event.interactions.values()):
                pace = pace._replace(since=Stamp(time, event.date))
        else:
            time = performance.plans.get(event, time)
        moments[event] = Moment(time, pace, beat)
        for other in event.leaders:
            if other in leads:
                lead = leads[other] + min(time - moments[other].time, pace.span(other.date, event.date))
                leads[event] = max(lead, leads.get(event, 0))
    return Forecast(moments, leads)
