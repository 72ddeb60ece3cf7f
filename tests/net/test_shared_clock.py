"""The estimate of the service's clock, over links that are simulated."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest

from pyscore.net.shared_clock import SharedClock


class Display:
    """The service's steady clock is the true time."""

    def __init__(self, delay, jitter, loss=0.0, drift=0.0, seed=1):
        self.clock, self.true, self.skew, self.zero = SharedClock(), 0.0, 5000.0, 0.0
        self._link, self._drift, self._chance = (delay, jitter, loss), drift, Random(seed)

    def local(self, true):
        return true * (1 + self._drift) + self.skew

    def error(self, later=0.0):
        return self.clock.reading.instant(self.local(self.true + later)) - (self.true + later - self.zero)

    def run(self, seconds):
        """Yields the error just before and just after each probe."""
        end = self.true + seconds
        while self.true < end:
            sent = self.true + max(self.clock.probe_seconds - 2 * self._link[0], 0.001)
            read = sent + self._trip()
            self.true = read + self._trip()
            before = self.error() if self.clock.reading else 0.0
            self.clock.add_probe(self.local(sent), read, self.zero, self.local(self.true))
            yield before, self.error()

    def _trip(self):
        delay, jitter, loss = self._link
        return delay + self._chance.uniform(-jitter, jitter) + 0.2 * (self._chance.random() < loss)


def settled(*link, seconds=20, **options):
    display = Display(*link, **options)
    list(display.run(seconds))
    return display


@pytest.mark.parametrize("drift", [-0.0005, 0.0, 0.0002])
@pytest.mark.parametrize(("link", "bound"), [((0.0003, 0.0002), 0.0001), ((0.02, 0.01, 0.02), 0.002)])
def test_offset_and_drift_are_found_and_hold_while_the_link_is_down(link, bound, drift):
    display = settled(*link, drift=drift)
    assert np.abs(list(display.run(20))).max() < bound
    assert abs(display.error(later=10)) < 1.5 * bound
    assert abs(display.error()) <= display.clock.reading.error(display.local(display.true))


@pytest.mark.parametrize(("cause", "step"), [("zero", 0.005), ("zero", 0.4), ("skew", 0.05), ("skew", -0.05)])
def test_a_step_of_either_clock_is_followed_with_no_jump_and_never_backwards(cause, step):
    display = settled(0.0003, 0.0002)
    setattr(display, cause, getattr(display, cause) + step)
    for before, after in display.run(20):
        assert after == pytest.approx(before, abs=1e-9)
        errors = [display.error(later) for later in (0, 0.01, 0.02)]
        assert all(abs(second - first) <= 0.00101 for first, second in pairwise(errors))
    assert abs(display.error()) < 0.0002


def test_a_machine_that_has_slept_jumps():
    display = settled(0.0003, 0.0002)
    display.true, display.skew = display.true + 30, display.skew - 30
    assert abs(next(display.run(1))[1]) < 0.001


def test_a_jittery_link_is_probed_more_often():
    assert [settled(0.02, jitter).clock.probe_seconds for jitter in (0.0002, 0.01)] == [0.25, 0.1]
