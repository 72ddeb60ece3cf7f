"""The process that paints pictures for the service."""

from pyscore.scene import PictureOrder
from pyscore.service.ports import CannotStart
from pyscore.service.screen import needing_qt
from pyscore.service.worker_loop import Worker


def _paint(order: PictureOrder) -> bytes | str:
    try:
        with needing_qt():
            from pyscore.display.exports import paint_order
    except CannotStart as reason:
        return str(reason)
    return paint_order(order)


if __name__ == "__main__":
    Worker(None).serve(_paint)
