"""Edits and triggers on a large interactive score, alone and with the packet for a display.

Usage: python benchmarks/boxes.py [BOXES]
"""

import gc
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random

from pyscore.scene import Problem, Score, take_changes
from pyscore.script import Atom, Message
from pyscore.service.connections.contents import ContentStore
from pyscore.service.connections.feeds import EncodedScore
from pyscore.service.offline.run import OfflineRun

Args = tuple[Atom, ...]
Times = tuple[float, float]  # of the message, and of that with the packet
TRIALS = 200


def chain(count: int) -> Iterator[Args]:
    """The worst case: any move moves every box."""
    for n in range(count):
        yield "box", f"b{n}", 100 + n, 1
        yield from [("relate", f"b{n - 1}", "meets", f"b{n}")] * bool(n)


def web(count: int) -> Iterator[Args]:
    """Structures of ten in a row, with relations and bounded gaps inside and between them."""
    for n in range(0, count, 10):
        yield "box", f"b{n}", 100 + 2 * n, 19
        yield from [("gap", f"b{n - 10}.end", f"b{n}.start", 0.5, 2)] * bool(n)
        for inner in range(n + 1, n + 10):
            yield "box", f"b{inner}", 2 * (inner - n - 1), 2.5, f"b{n}"
            yield from [("relate", f"b{inner - 1}", "overlaps", f"b{inner}")] * (inner > n + 1)
            yield from [("relate", f"b{inner - 10}", "before", f"b{inner}")] * bool(n)


def send(score: Score, *args: Atom) -> Times:
    began = time.perf_counter()
    score.receive(Message("/ITL/scene/piece", args))
    done = time.perf_counter()
    EncodedScore(ContentStore()).take(take_changes(score))
    return (done - began) * 1000, (time.perf_counter() - began) * 1000


def show(name: str, trial: Callable[[], Times]) -> None:
    columns = [sorted(column) for column in zip(*(trial() for _ in range(TRIALS)), strict=True)]
    alone, shown = (f"{statistics.median(each):.1f} / {each[TRIALS * 99 // 100 - 1]:.1f}" for each in columns)
    print(f"  {name}: {alone}; with a display {shown}")


def measure(shape: Callable[[int], Iterator[Args]], count: int) -> None:
    problems: list[Problem] = []
    score, chance = OfflineRun([], problems.append).score, Random(1)
    for args in (("set", "timeline"), *shape(count)):
        send(score, *args)
    assert not problems, problems
    score.changes.wanted = True

    gc.freeze()  # as the service does once its scores are loaded

    def undone(*args: Atom) -> Times:
        refused, took = len(problems), send(score, *args)
        if len(problems) == refused:
            send(score, "undo")
        return took

    def any_box() -> str:
        return f"b{chance.randrange(count)}"

    def move() -> Times:
        [reply] = score.ask(Message("/ITL/scene/piece", ("where", any_box())))
        return undone("move", str(reply.args[1]), float(str(reply.args[2])) + chance.uniform(-50, 50))

    def tap() -> Times:
        score.advance(score.now + Fraction(3))
        return send(score, "trigger")

    print(f"{shape.__name__}, {count} boxes: median / p99 in ms")
    show("move", move)
    show("resize", lambda: undone("resize", any_box(), chance.uniform(0.1, 50)))
    show("step of a drag", lambda: send(score, "drag", f"b{count // 2}", "box", chance.uniform(-50, 50), 0))
    send(score, "undo")
    show("relate, mostly refused", lambda: undone("relate", any_box(), "meets", any_box()))
    show("add a box", lambda: undone("box", "new", 1, 1))
    for n in range(1, count, 2):
        send(score, "point", f"b{n}.start", "strategy", "tempo", "hurry", 1)
    send(score, "start", "b1.start")
    show("trigger", tap)
    show("move in a performance", move)


if __name__ == "__main__":
    for each in (chain, web):
        measure(each, int(sys.argv[1]) if sys.argv[1:] else 1000)
