"""The numbers of OSC and of Pd."""

import re
import struct

INTEGER = re.compile(r"[+-]?\d{1,18}", re.ASCII)  # an integer that fits 64 bits
LARGEST_FLOAT32 = 3.4028234e38
_float32 = struct.Struct("f").pack


def as_typed(number: float) -> float:
    """The short decimal behind a float32, so that a tempo of 72.3 is the same when sent as in a script."""
    short = float("%.7g" % number)  # noqa: UP031 (an f-string takes half as long again)
    if short == number or not (abs(short) <= LARGEST_FLOAT32 and abs(number) <= LARGEST_FLOAT32):
        return number
    return short if _float32(short) == _float32(number) else number


def is_float32(number: float) -> bool:
    return abs(number) <= LARGEST_FLOAT32 and struct.unpack("f", struct.pack("f", number)) == (number,)
