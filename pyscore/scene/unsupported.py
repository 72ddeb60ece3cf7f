"""The parts of INScore that pyscore lacks, so that a score which uses one is told so plainly."""

TYPES = frozenset(
    """url video audioio faust faustf faustw faustdsp faustdspf httpd websocket imtrgf accelerometer
    ambientlight compass gyroscope light magnetometer orientation proximity rotation tilt""".split()  # noqa: SIM905
)
METHODS = frozenset(
    """connect disconnect videoMap videoMapf startBench stopBench resetBench writeBench""".split()  # noqa: SIM905
)
EVENTS = frozenset(("midi", "portrait", "landscape", "gfEnter", "gfLeave", "gfActive", "gfIdle"))
APPLICATION_NODES = frozenset(("ssl", "plugins", "midi"))
