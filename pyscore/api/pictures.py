"""Gives a render the display's painter. Qt is loaded only if there is a picture to draw."""

from collections.abc import Mapping
from pathlib import Path

from pyscore.scene import Update
from pyscore.service import CannotStart
from pyscore.service.offline.render import Draw
from pyscore.service.workers.screen import holding_interrupts, needing_qt

PICTURE_FORMATS = ("png", "svg", "pdf")


def drawing(
    scene: str | None, size: tuple[int, int] | None, part: str | None = None, *, dark: bool = False
) -> Draw:
    def draw(state: Update, files: Mapping[str, Path]) -> None:
        with needing_qt():
            from pyscore.display.pictures import write_pictures

        try:
            with holding_interrupts():
                write_pictures(state, scene, part or "", size, files, dark=dark)
        except LookupError as error:
            raise CannotStart(str(error)) from None

    return draw
