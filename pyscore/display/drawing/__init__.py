"""What painters are built from: base classes, pens and fonts, the dark mode, and caches of pixels."""

from pyscore.display.drawing.item_painter import (
    Images,
    ItemPainter,
    ShapePainter,
    box_of,
    is_raster,
    paint_border,
    painted_bounds,
    part_of,
)

__all__ = [
    "Images",
    "ItemPainter",
    "ShapePainter",
    "box_of",
    "is_raster",
    "paint_border",
    "painted_bounds",
    "part_of",
]
