"""The parts of INScore that pyscore lacks, so that a score which uses one is told so plainly."""

from pyscore.scene.registry import Registration

TYPES = frozenset(
    """url video audioio faust faustf faustw faustdsp faustdspf httpd websocket imtrgf accelerometer
    ambientlight compass gyroscope light magnetometer orientation proximity rotation tilt""".split()  # noqa: SIM905
)
METHODS = frozenset(
    """connect disconnect videoMap videoMapf startBench stopBench resetBench writeBench""".split()  # noqa: SIM905
)
EVENTS = frozenset(("midi", "portrait", "landscape", "gfEnter", "gfLeave", "gfActive", "gfIdle"))
APPLICATION_NODES = frozenset(("ssl", "plugins", "midi"))


REGISTRATION = Registration(suffixes={"video": "avi wmv mpg mpeg mp4 mov vob", "faustdspf": "dsp"})
