"""Kills or freezes the sound worker, and measures the gap in a held tone at JACK's own output."""

import os
import signal
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile
from rig import Rig, worker_of

RATE, PERIOD, TRIALS = 48_000, 256, 10


def gap(fault: signal.Signals) -> float:
    with tempfile.TemporaryDirectory() as folder, Rig(folder) as rig:
        Path(folder, "tone.inscore").write_text("/ITL/scene/a set sound sine freq 997; /ITL/scene/a start;")
        rig.start_jack(RATE, PERIOD, driver=("--monitor",))
        service = rig.serve("tone.inscore", "--port=17600")
        recorder = rig.start("jack_rec", "-f", "out.wav", "-d", 5, "-B", 1 << 20, "system:monitor_1")
        time.sleep(1)
        os.kill(worker_of(service), fault)
        recorder.wait()
        blocks = soundfile.read(f"{folder}/out.wav")[0][: 5 * RATE // PERIOD * PERIOD].reshape(-1, PERIOD)
    # JACK may repeat the last block of a client that hangs.
    is_playing = blocks[1:].any(axis=1) & (blocks[1:] != blocks[:-1]).any(axis=1)
    assert is_playing[-1], "the tone did not come back"
    return float(np.diff(np.flatnonzero(is_playing)).max() * PERIOD / RATE)


def main() -> None:
    for name, fault in (("crash", signal.SIGKILL), ("hang", signal.SIGSTOP)):
        gaps = [gap(fault) for _ in range(TRIALS)]
        print(f"{name}: median {statistics.median(gaps):.2f} s, longest {max(gaps):.2f} s, of {TRIALS}")


if __name__ == "__main__":
    main()
