"""What every kind of display needs: the link to a service, its clock, and a replica of its score.

Nothing here imports Qt. A program makes a `Viewer`, calls its `advance`, and lays out `playback.replica`.
"""

from pyscore.viewer.cache import DiskCache, ImageFile
from pyscore.viewer.client import Settings, Viewer, frame_end
from pyscore.viewer.link import Identity

__all__ = ["DiskCache", "Identity", "ImageFile", "Settings", "Viewer", "frame_end"]
