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
        clock.follow(monotonic[0] - played + chance.expovariate(1 / 0.002))
        assert abs(clock.now() - played) < 0.002
    assert monotonic[0] - clock.now() > 0.055


def test_a_device_that_is_ahead_is_caught_up_with_at_once():
    clock = ScoreClock(lambda: 10.0)
    clock.follow(9.97)
    assert clock.zero == 9.97


def test_a_throttle_passes_a_burst_and_then_its_rate():
    now = [0.0]
    throttle = Throttle(3, 2, lambda: now[0])
    assert sum(throttle.admits() for _ in range(10)) == 3
    now[0] = 1.0
    assert sum(throttle.admits() for _ in range(10)) == 2
    assert throttle.held_back == 15


def test_text_cannot_steer_the_terminal():
    assert printable("é\x1b[2J\r\tx") == "é\\x1b[2J\\x0d\tx"
