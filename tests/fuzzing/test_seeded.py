"""A little of what run_atheris.py does, the same each time."""

import random
import re

import pytest

from support.fuzz_targets import SEEDS, TARGETS

NUMBERS = [
    b"0",
    b"-1",
    b"3e38",
    b"-3e38",
    b"1e-38",
    b"2147483648",
    b"99999999999999999999",
    b"0.0000001",
    b"nan",
]


def mutated(data, others, chance):
    start = chance.randrange(len(data))
    end = start + chance.randrange(1, 9)
    match chance.randrange(4):
        case 0:
            return data[:start] + data[end:]
        case 1:
            return data[:start] + bytes([chance.randrange(256)]) + data[start + 1 :]
        case 2:
            other = chance.choice(others)
            return data[:start] + other[chance.randrange(len(other)) :][:30] + data[start:]
    return data[:start] + re.sub(rb"[\d.]+", chance.choice(NUMBERS), data[start:], count=1)


@pytest.mark.parametrize("name", TARGETS)
def test_no_input_makes_an_internal_error(name):
    chance, seeds = random.Random(name), SEEDS[name]
    for data in (*seeds, *(mutated(chance.choice(seeds), seeds, chance) for _ in range(400))):
        try:
            TARGETS[name](data)
        except Exception as fault:
            pytest.fail(f"{fault!r} for {data!r}")
