"""The parts of INScore that pyscore lacks, so that a score which uses one is told so plainly."""

TYPES = frozenset(
    """gmn gmnf gmnstream musicxml musicxmlf pianoroll pianorollf pianorollstream html htmlf svg svgf grid
    file memimg url graph fastgraph radialgraph audio video audioio faust faustf faustw faustdsp faustdspf
    httpd websocket imtrgf accelerometer ambientlight compass gyroscope light magnetometer orientation
    proximity rotation tilt""".split()  # noqa: SIM905
)
METHODS = frozenset(
    """map map+ mapf effect alias save export exportAll edit class refresh preprocess forward parse connect
    read require compatibility defaultShow mouse browse time ticks port outport errport errorAddress
    foreground fullscreen frameless absolutexy windowOpacity opengl""".split()  # noqa: SIM905
)
EVENTS = frozenset(
    """keyDown keyUp touchBegin touchUpdate touchEnd endPaint error export pageCount ready end success cancel
    midi portrait landscape gfEnter gfLeave gfActive gfIdle""".split()  # noqa: SIM905
)
APPLICATION_NODES = frozenset(("debug", "filter", "stats", "ssl", "plugins", "midi"))
SCENE_NODES = frozenset(("signal", "javascript", "fileWatcher", "filter", "debug"))
