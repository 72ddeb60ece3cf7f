"""`make bench`: every figure of speed, timing and size, with its method. It ends with 1 if any is missed.

Usage: all.py [MINUTES]

The minutes are those of the test for dropped blocks, which are 10 unless given. The rest take about 10.
"""

import os
import platform
import subprocess
import sys
from itertools import chain

import display_frames
import dropouts
import growth
import interruptions
import onsets
import probing
import tempos
import voices
from figure import show

from pyscore.sound.priority import FOR_BLOCKS


def _may_have_real_time() -> bool:
    return not subprocess.run(["chrt", "-f", str(FOR_BLOCKS), "true"], capture_output=True).returncode


def main() -> int:
    real_time = "is" if _may_have_real_time() else "is not"
    print(
        f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, Python {platform.python_version()}. "
        f"Real-time priority {real_time} granted.\n"
    )
    parts = probing, onsets, voices, display_frames, tempos, interruptions, growth
    figures = show(chain(*(part.figures() for part in parts), dropouts.figures(*map(float, sys.argv[1:]))))
    missed = [figure.measure for figure in figures if figure.holds is False]
    print(f"\nMissed: {'; '.join(missed)}." if missed else f"\nNone of the {len(figures)} figures is missed.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
