"""The timing of cues and of updates while a 50 MB image travels to three Qt displays. It needs root.

An update is late by the time from its instant to the frame that first has it, which may begin before it.
"""

import argparse
import os
import tempfile
import time

import numpy as np
from ensemble_load import CUES, STEP, lateness, show
from ensemble_rig import PLAYERS, Ensemble
from PIL import Image

from pyscore.net.osc import encode
from pyscore.script import Message

SIDE = 4100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabits", type=int, help="of each display's link")
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Ensemble(folder) as ensemble:
        image, listener = ensemble.folder / "large.png", ensemble.cue_listener()
        Image.frombytes("RGB", (SIDE, SIDE), os.urandom(3 * SIDE**2)).save(image, compress_level=0)
        parts = " ".join(part for part, *_ in PLAYERS)
        (ensemble.folder / "cues.inscore").write_text(f"{CUES} /ITL/scene/beat part {parts};")
        ensemble.service("cues.inscore", "--audio=none", wrapper=ensemble.own_core)
        for player in PLAYERS:
            laptop = ensemble.venue.machine()
            if options.megabits:
                ensemble.venue.throttle(laptop, options.megabits)
            ensemble.display(laptop, *player, *ensemble.other_core)
        time.sleep(8)
        for title, message in (("Before", ("layer",)), ("With the image", ("img", "large.png"))):
            began, stamp = time.perf_counter(), time.time()
            listener.sendto(encode(Message("/ITL/scene/photo", ("set", *message))), ("127.0.0.1", 7000))
            show(f"{title}, at the service", lateness(listener, options.seconds))
            late = np.concatenate([_late(ensemble, part, began) for part, *_ in PLAYERS])
            show(f"{title}, on the displays", late)
        kept = [path.stat() for path in ensemble.folder.glob("*/pyscore/*") if path.stat().st_size > 50e6]
        times = ", ".join(f"{status.st_mtime - stamp:.1f}" for status in kept)
        print(f"{len(kept)} displays have its {image.stat().st_size / 1e6:.1f} MB, after {times} s")


def _late(ensemble: Ensemble, part: str, since: float) -> np.ndarray:
    _, shown, latest = np.array([frame[:3] for frame in ensemble.frames(part) if frame[0] > since]).T
    instants = np.arange(latest[-1], latest[0] + STEP, -STEP)
    return np.asarray((shown[np.searchsorted(latest, instants - STEP / 2)] - instants) * 1000)


if __name__ == "__main__":
    main()
