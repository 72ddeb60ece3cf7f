"""The sound processes. A new one is a `Process` in a module here, and an entry in `PROCESSES`."""

from pyscore.sound.processes.click import CLICK
from pyscore.sound.processes.file import FILE
from pyscore.sound.processes.fm import FM
from pyscore.sound.processes.granular import GRANULAR
from pyscore.sound.processes.live_input import INPUT
from pyscore.sound.processes.noise import NOISE
from pyscore.sound.processes.process import Process
from pyscore.sound.processes.sine import SINE
from pyscore.sound.processes.synth import SYNTH

PROCESSES = {process.name: process for process in (CLICK, SINE, FILE, SYNTH, FM, NOISE, GRANULAR, INPUT)}
CATALOGUE = {name: process.spec for name, process in PROCESSES.items()}

__all__ = ["CATALOGUE", "PROCESSES", "Process"]
