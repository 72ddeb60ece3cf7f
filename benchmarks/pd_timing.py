"""The spacing of cues in Pd's logical time, and of a patch's messages on the score's clock.

Needs Pd, its header and a compiler; --jack needs jackd. A cue and a message come every 125 ms.
"""

import argparse
import json
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile
from rig import Rig

GAP_MS = 125.0
RATE = 48_000
SCORE = """
/ITL/scene/clock set rect 1 1;
/ITL/scene/clock watch timeLeave 0 1/16 (/ITL/scene/clock date 0, patch:/tick);
/ITL/scene/clock tempo 120;
"""
# Each cue prints the logical time since the last, and makes a click.
PATCH = """#N canvas 0 0 600 400 12;
#X obj 0 0 {object};
#X obj 0 0 t b b b;
#X obj 0 0 timer;
#X obj 0 0 print gap;
#X obj 0 0 route fresh;
#X obj 0 0 metro 125;
#X msg 0 0 /ITL/scene/clock x 0;
#X msg 0 0 1 \\, 0 0 1;
#X obj 0 0 vline~;
#X obj 0 0 writesf~;
#X msg 0 0 open clicks.wav \\, start;
#X obj 0 0 delay {milliseconds};
#X msg 0 0 stop;
#X obj 0 0 delay 500;
#X msg 0 0 \\; pd quit;
""" + "".join(
    f"#X connect {cord};\n"
    for cord in (
        *("0 0 1 0", "1 2 2 1", "1 1 2 0", "2 0 3 0", "0 1 4 0", "4 0 5 0", "5 0 6 0", "6 0 0 0", "1 0 7 0"),
        *("7 0 8 0", "8 0 9 0", "4 0 10 0", "10 0 9 0", "4 0 11 0", "11 0 12 0", "12 0 9 0", "11 0 13 0"),
        "13 0 14 0",
    )
)


def report(what: str, gaps: np.ndarray) -> None:
    errors = np.abs(gaps - GAP_MS)
    median, high = np.percentile(errors, [50, 99])
    print(
        f"{what}: {len(gaps)} gaps, off by {median:.3f} ms at the median, {high:.3f} at p99 and "
        f"{errors.max():.3f} at most; {np.sum(errors > 1)} by over 1 ms"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cues", type=int, default=1000)
    parser.add_argument("--jack", type=int, metavar="PERIOD", help="run both Pd and the service on JACK")
    parser.add_argument("--vanilla", action="store_true", help="use [pyscore.vanilla]")
    options = parser.parse_args()
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    text = f"pyscore.vanilla 127.0.0.1 {port}" if options.vanilla else f"pyscore -connect 127.0.0.1 {port}"
    with tempfile.TemporaryDirectory() as name, Rig(name) as rig:
        folder = Path(name)
        install = [sys.executable, "-m", "pyscore", "install", "pd", "--to", name]
        subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
        (folder / "score.inscore").write_text(SCORE)
        (folder / "patch.pd").write_text(PATCH.format(object=text, milliseconds=(options.cues + 1) * GAP_MS))
        if options.jack:
            rig.start_jack(RATE, options.jack)
        audio = "jack" if options.jack else "none"
        rig.serve("score.inscore", f"--port={port}", "--record=inputs.jsonl", f"--audio={audio}")
        time.sleep(1)
        flags = [
            "-nogui",
            "-noprefs",
            "-nomidi",
            "-stderr",
            "-jack" if options.jack else "-noaudio",
            "-r",
            RATE,
        ]
        rig.start("pd", *flags, "-open", "patch.pd", "-send", "pd dsp 1", log="pd.log").wait()

        printed = (folder / "pd.log").read_text().splitlines()
        report("Cues", np.array([float(line[4:]) for line in printed if line.startswith("gap:")][1:]))
        samples = soundfile.read(folder / "clicks.wav")[0]
        report("Their clicks", np.diff(np.flatnonzero(np.diff(samples) > 0.5)) * 1000 / RATE)
        entries = map(json.loads, (folder / "inputs.jsonl").read_text().splitlines()[1:])
        report("Messages", np.diff([entry["t"] for entry in entries]) * 1000)
        if options.jack:
            print(f"JACK logged {rig.xruns()} xruns")


if __name__ == "__main__":
    main()
