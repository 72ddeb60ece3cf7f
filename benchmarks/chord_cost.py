"""Times the costliest block of a chord of decaying sines, struck again and again, at 48 kHz and block 256."""

import gc
import statistics
import time

from pyscore.scene import SoundCommand
from pyscore.sound.engine import Engine
from pyscore.sound.server import boot

RATE, BLOCK, BLOCKS_A_CHORD, CHORDS = 48_000, 256, 150, 20
BELL = {"freq": 440.0, "amp": 0.01, "attack": 0.006, "decay": 0.4, "release": 0.05}


def main() -> None:
    server = boot("manual", RATE, BLOCK).start()
    gc.freeze()
    print(f"A block lasts {BLOCK / RATE * 1000:.1f} ms.")
    for notes in (8, 16, 32, 64):
        engine, worst = Engine(server, print), []
        for chord in range(CHORDS + 1):
            for note in range(notes):
                command = SoundCommand(
                    "start" if chord else "prepare", f"note{note}", "sine", parameters=BELL
                )
                engine.submit(engine.position + 2 * BLOCK + 7, command)
            costs = []
            for _ in range(BLOCKS_A_CHORD):
                began = time.perf_counter()
                engine.begin_block()
                server.process()
                costs.append(time.perf_counter() - began)
            worst.append(max(costs))
        engine.close()
        print(f"{notes} notes: {statistics.median(worst[1:]) * 1000:.1f} ms, the median of {CHORDS} chords")


if __name__ == "__main__":
    main()
