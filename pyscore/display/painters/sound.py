"""A sound is heard and not seen, even if it has a pen."""

from pyscore.display.drawing.base import ItemPainter

PAINTERS = {"sound": ItemPainter()}
