"""Imports pyo and boots its server, quietly."""

import contextlib
import io
import math
import random
from typing import Any

import numpy as np

from pyscore.scene import LARGEST_SEED
from pyscore.sound.link import SILENT, NoDevice, Setup

with contextlib.redirect_stdout(io.StringIO()):  # pyo prints a notice about wxPython
    import pyo as pyo


_WARM_UP_SECONDS = 0.05


def warm_up_blocks(sample_rate: int, block: int) -> int:
    """A new server fades its output in. Nothing is played until that is over."""
    return math.ceil(_WARM_UP_SECONDS * sample_rate / block)


def seed_generators(server: Any, seed: int) -> None:
    """Seed the random generators that a user's process may draw from."""
    server.setGlobalSeed(seed % LARGEST_SEED + 1)  # pyo takes 0 to mean the time of day
    random.seed(seed)
    np.random.seed(seed)


def inputs_of(server: Any) -> int:
    """The number of inputs, for which pyo has no method. They are silent unless the server is duplex."""
    return int(server._ichnls)


def keeps_time(server: Any) -> bool:
    """False for a server that computes its blocks when it is told to, or as fast as it can."""
    return server._audio not in ("manual", "offline", "offline_nb", "embedded")


def is_any_booted() -> bool:
    return bool(pyo.serverCreated() and pyo.serverBooted())


def boot_live(setup: Setup) -> Any:
    backend = "manual" if setup.backend == SILENT.backend else setup.backend
    server = boot(backend, SILENT.sample_rate, SILENT.block, setup.outputs, setup.inputs)
    seed_generators(server, setup.seed)
    return server


def boot(backend: str, sample_rate: int, block: int, outputs: int = 2, inputs: int = 0) -> Any:
    """`backend` is jack, portaudio or manual. A device imposes its sample rate, and JACK its block too."""
    if backend == "portaudio":
        device = pyo.pa_get_devices_infos()[1].get(pyo.pa_get_default_output())
        if not device:
            raise NoDevice("there is no output device")
        sample_rate = int(device["default sr"])
    server = pyo.Server(
        sr=sample_rate,
        nchnls=outputs,
        ichnls=inputs or None,
        buffersize=block,
        duplex=int(inputs > 0),
        audio=backend,
        jackname="pyscore",
        verbosity=0,
    )
    server.deactivateMidi()
    server.boot()
    if not server.getIsBooted():
        raise NoDevice("no server is running" if backend == "jack" else "the device does not open")
    return server
