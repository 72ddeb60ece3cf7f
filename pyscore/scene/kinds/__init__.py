"""The object types. A new one is a `Kind` in a module here, and an entry in `KINDS`."""

from pyscore.scene.kinds.graph import GRAPH_KINDS
from pyscore.scene.kinds.image import IMG, SVG, SVGF
from pyscore.scene.kinds.kind import Kind
from pyscore.scene.kinds.notation import NOTATION_KINDS
from pyscore.scene.kinds.shapes import ARC, CURVE, ELLIPSE, LAYER, LINE, POLYGON, RECT, SCENE
from pyscore.scene.kinds.sound import SOUND
from pyscore.scene.kinds.text import TXT, TXTF
from pyscore.scene.kinds.timeline import TIMELINE

_SHAPES = (RECT, ELLIPSE, LINE, ARC, POLYGON, CURVE, LAYER)
KINDS = {
    kind.name: kind
    for kind in (TXT, TXTF, IMG, SVG, SVGF, *_SHAPES, *NOTATION_KINDS, *GRAPH_KINDS, SOUND, TIMELINE)
}

__all__ = ["KINDS", "NOTATION_KINDS", "SCENE", "Kind"]
