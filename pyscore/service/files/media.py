"""Reads and checks images, and draws waveforms. In live play, large files are read on another thread."""

import hashlib
import importlib
import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile

from pyscore.features.graphics.images import IMAGE_FORMATS, MOST_PIXELS
from pyscore.scene import Image, Refusal
from pyscore.service.background import Background
from pyscore.sound.materials.material import Frames
from pyscore.sound.sound_files import SoundReader

_LARGEST_READ_AT_ONCE = 256 << 10
_PLUGINS = ("Png", "Jpeg", "Gif", "Bmp", "Tiff", "WebP")

_FEWEST_COLUMNS, _MOST_COLUMNS, _COLUMNS_A_SECOND = 100, 1600, 200
_MOST_CHANNELS, _LONGEST_READ = 8, 1 << 18
_THINNEST = 0.004  # the least share of a channel's height, so that silence shows as a line


class ImageFiles:
    def __init__(self, background: Background) -> None:
        self._background = background
        self._read = lru_cache(maxsize=32)(self._read_anew)

    def warm_up(self) -> None:
        for name in _PLUGINS:  # importing these at the first picture would hold up the score
            importlib.import_module(f"PIL.{name}ImagePlugin")

    def get(self, path: Path, status: os.stat_result, name: str) -> Image:
        image = self._read(path, name, status.st_size, status.st_mtime_ns)
        if image.fault:
            raise Refusal(image.fault)
        return image

    def _read_anew(self, path: Path, name: str, size: int, _modified: int) -> Image:
        with warnings.catch_warnings(action="ignore"):
            image = Image(*_measured(path, name))
            if self._background.is_on and size > _LARGEST_READ_AT_ONCE:
                self._background.run(partial(_contents_or_fault, path, name), lambda read: image.take(*read))
            else:
                image.take(*_contents(path, name))
        return image


def image_in(data: bytes) -> Image:
    with warnings.catch_warnings(action="ignore"):
        image = Image(*_measured(io.BytesIO(data), "the picture"))
        image.take(*_contents(data, "the picture"))
    return image


def _contents_or_fault(path: Path, name: str) -> tuple[str, bytes, str]:
    try:
        return *_contents(path, name), ""
    except Refusal as refusal:
        return "", b"", str(refusal)


def _measured(source: Path | io.BytesIO, name: str) -> tuple[int, int]:
    import PIL.Image  # a render with no picture is spared this import

    with _refusing(name), PIL.Image.open(source, formats=IMAGE_FORMATS) as picture:
        if picture.width * picture.height > MOST_PIXELS:
            raise PIL.Image.DecompressionBombError
        return picture.size


def _contents(source: Path | bytes, name: str) -> tuple[str, bytes]:
    import PIL.Image

    with _refusing(name):
        data = source if isinstance(source, bytes) else source.read_bytes()
        with PIL.Image.open(io.BytesIO(data), formats=IMAGE_FORMATS) as picture:
            picture.verify()
    return hashlib.sha256(data).hexdigest(), data


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    import PIL.Image

    try:
        yield
    except PIL.Image.DecompressionBombError:
        raise Refusal(f"cannot show {name}: it has more than {MOST_PIXELS:,} pixels") from None
    except (OSError, ValueError, SyntaxError) as error:
        if isinstance(error, OSError) and error.filename:
            raise Refusal(f"cannot read {name}: {error.strerror}") from None
        raise Refusal(
            f"cannot show {name}: it is damaged, or not one of {', '.join(IMAGE_FORMATS)}"
        ) from None


@lru_cache(maxsize=32)
def draw_waveform(path: Path, _version: object) -> str:
    """An SVG of the lowest and highest sample in each column. An unreadable file is drawn as silence."""
    try:
        with SoundReader(str(path)) as file:
            wanted = max(file.frames * _COLUMNS_A_SECOND // file.samplerate, _FEWEST_COLUMNS)
            columns = max(min(wanted, _MOST_COLUMNS, file.frames), 1)
            edges = np.linspace(0, file.frames, columns + 1).astype(int).tolist()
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
