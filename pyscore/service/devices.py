"""Choosing the audio device, and the process in which the engine plays on it."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from typing import Any

from pyscore.service.ports import CannotStart
from pyscore.sound import SILENT, Device, Link, NoDevice, Repertoire, Setup, WorkerLink, await_device

BACKENDS = {"jack": "JACK", "portaudio": "PortAudio"}
_OWN_SERVER = "own"


class Engines:
    """A worker if it can be, since nothing else then holds up the sound. `server` is a user's pyo server."""

    def __init__(self, repertoire: Repertoire, server: Any = None, wake: Callable[[], None] = lambda: None):
        self.repertoire, self.server, self._wake = repertoire, server, wake

    @property
    def are_workers(self) -> bool:
        return self.repertoire.is_portable and not self.server

    def launch(self, setup: Setup) -> Link:
        if self.are_workers:
            return WorkerLink(setup._replace(files=self.repertoire.files), self._wake)
        from pyscore.sound.local_link import LocalLink
        from pyscore.sound.server import is_any_booted

        if not self.server and is_any_booted():
            raise CannotStart("a pyo server is booted in this program; attach the score to it")
        return LocalLink(setup, self.repertoire.processes, self._wake, self.server)

    def open(self, backends: Iterable[str], setup: Setup) -> tuple[Link, Device, Setup]:
        """An engine on the first backend that plays. Raises `NoDevice` with the reason of each."""
        if self.server:
            from pyscore.sound.server import inputs_of

            return self._open(setup._replace(backend=_OWN_SERVER, inputs=inputs_of(self.server)))
        reasons = {}
        for backend in backends:
            for inputs in dict.fromkeys((setup.inputs, 0)):  # a missing microphone must not silence the piece
                try:
                    return self._open(setup._replace(backend=backend, inputs=inputs))
                except NoDevice as reason:
                    reasons[backend] = f"{BACKENDS[backend]}: {reason}"
        raise NoDevice("; ".join(reasons.values()))

    def _open(self, setup: Setup) -> tuple[Link, Device, Setup]:
        if not (
            self.are_workers or self.server
        ):  # pyo dies on a device that does not open, so a worker tries
            with closing(WorkerLink(setup)) as probe:
                await_device(probe)
        with ExitStack() as unless_it_plays:
            link = unless_it_plays.enter_context(closing(self.launch(setup)))
            device = await_device(link)
            unless_it_plays.pop_all()
            return link, device, setup


def describe(device: Device) -> str:
    name = {**BACKENDS, _OWN_SERVER: "your pyo server", SILENT.backend: "the silent clock"}[device.backend]
    return f"{name} at {device.sample_rate} Hz, in blocks of {device.block}"
