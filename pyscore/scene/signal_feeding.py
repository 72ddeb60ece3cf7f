"""Feeding a signal from inside the program, as audio analysis does. `call.node` is the container."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from pyscore.scene.call import Call
from pyscore.scene.patterns import require_name
from pyscore.scene.signal_messages import use_signals


def ensure_signal(call: Call, name: str, size: int) -> None:
    """Make a simple signal, unless there is one of that name."""
    require_name(name, f"{call.node.address}/signal")
    if name not in call.node.signals:
        use_signals(replace(call, args=("size", size)), name)


def feed_signal(call: Call, name: str, values: Sequence[float], age: Fraction = Fraction(0)) -> None:
    """Add values that were true `age` seconds ago. A signal that no longer exists is passed over."""
    if values and name in call.node.signals:
        use_signals(replace(call, args=tuple(values)), name)
