"""The object types. A new one is a `Kind` in a module here, and an entry in `KINDS`."""

from pyscore.scene.kinds.audio import AUDIO
from pyscore.scene.kinds.graph import GRAPH_KINDS
from pyscore.scene.kinds.grid import GRID
from pyscore.scene.kinds.image import IMG, SVG, SVGF
from pyscore.scene.kinds.kind import Kind
from pyscore.scene.kinds.memory_image import MEMIMG
from pyscore.scene.kinds.notation import NOTATION_KINDS
from pyscore.scene.kinds.piano_roll import PIANO_ROLL_KINDS
from pyscore.scene.kinds.shapes import ARC, CURVE, ELLIPSE, LAYER, LINE, POLYGON, RECT
from pyscore.scene.kinds.sound import SOUND
from pyscore.scene.kinds.text import HTML, HTMLF, TXT, TXTF
from pyscore.scene.kinds.timeline import TIMELINE
from pyscore.scene.kinds.window import SCENE

KINDS = {
    kind.name: kind
    for kind in (
        *(TXT, TXTF, HTML, HTMLF, IMG, MEMIMG, SVG, SVGF),
        *(RECT, ELLIPSE, LINE, ARC, POLYGON, CURVE, LAYER, GRID),
        *NOTATION_KINDS,
        *PIANO_ROLL_KINDS,
        *GRAPH_KINDS,
        *(SOUND, AUDIO, TIMELINE),
    )
}

__all__ = ["KINDS", "NOTATION_KINDS", "PIANO_ROLL_KINDS", "SCENE", "Kind"]
