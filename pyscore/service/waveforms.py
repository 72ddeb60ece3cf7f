"""The waveform of a sound file as an SVG: the lowest and highest sample of each column and channel."""

from functools import lru_cache
from pathlib import Path

import numpy as np
import soundfile

_COLUMNS, _MOST_CHANNELS, _LONGEST_READ = 1600, 8, 1 << 18
_THINNEST = 0.004  # of a channel's height, so that silence is a line


@lru_cache(maxsize=32)
def draw_waveform(path: Path, _version: object) -> str:
    """What cannot be read is drawn as silence."""
    extremes = np.zeros((2, _COLUMNS, 1))
    try:
        with soundfile.SoundFile(path) as file:
            extremes = np.zeros((2, min(_COLUMNS, max(file.frames, 1)), min(file.channels, _MOST_CHANNELS)))
            _, columns, channels = extremes.shape
            for column in range(columns):
                count = (column + 1) * file.frames // columns - column * file.frames // columns
                blocks = (
                    np.nan_to_num(each[:, :channels])
                    for each in file.blocks(_LONGEST_READ, frames=count, dtype="float32", always_2d=True)
                )
                if edges := [
                    edge for block in blocks if len(block) for edge in (block.max(axis=0), block.min(axis=0))
                ]:
                    extremes[:, column] = np.max(edges, axis=0), np.min(edges, axis=0)
    except (soundfile.SoundFileError, OSError):
        pass
    _, columns, channels = extremes.shape
    outlines = (_outline(extremes[:, :, channel].clip(-1, 1), channel) for channel in range(channels))
    drawing = f'<path fill="currentColor" d="{"".join(outlines)}"/>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {columns} {1000 * channels}">{drawing}</svg>'
    )


def _outline(extremes: np.ndarray[tuple[int, ...], np.dtype[np.float64]], channel: int) -> str:
    tops, bottoms = (
        1000 * channel + 500 * (1 - edge + shift)
        for edge, shift in zip(extremes, (-_THINNEST, _THINNEST), strict=True)
    )
    there = "".join(f"V{top:.0f}h1" for top in tops)
    back = "".join(f"V{bottom:.0f}h-1" for bottom in bottoms[::-1])
    return f"M0 {tops[0]:.0f}{there}{back}z"
