"""Imports pyo and boots its server, quietly."""

import contextlib
import io
import math
from typing import Any

from pyscore.sound.link import NoDevice

with contextlib.redirect_stdout(io.StringIO()):  # pyo prints a notice about wxPython
    import pyo

__all__ = ["CHANNELS", "boot", "pyo", "warm_up_blocks"]

CHANNELS = 2
_WARM_UP_SECONDS = 0.05


def warm_up_blocks(sample_rate: int, block: int) -> int:
    """A new server fades its output in. Nothing is played until that is over."""
    return math.ceil(_WARM_UP_SECONDS * sample_rate / block)


def boot(backend: str, sample_rate: int, block: int) -> Any:
    """`backend` is jack, portaudio or manual. A device imposes its sample rate, and JACK its block too."""
    if backend == "portaudio":
        device = pyo.pa_get_devices_infos()[1].get(pyo.pa_get_default_output())
        if not device:
            raise NoDevice("there is no output device")
        sample_rate = int(device["default sr"])
    server = pyo.Server(
        sr=sample_rate,
        nchnls=CHANNELS,
        buffersize=block,
        duplex=0,
        audio=backend,
        jackname="pyscore",
        verbosity=0,
    )
    server.deactivateMidi()
    server.boot()
    if not server.getIsBooted():
        raise NoDevice("no server is running" if backend == "jack" else "the device does not open")
    return server
