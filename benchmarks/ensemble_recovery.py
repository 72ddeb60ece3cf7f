"""How soon three Qt displays equal the score again, after their links were cut for 10 s. It needs root.

Meanwhile the score changes and one display is killed and started again. In two trials of three the service is
killed and started again too, once on its port and once on another.
"""

import argparse
import os
import random
import socket
import tempfile
import time

from ensemble_rig import PLAYERS, QUARTET, Ensemble
from PIL import Image
from watched_display import digest_at_service

CUT_SECONDS, PATIENCE = 10, 6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=9)
    trials, chance, port = parser.parse_args().trials, random.Random(1), 7000
    with tempfile.TemporaryDirectory() as folder, Ensemble(folder) as ensemble:
        venue, service = ensemble.venue, ensemble.service(QUARTET, "--audio=none")
        laptops = [venue.machine() for _ in PLAYERS]
        displays = [
            ensemble.display(laptop, *player) for laptop, player in zip(laptops, PLAYERS, strict=True)
        ]
        time.sleep(8)
        for trial in range(trials):
            for laptop in laptops:
                venue.cut(laptop)
            cut_at = time.perf_counter()
            while " present " in ensemble.send(f"127.0.0.1:{port}/ITL get displays"):
                pass
            gone = time.perf_counter() - cut_at
            displays[0].kill()
            displays[0] = ensemble.display(laptops[0], *PLAYERS[0])
            if trial % 3:
                service.kill()
                service.wait()
                port += 10 * (trial % 3 == 2)
                service = ensemble.service(QUARTET, "--audio=none", f"--port={port}")
            Image.frombytes("RGB", (300, 300), os.urandom(270_000)).save(image := ensemble.folder / "new.png")
            for message in ("cursor tempo 0", f"cursor date {trial} 1", f"photo set img '{image}'"):
                ensemble.send(f"127.0.0.1:{port}/ITL/scene/{message}")
            truth = digest_at_service(venue.stage.inside(socket.socket), port)
            time.sleep(max(cut_at + CUT_SECONDS + chance.random() - time.perf_counter(), 0))
            mended_at = time.perf_counter()
            for laptop in laptops:
                venue.mend(laptop)
            time.sleep(PATIENCE)
            times = (
                next(
                    (f"{frame[0] - mended_at:.2f}" for frame in ensemble.frames(part) if frame[4] == truth),
                    "never",
                )
                for part, *_ in PLAYERS
            )
            kind = ("the same service", "restarted", "restarted on another port")[trial % 3]
            print(f"Listed as gone after {gone:.2f} s; equal after {', '.join(times)} s; {kind}", flush=True)


if __name__ == "__main__":
    main()
