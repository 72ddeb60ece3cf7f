"""A signal as displays get it: rows of y, thickness, hue, saturation, brightness and alpha."""

import base64
import math

import numpy as np

from pyscore.scene.arguments import Values
from pyscore.scene.signals import Constant, Frames, Part, Row, Signal

MOST_FRAMES = 4096  # more cannot be told apart on a screen
_PLAIN_TRACE = tuple(map(Constant, (0.0, 0.0, 0.0, 0.0, -1.0, 1.0)))  # a thin black line
_PARTS = len(_PLAIN_TRACE)
_CLEAR = -1.0


def count_traces(signal: Signal) -> int:
    return math.ceil(len(signal.parts) / _PARTS)


def encode_traces(signal: Signal) -> Values:
    """Each row as little-endian float32 in Base64. One that cannot vary has a single value."""
    frames, rows = _frames(signal), []
    for start in range(0, len(signal.parts), _PARTS):
        given = signal.parts[start : start + _PARTS]
        rows += _trace([*given, *_PLAIN_TRACE[len(given) :]], frames)
    return tuple(base64.b64encode(row.astype("<f4").tobytes()).decode() for row in rows)


def scrolled(signal: Signal) -> int:
    """By how many frames its longest part has moved."""
    return max(((ring.size, ring.scrolled) for ring in signal.rings), default=(0, 0))[1]


def _frames(signal: Signal) -> Frames:
    """Of a long signal, a choice that moves with its values. One that stood still would make them shimmer."""
    size = signal.size
    if size <= MOST_FRAMES:
        return np.arange(size)
    span, steps, gone = size - 1, MOST_FRAMES - 1, scrolled(signal)
    first = -(-gone * steps // span)
    return np.minimum((first + np.arange(MOST_FRAMES)) * span // steps - gone, span)


def _trace(parts: list[Part], frames: Frames) -> list[Row]:
    rows = [part.at(frames[:1] if isinstance(part, Constant) else frames) for part in parts]
    unplayed = np.zeros(len(frames), bool)
    for ring in Signal(parts).rings:
        unplayed |= ring.unplayed(frames)
    if not unplayed.any():
        return rows
    # What was played last is held, or the trace would end in a stroke towards the default.
    held = np.maximum.accumulate(np.where(unplayed, 0, np.arange(len(frames))))
    *others, alpha = (row[held] if len(row) > 1 else row for row in rows)
    return [*others, np.where(unplayed, _CLEAR, alpha)]
