"""INScore's colour numbers: ints span their range, and floats span -1 to 1."""

import colorsys
import re
from collections.abc import Sequence

import webcolors

from pyscore.scene.arguments import Args, to_float
from pyscore.scene.ports import BadParameters
from pyscore.script import suggestion

Channels = tuple[int, ...]

RGBA_RANGES = (255, 255, 255, 255)
HSBA_RANGES = (360, 100, 100, 255)
_HUE_RANGE = 360
_HEXADECIMAL = re.compile(r"(?:0x|#)((?:[0-9a-f]{2}){3,4})", re.IGNORECASE)


def to_rgba(args: Args, alpha: int = 255) -> Channels:
    if len(args) == 1 and isinstance(args[0], str):
        return (*_named(args[0]), alpha)[:4]
    return to_colour(args, RGBA_RANGES, alpha)


def to_colour(args: Args, ranges: Sequence[int], alpha: int = 255) -> Channels:
    """Three channels, which get `alpha`, or four."""
    return (*to_channels(args, ranges_for(args, ranges)), alpha)[:4]


def ranges_for(args: Args, ranges: Sequence[int]) -> Sequence[int]:
    if len(args) not in (3, 4):
        raise BadParameters(f"3 or 4 values expected, not {len(args)}")
    return ranges[: len(args)]


def to_channels(args: Args, ranges: Sequence[int]) -> Channels:
    numbers = [to_float(argument) for argument in args]
    if not _are_integers(args, numbers):
        numbers = [
            number * 180 if top == _HUE_RANGE else (number + 1) / 2 * top
            for number, top in zip(numbers, ranges, strict=True)
        ]
    return tuple(_limited(int(number), top) for number, top in zip(numbers, ranges, strict=True))


def shifted(channels: Sequence[int], args: Args, ranges: Sequence[int]) -> Channels:
    """Add `args` to the first channels."""
    steps = [to_float(argument) for argument in args]
    if not _are_integers(args, steps):
        steps = [step * top / 2 for step, top in zip(steps, ranges, strict=True)]
    moved = (_limited(old + int(step), top) for old, step, top in zip(channels, steps, ranges, strict=False))
    return (*moved, *channels[len(steps) :])


def hsb_of(rgb: Sequence[int]) -> Channels:
    hue, saturation, brightness = colorsys.rgb_to_hsv(rgb[0] / 255, rgb[1] / 255, rgb[2] / 255)
    return round(hue * 360) % 360, round(saturation * 100), round(brightness * 100)


def rgb_of(hsb: Sequence[int]) -> Channels:
    return tuple(
        int(part * 255 + 1e-9) for part in colorsys.hsv_to_rgb(hsb[0] / 360, hsb[1] / 100, hsb[2] / 100)
    )


def _are_integers(args: Args, numbers: Sequence[float]) -> bool:
    if all(isinstance(argument, int) for argument in args):
        return True
    # Pd sends floats only: 255. 128. 0. cannot be meant as -1 to 1.
    if all(number.is_integer() for number in numbers) and max(map(abs, numbers)) > 1:
        return True
    if any(isinstance(argument, int) for argument in args):
        raise BadParameters("a colour is all ints, or all floats from -1 to 1")
    return False


def _limited(value: int, top: int) -> int:
    return value % top if top == _HUE_RANGE else min(max(value, 0), top)


def _named(name: str) -> Channels:
    if digits := _HEXADECIMAL.fullmatch(name):
        return tuple(bytes.fromhex(digits[1]))
    try:
        return tuple(webcolors.name_to_rgb(name))
    except ValueError:
        hint = suggestion(name, webcolors.names())
        raise BadParameters(f"'{name}' is neither an HTML colour name nor 0xRRGGBB{hint}") from None
