"""Many voices: 256 sines offline against bare pyo, and 500 new voices a second live."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from figure import Figure, show
from remote import CUE_PORT, PORT, Remote, arrivals
from rig import Rig, late_commands

RATE, BLOCK = 48_000, 256
VOICES, SECONDS, TURNS = 256, 120, 3
FREQUENCIES = [round(100 + 7.3 * number, 1) for number in range(VOICES)]
SINES = "".join(
    f"/ITL/scene/s{number} set sound sine freq {frequency} amp 0.003; /ITL/scene/s{number} start;\n"
    for number, frequency in enumerate(FREQUENCIES)
)
BARE = f"""
import pyo
server = pyo.Server(sr={RATE}, nchnls=2, buffersize={BLOCK}, duplex=0, audio="offline").boot()
server.recordOptions(dur={SECONDS}, filename="bare.wav", sampletype=1)
left = pyo.Sine({FREQUENCIES}, mul=0.003).out([0] * {VOICES})
right = pyo.Sig(left).out([1] * {VOICES})
server.start()
"""
STARTS, LIVE_SECONDS, SOUNDS = 500, 20, 50
STREAM = "".join(
    f"/ITL/scene/v{n} set sound sine freq {300 + 20 * n} amp 0.01 attack 0.001 decay 0.04;\n"
    f"/ITL/scene/beat watch timeEnter {n + 1} 2000 {n + 2} 2000 (/ITL/scene/v{n} start);\n"
    for n in range(SOUNDS)
)
STREAM = f"""/ITL/scene/beat set layer;\n{STREAM}
/ITL/scene/beat watch+ timeEnter {SOUNDS} 2000 {SOUNDS + 1} 2000
    (/ITL/scene/beat date 0, localhost:{CUE_PORT}/lap);
"""


def offline(folder: Path) -> Figure:
    (folder / "sines.inscore").write_text(SINES)
    ours = ["-m", "pyscore", "render", "sines.inscore", f"--seconds={SECONDS}", "--wav=ours.wav"]
    ours += [f"--sr={RATE}", f"--block={BLOCK}"]

    def seconds(arguments: list[str]) -> float:
        began = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - began

    own, bare = np.median([[seconds(ours), seconds(["-c", BARE])] for _ in range(TURNS)], axis=0)
    return Figure(
        f"{VOICES} sine voices offline",
        f"{bare / own:.0%} of bare pyo's speed: {SECONDS / own:.1f} and {SECONDS / bare:.1f} times real time",
        "80%",
        bool(bare / own >= 0.8),
        f"`render` of {SECONDS} s to a stereo WAV, against a pyo program with one Sine a voice and a "
        f"copy for the other side. Both are timed from start to exit, in turns; medians of {TURNS}.",
    )


def live(folder: Path) -> Figure:
    (folder / "stream.inscore").write_text(STREAM)
    with Rig(folder) as rig, Remote() as remote:
        rig.start_jack(RATE, BLOCK)
        service = rig.serve("stream.inscore", f"--port={PORT}")
        time.sleep(1)
        remote.send("/ITL/scene/beat", "tempo", STARTS * 240 / 2000)
        time.sleep(LIVE_SECONDS)
        sounding = remote.get("/ITL", "voices")
        started = len(arrivals(remote.cues)) * SOUNDS
        service.terminate()
        late = late_commands(service.communicate()[0])
    return Figure(
        f"{STARTS} new voices a second, live at block {BLOCK}",
        f"{late} late of {started:,}, with {sounding} sounding at once; JACK logged {rig.xruns()} xruns",
        "no late onset",
        not late and sounding > 0 and started >= STARTS * LIVE_SECONDS * 0.99,
        f"Short sines for {LIVE_SECONDS} s on JACK's dummy driver, at the default latency. The engine counts "
        "each command that it gets after its sample.",
    )


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        yield offline(Path(folder))
        yield live(Path(folder))


if __name__ == "__main__":
    show(figures())
