"""How far apart the clocks of three Qt displays are, while they show the quartet. It needs root.

Each display's own clock is skewed and drifts. The figure is the gap between the earliest and the latest of
them, every 10 ms from the first frame that all three have drawn.
"""

import argparse
import tempfile
import time

import numpy as np
from ensemble_rig import PLAYERS, QUARTET, Ensemble


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--bad", action="store_true", help="20 ± 10 ms of delay and 2%% loss, each way")
    parser.add_argument("--jack", action="store_true", help="with JACK's dummy driver as the master clock")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Ensemble(folder) as ensemble:
        if options.jack:
            ensemble.start_jack(48_000, 256)
        ensemble.service(QUARTET, "--audio=jack" if options.jack else "--audio=none")
        for player in PLAYERS:
            laptop = ensemble.venue.machine()
            if options.bad:
                ensemble.venue.spoil(laptop, 20, 10, 2)
            ensemble.display(laptop, *player)
        time.sleep(options.seconds)
        logs = [np.array([frame[:2] for frame in ensemble.frames(part)]) for part, *_ in PLAYERS]
        print(ensemble.roster(), end="")
        drops = ensemble.losses()
        xruns = f"; JACK logged {ensemble.xruns()} xruns" if options.jack else ""
    grid = np.arange(max(log[0, 0] for log in logs), min(log[-1, 0] for log in logs), 0.01)
    gaps = np.ptp([np.interp(grid, log[:, 0], log[:, 1] - log[:, 0]) for log in logs], axis=0) * 1000
    print(f"Between displays, over {len(grid) / 100:.0f} s: median {np.median(gaps):.3f} ms", end=", ")
    print(f"p99 {np.percentile(gaps, 99):.3f} ms, most {gaps.max():.3f} ms, at {gaps.argmax() / 100:.1f} s")
    print(f"After the first 2 s, at most {gaps[200:].max():.3f} ms; links were lost {drops} times{xruns}")


if __name__ == "__main__":
    main()
