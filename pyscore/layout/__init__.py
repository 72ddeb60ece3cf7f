"""Where everything stands at an instant, as plain data."""

from pyscore.layout.frame import Frame, Hit, lay_out
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import Point, centred_points
from pyscore.layout.placement import WHOLE, Placed
from pyscore.layout.replica import Item, Replica
from pyscore.layout.time_maps import HTML_KINDS, TEXT_KINDS, all_cells

__all__ = [
    "HTML_KINDS",
    "TEXT_KINDS",
    "WHOLE",
    "Frame",
    "Hit",
    "Item",
    "Matrix",
    "Placed",
    "Point",
    "Replica",
    "all_cells",
    "centred_points",
    "lay_out",
]
