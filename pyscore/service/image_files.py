"""Reading, checking and hashing image files. In live play the large ones are read on another thread."""

import hashlib
import importlib
import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path

from pyscore.scene import IMAGE_FORMATS, MOST_PIXELS, Image, Refusal
from pyscore.service.background import Background

_LARGEST_READ_AT_ONCE = 256 << 10
_PLUGINS = ("Png", "Jpeg", "Gif", "Bmp", "Tiff", "WebP")


class ImageFiles:
    def __init__(self, background: Background) -> None:
        self._background = background
        self._read = lru_cache(maxsize=32)(self._read_anew)

    def warm_up(self) -> None:
        for name in _PLUGINS:  # or the first picture would hold up the score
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
    import PIL.Image  # a render with no picture does not pay for this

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
