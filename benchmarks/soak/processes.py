"""A user's process, with several objects, an envelope and chance."""

from typing import Any

import pyo

import pyscore


@pyscore.process
def whistle(freq: Any = 880) -> Any:
    breath = pyo.Noise() * pyo.Adsr(0.05, 0.2, 0.5, 0.1).play()
    return pyo.Reson(breath, freq * (1 + pyo.Randi(-0.01, 0.01, 5)), q=50)
