"""Whether 1,000 clicks are on their samples: rendered, and recorded live from JACK's dummy driver.

Usage: onsets.py [--sync] [OPTION OF pyscore serve ...]

JACK drops a block when any client, the recorder included, misses its turn. With --sync it waits instead.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

import numpy as np
import soundfile
from figure import Figure, show
from rig import Rig

RATE, PERIOD, CLICKS, TEMPO = 48_000, 256, 1000, "233.17"
SCORE = f"""
/ITL/scene/tick set sound click;
/ITL/scene/beat set layer;
/ITL/scene/beat watch timeLeave 0 1 1 96 (/ITL/scene/beat date 0, /ITL/scene/tick start);
/ITL/scene/beat watch timeEnter 0 1 1 96 (/ITL/scene/count clock);
/ITL/scene/count set layer;
/ITL/scene/count watch timeLeave 0 1 {CLICKS} 96 (/ITL/scene/beat tempo 0);
/ITL/scene watch timeLeave 0 1 (/ITL/scene/beat tempo {TEMPO});
/ITL/scene tempo 240;
"""


def record(folder: Path, options: Sequence[str]) -> list[str]:
    """Returns what JACK and the service had to report."""
    with Rig(folder) as rig:
        rig.start_jack(RATE, PERIOD, *["-S"] * ("--sync" in options))
        service = rig.serve("clicks.inscore", "--port=17600", *(w for w in options if w != "--sync"))
        rig.start("jack_rec", "-f", "live.wav", "-d", 13, "-b", 24, "-B", 1 << 20, "pyscore:output_1").wait()
        service.terminate()
        remarks = service.communicate()[0].splitlines()
    return [f"JACK logged {rig.xruns()} xruns", *remarks]


def onsets_in(path: Path) -> np.ndarray:
    return np.flatnonzero(soundfile.read(path, always_2d=True)[0][:, 0])


def figures(*options: str) -> Iterator[Figure]:
    step = Fraction(240, 96) / Fraction(TEMPO)
    expected = np.array([round((1 + count * step) * RATE) for count in range(1, CLICKS + 1)])
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name)).joinpath("clicks.inscore").write_text(SCORE)
        render = ["render", "clicks.inscore", "--seconds=13", f"--sr={RATE}", "--wav=offline.wav"]
        subprocess.run(
            [sys.executable, "-m", "pyscore", *render], cwd=folder, check=True, capture_output=True
        )
        remarks = record(folder, options)
        offline, live = onsets_in(folder / "offline.wav"), onsets_in(folder / "live.wav")
    method = f"{CLICKS:,} clicks at tempo {TEMPO}, against round(t x {RATE})"
    yield _figure("offline", offline, expected, [], f"{method}, in the WAV of `render`.")
    method += ", in a recording from JACK's dummy driver. Errors count from the first click."
    yield _figure("live", live - live[:1] + expected[0], expected, remarks, method)


def _figure(where: str, onsets: np.ndarray, expected: np.ndarray, remarks: list[str], method: str) -> Figure:
    error = int(np.abs(onsets - expected).max()) if len(onsets) == len(expected) else None
    result = f"{len(onsets)} clicks of {CLICKS}" if error is None else f"{error} samples at most"
    return Figure(f"Onset error, {where}", "; ".join([result, *remarks]), "0 samples", error == 0, method)


if __name__ == "__main__":
    show(figures(*sys.argv[1:]))
