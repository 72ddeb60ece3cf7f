"""The options that several commands share, and the checks on their values."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from fractions import Fraction
from ipaddress import IPv4Network
from pathlib import Path

from pyscore.features.ensemble.roster import LARGEST_OFFSET, to_label
from pyscore.scene import Refusal
from pyscore.script import Destination, to_patch
from pyscore.service import limits
from pyscore.sound import ProcessRegistry

_LARGEST_SIDE = 16_384


def integer(low: int, high: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not re.fullmatch(r"\d{1,10}", text) or not low <= int(text) <= high:
            raise ArgumentTypeError(f"'{text}' is not a whole number from {low} to {high}")
        return int(text)

    return convert


port = integer(*limits.PORTS)


def amount(high: int) -> Callable[[str], Fraction]:
    def convert(text: str) -> Fraction:
        if not re.fullmatch(r"\d{1,12}(\.\d{0,18})?|\.\d{1,18}", text) or Fraction(text) > high:
            raise ArgumentTypeError(f"'{text}' is not a number from 0 to {high}")
        return Fraction(text)

    return convert


seconds = amount(10_000_000)


def size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,5})[xX](\d{1,5})", text)
    if not found or not all(0 < int(side) <= _LARGEST_SIDE for side in found.groups()):
        raise ArgumentTypeError(f"'{text}' is not a size such as 1280x720, with sides up to {_LARGEST_SIDE}")
    return int(found[1]), int(found[2])


def destination(text: str) -> Destination:
    host, _, number = text.rpartition(":")
    if not host:
        raise ArgumentTypeError(f"'{text}' is not of the form HOST:PORT")
    return Destination(host, port(number))


def receiver(text: str) -> Destination:
    return to_patch(text) or destination(text)


def network(text: str) -> IPv4Network:
    try:
        return IPv4Network(text, strict=False)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not an address or a range such as 192.168.1.0/24") from None


def label(text: str) -> str:
    try:
        return to_label(text)
    except Refusal as refusal:
        raise ArgumentTypeError(str(refusal)) from None


def offset(text: str) -> float:
    return float(amount(int(LARGEST_OFFSET))(text.removeprefix("-"))) * (-1 if text.startswith("-") else 1)


def key(text: str) -> str:
    if not text:  # an unset shell variable must not switch the key off
        raise ArgumentTypeError("the key is empty")
    return text


def add_key_argument(parser: ArgumentParser, purpose: str) -> None:
    default = os.environ.get("PYSCORE_KEY") or None
    parser.add_argument(
        "--key", type=key, default=default, metavar="WORDS", help=f"{purpose}; or set PYSCORE_KEY"
    )


def add_trust_argument(parser: ArgumentParser) -> None:
    parser.add_argument("--trust", action="store_true", help="let the scores write outside their folders")


def service_name(text: str) -> str:
    if not text.isprintable() or "." in text or not 0 < len(text.encode()) <= 58:
        raise ArgumentTypeError("a name has 1 to 58 bytes, and no full stop")
    return text


def add_sound_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--channels", type=integer(*limits.CHANNELS), default=2, metavar="N", help="audio outputs")
    add("--seed", type=integer(*limits.SEEDS), metavar="N", help="of all that is left to chance")
    add_processes_argument(parser)


def add_processes_argument(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--processes", type=Path, action="append", metavar="FILE.py", help="sound processes of your own")


def load_processes(options: Namespace) -> ProcessRegistry:
    loaded = ProcessRegistry()
    for path in options.processes or ():
        loaded.load(path)
    return loaded
