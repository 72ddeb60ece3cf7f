"""The scores that `display_frames.py` shows, and the OSC that moves them. A 16:9 window is 3.55 by 2."""

import math
import random
from collections.abc import Iterator
from itertools import accumulate, pairwise

from pyscore.net.osc import encode, encode_bundle
from pyscore.script import Message

CURSORS, GRAPHS, GRAPH_FRAMES = 16, 8, 400
_LANES, _RINGS, _BARS = 20, 4, 16
MASTERS = _LANES + _RINGS
_SHAPES_A_BUNDLE = 20
_BARS_OF_MUSIC = 32


def _script(lines: list[str]) -> str:
    return "".join(f"{line};\n" for line in lines).replace("~", "/ITL/scene")


def _shapes(count: int) -> list[str]:
    """Rectangles and ellipses in turn, 16 to 43 pixels a side, translucent and all different."""
    chance, lines = random.Random(1), []
    for number in range(count):
        width, height, x, y = (
            chance.uniform(*span) for span in ((0.03, 0.08), (0.03, 0.08), (-1.7, 1.7), (-0.95, 0.95))
        )
        lines += [
            f"~/s{number} set {('rect', 'ellipse')[number % 2]} {width:.4f} {height:.4f}",
            f"~/s{number} color {' '.join(str(chance.randrange(2, 230)) for _ in 'rgb')} 200",
            f"~/s{number} x {x:.4f}",
            f"~/s{number} y {y:.4f}",
        ]
    return lines


def still_shapes(count: int) -> str:
    return _script(_shapes(count))


def shapes_with_a_tempo(count: int) -> str:
    """None moves: half stand free, and half run at the tempo of their master."""
    lines = ["~/lane set rect 3.4 0.01", f"~/lane duration {count} 1", *_shapes(count)]
    for number in range(0, count, 2):
        lines += [f"~/s{number} date {number} 1", f"~/sync s{number} lane"]
    return _script([*lines, "~/lane tempo 60", "~/s[0-9]* tempo 60"])


def running_shapes(count: int) -> str:
    """Four in five run along lanes with maps of uneven bars, and the rest round ellipses. All loop."""
    chance, lines = random.Random(2), _shapes(count)
    for lane in range(_LANES):
        widths = [chance.uniform(1, 3) for _ in range(_BARS)]
        edges = [2 * edge / sum(widths) - 1 for edge in (0, *accumulate(widths))]
        cells = " ".join(
            f"([{left:.4f}, {right:.4f}[ [-1., 1.[) ([{bar}/4, {bar + 1}/4[)"
            for bar, (left, right) in enumerate(pairwise(edges))
        )
        name = f"~/m{lane}"
        lines += [f"{name} set rect 3.4 0.004", f"{name} y {lane / 10 - 0.95:.2f}", f'{name} map "{cells}"']
    for ring in range(_RINGS):
        name = f"~/m{_LANES + ring}"
        lines += [f"{name} set ellipse {0.8 * (ring + 1):.1f} {0.45 * (ring + 1):.2f}", f"{name} alpha 0"]
    lines.append("~/m* duration 4 1")
    for number in range(count):
        name = f"~/s{number}"
        master = f"m{chance.randrange(_LANES)}" if number % 5 else f"m{_LANES + number % _RINGS} syncFrame"
        lines += [
            f"~/sync s{number} {master}",
            f"{name} date {chance.randrange(4000)} 1000",
            f"{name} watch timeLeave 0 1 4 1 ({name} date 0 1)",
            f"{name} tempo {chance.randrange(30, 120)}",
        ]
    return _script(lines)


def moves(count: int, steps: int) -> Iterator[bytes]:
    """Bundles of `x` and `y`, that take each shape once round a circle of its own."""
    chance = random.Random(3)
    centres = [(chance.uniform(-1.6, 1.6), chance.uniform(-0.85, 0.85)) for _ in range(count)]
    for step in range(steps):
        packets = []
        for number, (x, y) in enumerate(centres):
            angle, address = math.tau * step / steps + number, f"/ITL/scene/s{number}"
            packets += [
                encode(Message(address, ("x", x + 0.1 * math.cos(angle)))),
                encode(Message(address, ("y", y + 0.1 * math.sin(angle)))),
            ]
        for start in range(0, len(packets), 2 * _SHAPES_A_BUNDLE):
            yield encode_bundle(packets[start : start + 2 * _SHAPES_A_BUNDLE])


def page_with_graphs() -> str:
    """A quartet on the left. On the right, graphs whose height, thickness and hue all vary."""
    chance = random.Random(4)
    voices = (
        f'[ \\clef<"{clef}"> \\meter<"4/4"> '
        + " ".join(f"{chance.choice('cdefgab')}{octave}/8" for _ in range(8 * _BARS_OF_MUSIC))
        + " ]"
        for clef, octave in (("g", 2), ("g", 1), ("alto", 1), ("f", 0))
    )
    lines = [f"~/music set gmn '{{ {', '.join(voices)} }}'", "~/music columns 1"]
    lines += ["~/music pageFormat 42 59.4", "~/music fit 2 2", "~/music x -1."]
    for number in range(CURSORS):
        name = f"~/c{number}"
        lines += [
            f"{name} set rect 0.008 1",
            f"{name} color {15 * number} 40 {240 - 15 * number} 170",
            f'~/sync c{number} "music:system" v',
            f"{name} date {number} 1",
            f"{name} watch timeLeave 0 1 20 1 ({name} date 0 1)",
            f"{name} tempo {60 + 4 * number}",
        ]
    for number in range(GRAPHS):
        name, parts = f"~/g{number}", [f"{part}{number}" for part in "yth"]
        lines += [f"~/signal/{part} size {GRAPH_FRAMES}" for part in parts]
        lines += [
            f"~/signal/v{number} set {' '.join(parts)} 0.7 0.5 1.",
            *(
                f"~/signal/v{number} {' '.join(map(str, _heard(number, at)))}"
                for at in range(-GRAPH_FRAMES, 0)
            ),
            f"{name} set graph v{number}",
            f"{name} width 1.9",
            f"{name} height 0.22",
            f"{name} x 0.75",
            f"{name} y {number * 0.245 - 0.86:.3f}",
            f"{name} penWidth 1",
        ]
    return _script(lines)


def signal_frames(frames: int) -> Iterator[bytes]:
    """For each frame, a bundle with a value for every signal."""
    for frame in range(frames):
        yield encode_bundle(
            encode(Message(f"/ITL/scene/signal/v{number}", _heard(number, frame))) for number in range(GRAPHS)
        )


def _heard(graph: int, frame: int) -> tuple[float, float, float]:
    """Like an analysed voice: notes with vibrato and some noise, each dying away."""
    note, age = divmod(frame, 15 + graph)
    pitch = random.Random(f"{graph} {note}").uniform(-0.6, 0.6)
    noise = random.Random(f"{graph} {frame} noise").gauss(0, 0.02)
    height, thickness = pitch + 0.05 * math.sin(0.7 * frame) + noise, 0.4 * math.exp(-age / 10)
    return round(height, 3), round(thickness, 3), round(math.sin(frame / 30 + graph), 3)
