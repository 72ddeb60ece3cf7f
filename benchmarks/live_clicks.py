"""Records 1,000 live clicks from JACK's dummy driver, and counts those that are not on their sample.

Usage: live_clicks.py [--sync] [OPTION OF pyscore serve ...]

JACK drops a block when any client, the recorder included, misses its turn. With --sync it waits instead.
"""

import sys
import tempfile
import wave
from fractions import Fraction
from pathlib import Path

import numpy as np
from jack_rig import Rig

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


def record(folder: Path) -> list[str]:
    """Returns what JACK and the service had to report."""
    (folder / "clicks.inscore").write_text(SCORE)
    with Rig(folder) as rig:
        rig.start_jack(RATE, PERIOD, *["-S"] * ("--sync" in sys.argv))
        service = rig.serve("clicks.inscore", "--port=17600", *(w for w in sys.argv[1:] if w != "--sync"))
        rig.start("jack_rec", "-f", "live.wav", "-d", 13, "-b", 24, "-B", 1 << 20, "pyscore:output_1").wait()
        service.terminate()
        remarks = service.communicate()[0].splitlines()
    return [f"JACK logged {rig.xruns()} xruns", *remarks]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        remarks = record(Path(folder))
        with wave.open(f"{folder}/live.wav") as file:
            frames = np.frombuffer(file.readframes(file.getnframes()), np.uint8).reshape(-1, 3)
    onsets = np.flatnonzero(frames.any(axis=1))
    expected = [round(count * Fraction(240, 96) / Fraction(TEMPO) * RATE) for count in range(1, CLICKS + 1)]
    right = set(np.diff(expected).tolist())
    odd = [gap for gap in np.diff(onsets).tolist() if gap not in right]
    is_exact = np.array_equal(np.diff(onsets), np.diff(expected))
    verdict = (
        "every gap as rendered" if is_exact else f"NOT as rendered, with gaps of {odd} among {sorted(right)}"
    )
    print(f"{len(onsets)} of {CLICKS} clicks, {verdict}", *remarks, sep="; ")


if __name__ == "__main__":
    main()
