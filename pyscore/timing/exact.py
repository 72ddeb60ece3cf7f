"""Conversions into and out of exact fractions."""

from fractions import Fraction

_LARGEST_DENOMINATOR = 1 << 96
_GRID = 1 << 56


def exact(number: float) -> Fraction:
    """The decimal that a user wrote: 0.1 is 1/10, not its binary neighbour."""
    return Fraction(repr(number)) if isinstance(number, float) else Fraction(number)


def bounded(value: Fraction) -> Fraction:
    """`value`, rounded down by less than 2**-56 once its denominator has grown too large.

    Each change of tempo can multiply denominators, which would slow a long performance down.
    """
    if value.denominator <= _LARGEST_DENOMINATOR:
        return value
    return Fraction(value.numerator * _GRID // value.denominator, _GRID)


def to_sample(instant: Fraction, sample_rate: int) -> int:
    """The only place where time is rounded for sound."""
    return round(instant * sample_rate)
