"""Sound processes, and the engine that starts, changes and stops them on their exact sample.

Importing this does not load pyo: the service only needs the catalogue and the worker's handle.
"""

from pyscore.sound.link import SILENT, Device, Link, NoDevice, Setup, WorkerLink, await_device
from pyscore.sound.processes import CATALOGUE
from pyscore.sound.registry import BadProcesses, ProcessRegistry

__all__ = [
    "CATALOGUE",
    "SILENT",
    "BadProcesses",
    "Device",
    "Link",
    "NoDevice",
    "ProcessRegistry",
    "Setup",
    "WorkerLink",
    "await_device",
]
