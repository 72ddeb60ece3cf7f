"""The sound processes. A new one is a `Process` in a module here, and an entry in `PROCESSES`."""

from pyscore.sound.processes.click import CLICK
from pyscore.sound.processes.file import FILE
from pyscore.sound.processes.process import Process
from pyscore.sound.processes.sine import SINE

PROCESSES = {process.name: process for process in (CLICK, SINE, FILE)}
CATALOGUE = {name: process.spec for name, process in PROCESSES.items()}

__all__ = ["CATALOGUE", "PROCESSES", "Process"]
