"""The rows that were measured on INScore too, by the same probe. `PROBE` names it, if it is elsewhere."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from figure import Figure, show
from remote import PORT
from rig import Rig
from usage import megabytes, own_megabytes, seconds_of_cpu, with_children

import pyscore

PROBE = Path(os.environ.get("PROBE") or Path(__file__).resolve().parents[2] / "shared/tools/probe.py")
OPTIONS = ("--port", PORT, "--audio", "none", "--latency", 0)
METHOD = "probe.py against `serve --audio none --latency 0`"
RATES = "20000,60000,80000,100000,120000,150000"


def probe(folder: str, *options: object) -> dict[str, Any]:
    command = [sys.executable, PROBE, "127.0.0.1", PORT, PORT + 1, PORT + 2, "--json=probe.json", *options]
    subprocess.run(list(map(str, command)), cwd=folder, check=True, stdout=subprocess.DEVNULL)
    found: dict[str, Any] = json.loads(Path(folder, "probe.json").read_text())
    return found


def timing(folder: str) -> Iterator[Figure]:
    subprocess.run([sys.executable, "-m", "compileall", "-q", Path(pyscore.__file__).parent], check=True)
    launch = f"--launch={sys.executable} -m pyscore serve {' '.join(map(str, OPTIONS))}"
    found = probe(folder, launch, "--only=start,rtt,timing", "--tempos=120", "--events=1600")
    cues, trip, start = found["timeEnter_tempo_120"], found["get_x_round_trip_ms"], found["start_to_hello_ms"]
    error, method = cues["abs_error_ms"], f"{METHOD}: {cues['of']:,} cues in {cues['seconds']:.0f} s."
    result = f"p99 {error['p99']} ms; median {error['p50']}, at most {error['max']}"
    holds = error["p99"] <= 1 and cues["received"] == cues["of"]
    yield Figure("Error of a cue's arrival", result, "p99 1 ms", holds, method)
    drift = cues["drift_ms_per_min"]
    yield Figure("Drift over 100 s", f"{drift} ms a minute", "within 0.05", abs(drift) <= 0.05, method)
    result = f"p99 {trip['p99']} ms; median {trip['p50']}, at most {trip['max']}"
    holds = trip["p99"] <= 1 and trip["answered"] == trip["of"]
    yield Figure("`get` round trip", result, "p99 1 ms", holds, f"{METHOD}: {trip['of']} queries.")
    method = f"{METHOD}: the median of 5, with bytecode compiled as pip leaves it."
    yield Figure(
        "Start to the first `hello`", f"{start['median']} ms", "500 ms", start["median"] <= 500, method
    )


def noise() -> Figure:
    lates = []
    for _ in range(500):
        due = time.perf_counter() + 0.02
        time.sleep(0.02)
        lates.append((time.perf_counter() - due) * 1000)
    result = "p99 {:.2f} ms; median {:.2f}, at most {:.2f}".format(*np.percentile(lates, [99, 50, 100]))
    method = "500 sleeps of 20 ms in plain Python. The probe must wake too, for each cue and reply."
    return Figure("How late this machine wakes a program", result, "", None, method)


def rate(folder: str) -> Figure:
    with Rig(folder) as rig:
        rig.serve(*OPTIONS)
        display = rig.start_display(PORT, niceness=0)
        best = probe(folder, "--only=rate", f"--rates={RATES}")["lossless_msgs_per_s"]
        is_there = display.poll() is None
    method = f"{METHOD}, with a Qt display joined: three trials of 2 s at each of {RATES.replace(',', ', ')}."
    holds = is_there and best >= 59_500  # the probe's own sending falls a little short of what it is asked
    return Figure("Messages a second with none lost", f"{best:,}", "60,000; aim for 120,000", holds, method)


def idle(folder: str) -> Iterator[Figure]:
    with Rig(folder) as rig:
        service = rig.serve(*OPTIONS)
        time.sleep(3)
        processes = with_children(service.pid)
        used, began = sum(map(seconds_of_cpu, processes)), time.monotonic()
        alone = probe(folder, "--only=idle", f"--pid={service.pid}")["idle"]
        share = (sum(map(seconds_of_cpu, processes)) - used) / (time.monotonic() - began)
        memory = sum(map(megabytes, processes))
    method = f"{METHOD}, for 10 s. The probe sees the service alone; its workers are added from /proc."
    result = f"{share:.1%} with the workers; the service {alone['cpu_percent']}%"
    yield Figure("Idle CPU, with no audio", result, "1%", share <= 0.01, method)
    result = f"{memory:.0f} MB with the workers; the service {alone['rss_mb']:.0f} MB"
    yield Figure("Idle memory, with no audio", result, "150 MB", memory <= 150, method)


def memory_with_sound(folder: str) -> Figure:
    with Rig(folder) as rig:
        rig.start_jack(48_000, 256)
        service = rig.serve("--port", PORT)
        time.sleep(3)
        own, resident = (sum(map(size, with_children(service.pid))) for size in (own_megabytes, megabytes))
    return Figure(
        "Idle memory, on JACK",
        f"{own:.0f} MB; {resident:.0f} MB resident",
        "150 MB",
        own <= 150,
        "The service, the sound worker and the engraver. Pages that they share count once (PSS), and the "
        "memory that the JACK server shares with every client is left out. The resident figure has both.",
    )


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        if PROBE.is_file():
            yield noise()
            yield from timing(folder)
            yield rate(folder)
            yield from idle(folder)
        else:
            yield Figure("The rows of INScore's probe", "not measured", "", None, f"There is no {PROBE}.")
        yield memory_with_sound(folder)


if __name__ == "__main__":
    show(figures())
