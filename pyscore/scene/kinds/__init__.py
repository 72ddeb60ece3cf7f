"""The object types. A new one is a `Kind` in a module here, and an entry in `KINDS`."""

from pyscore.scene.kinds.image import IMG
from pyscore.scene.kinds.kind import Kind
from pyscore.scene.kinds.shapes import ARC, CURVE, ELLIPSE, LAYER, LINE, POLYGON, RECT, SCENE
from pyscore.scene.kinds.sound import SOUND
from pyscore.scene.kinds.text import TXT, TXTF

KINDS = {kind.name: kind for kind in (TXT, TXTF, IMG, RECT, ELLIPSE, LINE, ARC, POLYGON, CURVE, LAYER, SOUND)}

__all__ = ["KINDS", "SCENE", "Kind"]
