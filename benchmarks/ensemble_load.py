"""The timing of cues with no display, and with 150 plain ones and three in Qt. It needs root.

The quartet plays, and a cue leaves every 21 ms. Each moves an object too, so every display is sent an update
just before the cue in front is due. A cue's lateness counts from the earliest, by the kernel's stamps.
The service has one core and the displays the other, as if on machines of their own, unless --shared is given.
"""

import argparse
import selectors
import socket
import sys
import tempfile
import time

import numpy as np
import remote
from ensemble_rig import CUE_PORT, PLAYERS, QUARTET, Ensemble
from plain_display import PlainDisplay, Wire

STEP = 0.021
CUES = f"""
/ITL/scene/beat set ellipse 0.05 0.05;
/ITL/scene/beat watch timeLeave 0 21/4000
    (/ITL/scene/beat date 0, /ITL/scene/beat dangle 9, localhost:{CUE_PORT}/cue);
/ITL/scene/beat tempo 60;
"""


def crowd(count: int) -> None:
    """They join, fetch the pages, read all that comes, probe four times a second and report once."""
    displays: list[PlainDisplay] = []
    selector, turn, began = selectors.DefaultSelector(), 0, time.monotonic()
    while True:
        if len(displays) < count:  # one at a time, or the first would fall silent for too long
            displays.append(PlainDisplay(lambda: Wire(("10.9.0.1", 7000)), f"desk{len(displays)}"))
            selector.register(displays[-1].wire.socket, selectors.EVENT_READ, displays[-1])
        for key, _ in selector.select(0.002):
            key.data.wire.fill()
            while key.data.wire.has_packet:
                key.data.wire.next_packet() if key.data.objects else key.data.step()
        while turn < (time.monotonic() - began) * 4 * count:
            for display in displays[turn % count : turn % count + 1]:
                display.probe()
                if turn // count % 4 == 0:
                    display.report()
            turn += 1


def lateness(listener: socket.socket, seconds: float) -> np.ndarray:
    remote.arrivals(listener)
    time.sleep(seconds)
    return remote.lateness(remote.arrivals(listener), STEP)


def show(title: str, errors: np.ndarray) -> None:
    figures = "median {:.2f}, p95 {:.2f}, p99 {:.2f}, most {:.2f}".format(
        *np.percentile(errors, [50, 95, 99, 100])
    )
    print(f"{title}: {len(errors)}, {figures} ms", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--shared", action="store_true", help="let every process use every core")
    parser.add_argument("--crowd", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.crowd:
        crowd(options.crowd)
    with tempfile.TemporaryDirectory() as folder, Ensemble(folder) as ensemble:
        own, other = ((), ()) if options.shared else (ensemble.own_core, ensemble.other_core)
        listener = ensemble.cue_listener()
        (ensemble.folder / "cues.inscore").write_text(CUES)
        ensemble.service(QUARTET, "cues.inscore", "--audio=none", wrapper=own)
        time.sleep(2)
        show("No display", lateness(listener, options.seconds))
        hall = ensemble.venue.machine()
        programs = [ensemble.display(ensemble.venue.machine(), *player, *other) for player in PLAYERS]
        programs += [
            ensemble.start(*hall.prefix, *other, sys.executable, __file__, "--crowd=150", log="crowd.txt")
        ]
        show("While they join", lateness(listener, 15))
        show("With 153", lateness(listener, options.seconds))
        print(f"{ensemble.roster().count(' present ')} present; Qt lost its link {ensemble.losses()} times")
        for program in programs:
            program.terminate()
        time.sleep(2)
        show("No display again", lateness(listener, options.seconds))


if __name__ == "__main__":
    main()
