"""Scores of any size, each large in one way."""

from collections.abc import Callable
from pathlib import Path
from random import Random

from pyscore.script import Message
from pyscore.service.offline.run import OfflineRun

_COLUMNS = 250
_BAR = "c/8 d e/4 f/8 g a/4 "


def objects(count: int, _: Path) -> str:
    return "".join(
        f"/ITL/scene/o{n} set rect 0.02 0.02; /ITL/scene/o{n} x {n % 100 / 50 - 1};\n"
        f"/ITL/scene/o{n} y {n % 97 / 50 - 1}; /ITL/scene/o{n} color {n % 256} 80 160;\n"
        for n in range(count)
    )


def running_objects(count: int, _: Path) -> str:
    """Each has a tempo of its own, and an event at date 1,000."""
    return "".join(
        f"/ITL/scene/r{n} set rect 0.02 0.02; /ITL/scene/r{n} tempo {40 + n / 100};\n"
        f"/ITL/scene/r{n} watch timeEnter 1000 1001 (/ITL/scene/r{n} date 0);\n"
        for n in range(count)
    )


def watches(count: int, _: Path) -> str:
    dates = Random(1).sample(range(count), count)
    lines = (f"/ITL/scene/w watch timeEnter {n} 4 {n + 1} 4 (/ITL/scene/w x {n});\n" for n in dates)
    return f"/ITL/scene/w set rect 0.1 0.1;\n{''.join(lines)}"


def map_text(count: int) -> str:
    cells = ((n, *divmod(n, _COLUMNS)) for n in range(count))
    return "\n".join(f"( [{x}, {x + 1}[ [{y}, {y + 1}[ ) ( [{n}/4, {n + 1}/4[ )" for n, y, x in cells)


def map_size(count: int) -> tuple[int, int]:
    return _COLUMNS, count // _COLUMNS


def map_segments(count: int, folder: Path) -> str:
    (folder / "large.map").write_text(map_text(count))
    width, height = map_size(count)
    return (
        f"""/ITL/scene/page set svg '<svg width="{width}" height="{height}"/>';\n"""
        "/ITL/scene/page mapf large.map;\n"
    )


def boxes(count: int, _: Path) -> str:
    """Each meets the next."""
    lines = (
        f"/ITL/scene/piece box b{n} {n} 1;\n" + f"/ITL/scene/piece relate b{n - 1} meets b{n};\n" * bool(n)
        for n in range(count)
    )
    return f"/ITL/scene/piece set timeline;\n{''.join(lines)}"


def boxes_in_a_file(count: int, folder: Path) -> str:
    run = OfflineRun([written(boxes, count, folder)], print)
    run.load()
    run.score.receive(Message("/ITL/scene/piece", ("save", str(folder / "large.xml"))))
    return "/ITL load large.xml;"


def bars(count: int, folder: Path) -> str:
    (folder / "large.gmn").write_text(f'[\\meter<"4/4"> {_BAR * count}]')
    return "/ITL/scene/music set gmnf large.gmn;\n"


def script_lines(count: int, _: Path) -> str:
    lines = (
        f"v{n} = {n} + 1;\n" if n % 2 else f"/ITL/scene/a x {n / count};  # a step\n" for n in range(count)
    )
    return f"/ITL/scene/a set rect 0.1 0.1;\n{''.join(lines)}"


def written(make: Callable[[int, Path], str], count: int, folder: Path) -> Path:
    path = folder / f"{make.__name__}.inscore"
    path.write_text(make(count, folder))
    return path
