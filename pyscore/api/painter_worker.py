"""The process that paints pictures for the service."""

from pyscore.features.graphics.exporting import PictureOrder
from pyscore.service import CannotStart
from pyscore.service.workers.child import Worker
from pyscore.service.workers.screen import needing_qt


def _paint(order: PictureOrder) -> bytes | str:
    try:
        with needing_qt():
            from pyscore.display.exports import paint_order
    except CannotStart as reason:
        return str(reason)
    return paint_order(order)


if __name__ == "__main__":
    Worker(None).serve(_paint)
