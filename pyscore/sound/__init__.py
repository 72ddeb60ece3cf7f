"""Sound processes, and the engine that starts, changes and stops them on their exact sample.

Importing this loads neither pyo nor numpy: the service only needs the catalogue and the worker's handle.
"""

from pyscore.sound.link import SILENT, Device, NoDevice, WorkerLink
from pyscore.sound.processes import CATALOGUE

__all__ = ["CATALOGUE", "SILENT", "Device", "NoDevice", "WorkerLink"]
