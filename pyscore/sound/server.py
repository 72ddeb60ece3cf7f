"""Imports pyo and boots its server, quietly."""

import contextlib
import io
from typing import Any

from pyscore.sound.link import NoDevice

with contextlib.redirect_stdout(io.StringIO()):  # pyo prints a notice about wxPython
    import pyo

__all__ = ["CHANNELS", "WARM_UP_SECONDS", "boot", "pyo"]

CHANNELS = 2
# A new server fades its output in. Nothing is played until that is over.
WARM_UP_SECONDS = 0.05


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
