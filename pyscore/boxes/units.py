"""Dates in a piece are whole nanoseconds, so that sums are exact and quick."""

MILLISECOND = 1_000_000
SECOND = 1000 * MILLISECOND
LEAST_GAP = MILLISECOND  # the least time between an earlier and a later point, as in Iscore's files
LATEST = 10_000_000 * SECOND


def decimal(nanoseconds: int, unit: int) -> str:
    """The time as an exact decimal number of units. The unit must be a power of ten."""
    whole, rest = divmod(abs(nanoseconds), unit)
    digits = f"{whole}.{str(unit + rest)[1:]}".rstrip("0").rstrip(".")
    return f"-{digits}" if nanoseconds < 0 else digits


def in_seconds(nanoseconds: int) -> str:
    return f"{decimal(nanoseconds, SECOND)} s"
