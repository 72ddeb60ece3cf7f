"""The parts of INScore that pyscore lacks, so that a score which uses one is told so plainly."""

TYPES = frozenset(
    """pianoroll pianorollf pianorollstream html htmlf grid file memimg url audio video
    audioio faust faustf faustw faustdsp faustdspf httpd websocket imtrgf accelerometer ambientlight compass
    gyroscope light magnetometer orientation proximity rotation tilt""".split()  # noqa: SIM905
)
METHODS = frozenset(
    """alias save export exportAll edit class refresh preprocess forward parse connect disconnect read expr
    compatibility defaultShow mouse browse time ticks port outport errport errorAddress foreground frameless
    absolutexy windowOpacity opengl""".split()  # noqa: SIM905
)
EVENTS = frozenset(
    """keyDown keyUp touchBegin touchUpdate touchEnd endPaint error export ready end success cancel
    midi portrait landscape gfEnter gfLeave gfActive gfIdle""".split()  # noqa: SIM905
)
APPLICATION_NODES = frozenset(("debug", "filter", "stats", "ssl", "plugins", "midi"))
SCENE_NODES = frozenset(("javascript", "fileWatcher", "filter"))
