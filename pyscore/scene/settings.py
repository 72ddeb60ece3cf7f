"""What messages to `/ITL` can change."""

from dataclasses import dataclass
from fractions import Fraction

from pyscore.scene.ports import LOOPBACK

DEFAULT_PORT = 7000
INSCORE_VERSION = 1.34  # the level of INScore's interface that scores can ask for


@dataclass
class ApplicationSettings:
    host: str = LOOPBACK  # what `hello` answers
    port: int = DEFAULT_PORT
    outport: int = DEFAULT_PORT + 1
    errport: int = DEFAULT_PORT + 2
    error_address: str = "error:"
    sends_errors: bool = True
    default_show: int = 1
    compatibility: float = INSCORE_VERSION
    time_zero: Fraction = Fraction(0)  # the instants from which `get time` and `get ticks` count
    ticks_zero: Fraction = Fraction(0)
    handled: int = 0  # messages, and of them those from the network
    received: int = 0
