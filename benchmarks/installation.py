"""Memory and pyo streams of the bundled installation: for hours on the logical clock, or live under JACK."""

import argparse
import gc
import os
import shutil
import socket
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, closing
from fractions import Fraction
from pathlib import Path

import numpy as np
import soundfile
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import build_msg
from rig import Rig, worker_of
from usage import megabytes

from pyscore.features.sounds.sound import sound_engine_of
from pyscore.service.offline.render import Job, OfflineSound
from pyscore.sound import ProcessRegistry

TIDES = Path(__file__).resolve().parents[1] / "pyscore/examples/installation/tides.inscore"
SOAK = Path(__file__).resolve().parent / "soak"
PORT = 27600


def spread(counts: list[int]) -> str:
    return f"{min(counts)} to {max(counts)} streams, mean {np.mean(counts):.0f}"


def logical(scores: list[Path], options: argparse.Namespace) -> Iterator[str]:
    registry = ProcessRegistry()
    registry.load(SOAK / "processes.py")
    job = Job(scores, sample_rate=options.sr, block=options.block, registry=registry)
    with closing(OfflineSound(job, print, lambda *_: None)) as sound:
        run, peaks = sound.run, [0.0]
        sound.start(lambda samples: peaks.append(max(peaks.pop(), float(np.abs(samples).max()))))
        run.load()
        for hour in range(options.hours):
            counts, peaks[0] = [], 0.0
            for second in range(hour * 3600, (hour + 1) * 3600):
                sound.advance(Fraction(second + 1))
                counts.append(sound_engine_of(run.score).load[1])
            memory = f"{megabytes(os.getpid()):.1f} MB, {len(gc.get_objects())} objects"
            yield f"hour {hour + 1}: {memory}, {spread(counts)}, peak {peaks[0]:.2f}"


def live(scores: list[Path], options: argparse.Namespace) -> Iterator[str]:
    with Rig(".") as rig, socket.socket(type=socket.SOCK_DGRAM) as replies:
        replies.bind(("127.0.0.1", PORT + 1))
        replies.settimeout(5)
        rig.start_jack(options.sr, options.block)
        flags = ("--port", PORT, "--latency", options.latency, "--processes", SOAK / "processes.py")
        service = rig.serve(*scores, *flags)
        for minute in range(options.live):
            counts = []
            for _ in range(60):
                time.sleep(1)
                replies.sendto(build_msg("/ITL", ["get", "streams"]).dgram, ("127.0.0.1", PORT))
                counts.append(OscMessage(replies.recv(1024)).params[1])
            memory = f"service {megabytes(service.pid):.1f} MB, worker {megabytes(worker_of(service)):.1f} MB"
            yield f"minute {minute + 1}: {memory}, {spread(counts)}"
        service.terminate()
        yield from service.communicate()[0].splitlines()
    yield f"JACK logged {rig.xruns()} xruns"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=24)
    parser.add_argument("--live", type=int, metavar="MINUTES")
    parser.add_argument("--sr", type=int, default=48_000)
    parser.add_argument("--block", type=int, default=256)
    parser.add_argument("--latency", type=int, default=20)
    parser.add_argument("--everything", action="store_true", help="add every other kind of sound")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        soundfile.write(f"{folder}/take.wav", np.sin(np.arange(88_200) ** 1.1 / 50) / 2, 44_100)
        more = [Path(shutil.copy(SOAK / "everything.inscore", folder))] if options.everything else []
        for line in (live if options.live else logical)([TIDES, *more], options):
            print(line, flush=True)


if __name__ == "__main__":
    main()
