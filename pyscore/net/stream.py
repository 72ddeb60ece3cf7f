"""The client's end of a TCP connection to the service."""

import asyncio
import contextlib
import socket
import time
from collections import deque
from collections.abc import AsyncIterator

from pyscore.net import display_protocol as protocol
from pyscore.net.access import is_loopback
from pyscore.net.osc import MalformedPacket, decode
from pyscore.script import Atom, Destination, Message

_DECODED_AT_ONCE = 1 << 16  # a larger packet is decoded on a thread, so that the heartbeat goes on


class Refused(Exception):
    pass


class Stream:
    """The async methods raise `Refused` with the reason, or OSError when the service is gone or silent."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self.patience = protocol.SILENCE_SECONDS
        self.arrival = 0.0  # when the latest packet arrived
        self._reader, self._writer = reader, writer
        self._cutter = protocol.PacketStream(protocol.LARGEST_FROM_SERVICE)
        self._packets: deque[bytes] = deque()

    @classmethod
    @contextlib.asynccontextmanager
    async def opened(cls, address: Destination, patience: float) -> AsyncIterator["Stream"]:
        async with asyncio.timeout(patience):
            reader, writer = await asyncio.open_connection(*address, family=socket.AF_INET)
        try:
            yield cls(reader, writer)
        finally:
            writer.close()

    @property
    def is_local(self) -> bool:
        return is_loopback(self._writer.get_extra_info("sockname")[0])

    @property
    def unsent(self) -> int:
        return self._writer.transport.get_write_buffer_size()

    def send(self, address: str, *args: Atom) -> None:
        if not self._writer.is_closing():
            self._writer.write(protocol.packet(address, *args))

    async def next_packet(self) -> bytes:
        while not self._packets:
            async with asyncio.timeout(self.patience):
                data = await self._reader.read(1 << 16)
            if not data:
                raise ConnectionResetError
            self.arrival = time.perf_counter()
            try:
                self._packets += self._cutter.feed(data)
            except MalformedPacket:
                raise Refused(protocol.NOT_A_SERVICE) from None
        return self._packets.popleft()

    async def receive(self) -> list[Message]:
        """Returns the messages of the next packet, of which there is at least one."""
        return await self.messages_in(await self.next_packet())

    async def messages_in(self, packet: bytes) -> list[Message]:
        try:
            tagged = (
                await asyncio.to_thread(decode, packet) if len(packet) > _DECODED_AT_ONCE else decode(packet)
            )
        except MalformedPacket:
            tagged = []
        match messages := [message for message, _ in tagged]:
            case []:
                raise Refused(protocol.NOT_A_SERVICE)
            case [Message(protocol.REFUSED, [str(reason)])]:
                raise Refused(reason)
        return messages
