"""The waveform of a sound file as an SVG: the lowest and highest sample of each column and channel."""

from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile

from pyscore.sound.materials.material import Frames
from pyscore.sound.sound_files import SoundReader

_FEWEST_COLUMNS, _MOST_COLUMNS, _COLUMNS_A_SECOND = 100, 1600, 200
_MOST_CHANNELS, _LONGEST_READ = 8, 1 << 18
_THINNEST = 0.004  # of a channel's height, so that silence is a line


@lru_cache(maxsize=32)
def draw_waveform(path: Path, _version: object) -> str:
    """What cannot be read is drawn as silence."""
    try:
        with SoundReader(str(path)) as file:
            wanted = min(
                max(file.frames * _COLUMNS_A_SECOND // file.samplerate, _FEWEST_COLUMNS), _MOST_COLUMNS
            )
            edges = np.linspace(0, file.frames, max(min(wanted, file.frames), 1) + 1).astype(int).tolist()
            extremes = np.stack([_extremes(file, *column) for column in pairwise(edges)], axis=1)
    except (soundfile.SoundFileError, OSError):
        extremes = np.zeros((2, 1, 1), np.float32)
    _, columns, channels = extremes.shape
    outlines = (_outline(extremes[:, :, channel].clip(-1, 1), channel) for channel in range(channels))
    drawing = f'<path fill="currentColor" d="{"".join(outlines)}"/>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {columns} {1000 * channels}">{drawing}</svg>'
    )


def _extremes(file: SoundReader, low: int, high: int) -> Frames:
    """The highest and the lowest sample of each channel."""
    blocks = (
        file.between(first, min(first + _LONGEST_READ, high)) for first in range(low, high, _LONGEST_READ)
    )
    found = [
        edge(np.nan_to_num(block), axis=1) for block in blocks if block.size for edge in (np.max, np.min)
    ]
    found = found or [np.zeros(file.channels, np.float32)]
    return np.stack([np.max(found, axis=0), np.min(found, axis=0)])[:, :_MOST_CHANNELS]


def _outline(extremes: Frames, channel: int) -> str:
    tops, bottoms = (
        1000 * channel + 500 * (1 - edge + shift)
        for edge, shift in zip(extremes, (-_THINNEST, _THINNEST), strict=True)
    )
    there = "".join(f"V{top:.0f}h1" for top in tops)
    back = "".join(f"V{bottom:.0f}h-1" for bottom in bottoms[::-1])
    return f"M0 {tops[0]:.0f}{there}{back}z"
