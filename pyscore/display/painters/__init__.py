"""The painter of each object type. Every module in this folder has a table, `PAINTERS`, by type name."""

import importlib
import pkgutil

from pyscore.display.drawing.base import ItemPainter
from pyscore.display.painters.images import ImagePainter

# A type with no painter of its own, such as each kind of notation, shows its image or its pages.
DEFAULT_PAINTER = ImagePainter()
PAINTERS: dict[str, ItemPainter] = {
    kind: painter
    for module in pkgutil.iter_modules(__path__)
    for kind, painter in importlib.import_module(f"{__name__}.{module.name}").PAINTERS.items()
}
