"""Where everything stands at an instant, as plain data."""

from pyscore.layout.frame import Frame, Hit, TextMeasure, lay_out
from pyscore.layout.matrix import Matrix
from pyscore.layout.outlines import Point, centred_points
from pyscore.layout.placement import Placed
from pyscore.layout.replica import Item, Replica

__all__ = [
    "Frame",
    "Hit",
    "Item",
    "Matrix",
    "Placed",
    "Point",
    "Replica",
    "TextMeasure",
    "centred_points",
    "lay_out",
]
