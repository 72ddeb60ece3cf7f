"""The bridge's reasoning, with no processes and on made-up clocks."""

from random import Random

import numpy as np
import pytest

from pyscore.bridge import lines
from pyscore.bridge.clocks import HostClock, RemoteClock, Timebase
from pyscore.bridge.link import candidates_among
from pyscore.bridge.settings import Settings, Target, split_options
from pyscore.net.finder import Found
from pyscore.script import Destination

LATENCY, TICK = 0.020, 0.017


def perform(buffer, drift=0.0, jump=0.0, seconds=60):
    """Pd computes `buffer` seconds at a time. After 30 s its clock moves by `jump`.

    Returns, for each tick: the real time, Pd's time, where it places a cue that the service sends just
    then, and the stamp of a message that it sends just then. The service's clock is 100 s ahead.
    """
    chance, host, service, timebase, rows = Random(1), HostClock(), RemoteClock(), None, []
    service.add_probe(0, 100, 0)
    now = 0
    for logical in np.arange(0, seconds, TICK):
        burst = (logical // buffer * buffer) / (1 + drift) - jump * (logical > 30)
        now = max(now, burst + chance.expovariate(3000) + 0.004 * (chance.random() < 0.03))
        host.add_tick(logical, now)
        if logical > 1:
            timebase = timebase or Timebase(host, service, now)
            timebase.adjust(now)
            rows.append((now, logical, timebase.to_host(now + 100 + LATENCY), timebase.to_score(logical)))
    return np.array(rows).T


@pytest.mark.parametrize("buffer", [64 / 48000, 256 / 48000, 1024 / 44100])
@pytest.mark.parametrize("drift", [0, 0.0002, -0.0002])
def test_nothing_is_late_and_the_spacing_holds_whatever_the_buffer_and_the_drift(buffer, drift):
    now, logical, cues, stamps = perform(buffer, drift)
    assert np.all(cues - logical > LATENCY - 0.004)
    assert np.min(cues - logical) < LATENCY + 0.004
    assert np.all(stamps > now + 100)
    assert np.min(stamps - now - 100) < 0.012
    assert np.abs(np.diff(cues) - np.diff(now)).max() < 0.00002
    assert np.abs(np.diff(stamps) - TICK).max() < 0.00004


@pytest.mark.parametrize("jump", [0.05, -0.3])
def test_after_a_clock_jumps_the_order_holds_and_the_lead_comes_back(jump):
    now, logical, cues, stamps = perform(256 / 48000, jump=jump, seconds=34)
    assert np.all(np.diff(cues) >= 0)
    assert np.all(np.diff(stamps) >= 0)
    assert np.min((cues - logical)[-60:]) == pytest.approx(LATENCY, abs=0.004)
    assert 0 < np.min((stamps - now - 100)[-60:]) < 0.04


def test_a_line_carries_any_symbol():
    line = lines.Line("out", 3, 1.5, ["/a", "", "two words\n100% é '", "12", 0.1])
    assert lines.read(lines.write(line)) == line
    assert lines.write(lines.Line("out", 3, 1.5, ["a b", 2])) == b"out 3 1500.000000 'a%20b 2\n"


@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings(None, "-x", -3.5, "12e456"),
        Settings(Target("south hall"), "synth"),
        Settings(Target(address=Destination("10.0.0.2", 9000))),
    ],
)
def test_settings_outlast_the_bridge(settings):
    kept = lines.read(lines.write(lines.Line("keep", 1, 0, settings.as_options(with_target=True))))
    plain, options = split_options(kept.atoms)
    restored = Settings(Target("another"))
    for option, values in options:
        restored = restored.changed(option, values)
    assert (plain, restored) == ([], settings)


def test_the_choice_among_services():
    here, also_here = Found("a", Destination("127.0.0.1", 7000)), Found("b", Destination("127.0.0.1", 9000))
    there, ghost = Found("c", Destination("10.0.0.2", 7000)), Found("dead", also_here.address)
    assert candidates_among([there], "", set()) == [there]
    assert candidates_among([here, there], "", set()) == [here]
    assert candidates_among([here, also_here, there], "", set()) == [here, also_here]
    assert candidates_among([here, also_here, there], "c", set()) == [there]
    assert len(candidates_among([also_here, ghost], "", set())) == 1
    assert candidates_among([also_here, ghost], "a", {"b"}) == []
