"""One connection to a service, from its greeting to its loss."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator

from pyscore.bridge.clocks import HostClock, RemoteClock, Timebase
from pyscore.net import display_protocol as framing
from pyscore.net import patch_protocol as protocol
from pyscore.net.stream import Refused, Stream
from pyscore.script import Atom, Destination, Message

_CONNECT_SECONDS = 2.0
_PING_SECONDS = 0.25
_FIRST_PROBES = 4
# A service on this machine cannot die unnoticed, so its silence means only that it is busy.
_LOCAL_SILENCE_SECONDS = 60.0
_LARGEST_BACKLOG = 32 << 20


class Session:
    """The async methods raise `Refused` with the reason, or OSError when the service is gone."""

    def __init__(self, address: Destination, stream: Stream) -> None:
        self.address = address
        self.name = self.run = ""
        self._stream = stream
        self._clock = RemoteClock()
        self._timebases: dict[HostClock, Timebase] = {}
        self._incoming = self._read()
        if stream.is_local:
            stream.patience = _LOCAL_SILENCE_SECONDS

    @classmethod
    @contextlib.asynccontextmanager
    async def opened(cls, address: Destination) -> AsyncIterator["Session"]:
        async with Stream.opened(address, _CONNECT_SECONDS) as stream:
            session = cls(address, stream)
            pinging = asyncio.create_task(session._keep_pinging())
            try:
                await session._greet()
                yield session
            finally:
                pinging.cancel()

    @property
    def is_congested(self) -> bool:
        return self._stream.unsent > _LARGEST_BACKLOG

    async def receive(self) -> Message:
        while (message := await anext(self._incoming)).address == framing.PONG:
            pass
        return message

    def send(self, address: str, *args: Atom) -> None:
        self._stream.send(address, *args)

    def timebase(self, host: HostClock) -> Timebase:
        if host not in self._timebases:
            self._timebases[host] = Timebase(host, self._clock, time.perf_counter())
        return self._timebases[host]

    def forget(self, host: HostClock) -> None:
        self._timebases.pop(host, None)

    async def _greet(self) -> None:
        self.send(protocol.ATTACH, protocol.VERSION)
        match await self.receive():
            case Message(protocol.ATTACHED, [str(name), str(run)]):
                self.name, self.run = name, run
            case _:
                raise Refused(framing.NOT_A_SERVICE)
        self._clock = RemoteClock()  # the service's clock has only now begun to run
        for _ in range(_FIRST_PROBES):
            self.send(framing.PING, time.perf_counter())
            await anext(self._incoming)

    async def _keep_pinging(self) -> None:
        while True:
            await asyncio.sleep(_PING_SECONDS)
            self.send(framing.PING, time.perf_counter())

    async def _read(self) -> AsyncIterator[Message]:
        while True:
            for message in await self._stream.receive():
                match message.address, message.args:
                    case framing.PONG, [float(sent), float(remote)]:
                        self._clock.add_probe(sent, remote, self._stream.arrival)
                yield message
