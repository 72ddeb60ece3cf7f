"""Times the engine at 48 kHz and block 256: the costliest block of a chord, and what one voice costs."""

import gc
import statistics
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import soundfile

from pyscore.features.sounds.commands import SoundCommand
from pyscore.sound import CATALOGUE
from pyscore.sound.engine import Engine
from pyscore.sound.server import boot

RATE, BLOCK, BLOCKS_A_CHORD, CHORDS = 48_000, 256, 150, 20
BELL = {"freq": 440.0, "amp": 0.01, "attack": 0.006, "decay": 0.4, "release": 0.05}


def defaults(process: str) -> dict[str, float]:
    return {name: row.default for name, row in CATALOGUE[process].parameters.items()}


def block_costs(engine: Engine, server: Any, count: int) -> Iterator[float]:
    """In milliseconds."""
    for _ in range(count):
        began = time.perf_counter()
        engine.begin_block()
        server.process()
        yield (time.perf_counter() - began) * 1000


def chord_cost(server: Any, notes: int, *, on_one_synth: bool) -> float:
    engine, worst = Engine(server, print), []
    for chord in range(CHORDS + 1):
        for note in range(1, notes + 1):
            voice = ("keys", "synth") if on_one_synth else (f"note{note}", "sine")
            values = defaults("synth") | BELL if on_one_synth else BELL
            command = SoundCommand(
                "start" if chord else "prepare", *voice, "", values, note=note * on_one_synth
            )
            engine.submit(engine.position + 2 * BLOCK + 7, command)
        worst.append(max(block_costs(engine, server, BLOCKS_A_CHORD)))
    engine.close()
    return statistics.median(worst[1:])


def voice_costs(server: Any, file: str) -> Iterator[tuple[str, float]]:
    def start(process: str, path: str = "", *, follows: bool = False) -> SoundCommand:
        return SoundCommand("start", "a", process, path, defaults(process), follows=follows)

    cases = {name: [start(name)] for name in ("sine", "fm", "synth", "noise")}
    cases |= {name: [start(name, file)] for name in ("file", "granular")}
    cases["stretched"] = [
        start("file", file, follows=True),
        SoundCommand("seek", "a", parameters={"second": 0, "pace": 0.8}),
    ]
    cases["sine, analysed"] = [start("sine"), SoundCommand("listen", "a", parameters={"harmonics": 8})]
    for name, commands in cases.items():
        engine = Engine(server, print)
        for command in commands:
            engine.submit(0, command)
        yield name, statistics.mean(block_costs(engine, server, 1500))
        engine.close()


def main() -> None:
    server = boot("manual", RATE, BLOCK).start()
    gc.freeze()
    print(f"A block lasts {BLOCK / RATE * 1000:.1f} ms. Each chord's figure is the median of {CHORDS}.")
    for notes in (8, 16, 32, 64):
        print(f"{notes} sines: {chord_cost(server, notes, on_one_synth=False):.1f} ms")
    for notes in (4, 8, 16):
        print(f"{notes} notes of one synth: {chord_cost(server, notes, on_one_synth=True):.1f} ms")
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(f"{folder}/a.wav", np.random.default_rng(0).uniform(-0.5, 0.5, (441_000, 2)), 44_100)
        for name, cost in voice_costs(server, f"{folder}/a.wav"):
            print(f"One voice, {name}: {cost / (BLOCK / RATE * 1000):.1%} of a core")


if __name__ == "__main__":
    main()
