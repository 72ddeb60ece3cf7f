import random

from pyscore.script import printable
from pyscore.service.clock import ScoreClock
from pyscore.service.console import Throttle


def test_the_clock_follows_a_drifting_device_through_its_jitter():
    chance, monotonic = random.Random(1), [0.0]
    clock = ScoreClock(lambda: monotonic[0])
    for step in range(12_000):
        monotonic[0] = step * 0.05
        played = monotonic[0] * (1 - 100e-6)
        clock.sync_to_device(monotonic[0] - played + chance.expovariate(1 / 0.002))
        assert abs(clock.now() - played) < 0.002
    assert monotonic[0] - clock.now() > 0.055


def test_a_device_that_is_ahead_is_caught_up_with_at_once():
    clock = ScoreClock(lambda: 10.0)
    clock.sync_to_device(9.97)
    assert clock.zero == 9.97


class Machine:
    def __init__(self):
        self.monotonic = self.computed = self.suspended = 0.0
        self.clock = ScoreClock(lambda: self.monotonic, lambda: self.computed, lambda: self.suspended)
        self.clock.watch_for_stalls()

    def after(self, seconds, computed=0.0):
        self.monotonic += seconds
        self.computed += computed
        return self.clock.now(), self.clock.take_stall()


def test_a_stall_of_over_a_second_is_left_out():
    machine = Machine()
    assert [machine.after(seconds) for seconds in (0.75, 3600, 0.25)] == [(0.75, 0), (0.75, 3600), (1, 0)]
    machine.suspended = 60
    assert [machine.after(0.5), machine.after(0.5)] == [(1.5, 60), (2, 0)]


def test_the_device_cannot_undo_a_stall_that_it_has_not_been_told_of():
    machine = Machine()
    machine.monotonic = 10
    machine.clock.sync_to_device(0.0)
    assert machine.clock.now() == 0


def test_computing_is_a_stall_only_from_the_first_event_that_it_holds_up():
    machine = Machine()
    assert machine.after(5, computed=5) == (5, 0)
    machine.clock.next_due = 7
    assert machine.after(5, computed=5) == (7, 3)


def test_a_throttle_passes_a_burst_and_then_its_rate():
    now = [0.0]
    throttle = Throttle(3, 2, lambda: now[0])
    assert sum(throttle.admits() for _ in range(10)) == 3
    now[0] = 1.0
    assert sum(throttle.admits() for _ in range(10)) == 2
    assert throttle.suppressed == 15


def test_text_cannot_steer_the_terminal():
    assert printable("é\x1b[2J\r\tx") == "é\\x1b[2J\\x0d\tx"
