"""One connection of a display to a service, from its greeting to its loss."""

import asyncio
import time
from collections.abc import Callable
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.net.shared_clock import SharedClock
from pyscore.net.stream import Refused, Stream
from pyscore.script import Message
from pyscore.viewer.moves import Moves, receive_or_moves

_LONGEST_UPTIME = 1e10  # seconds

NEEDS_KEY = "the service asks for a key; start the display with --key"
HAS_NO_KEY = "the service does not prove that it has the key, so it may be a stranger's"


class Identity(NamedTuple):
    name: str
    key: str
    token: str


class Welcome(NamedTuple):
    service: str
    run: str  # changes each time that the service starts
    name: str  # this display's name, numbered if another display has the same
    may_command: int
    ticket: str


async def greet(stream: Stream, identity: Identity) -> Welcome:
    ours, expected = keys.nonce(), ""
    stream.send(protocol.JOIN, protocol.VERSION, identity.name, identity.token, ours)
    match answer := await stream.receive():
        case [Message(protocol.CHALLENGE, [str(salt), str(theirs)])]:
            if not identity.key:
                raise Refused(NEEDS_KEY)
            secret = await asyncio.to_thread(keys.stretched, identity.key, salt)
            expected = keys.proof(secret, "service", ours, theirs)
            stream.send(protocol.PROOF, keys.proof(secret, "display", ours, theirs))
            answer = await stream.receive()
    match answer:
        case [
            Message(
                protocol.WELCOME,
                [protocol.VERSION, str(service), str(run), str(name), int(rights), str(ticket), str(proof)],
            )
        ]:
            if identity.key and not stream.is_local and not (expected and keys.agree(proof, expected)):
                raise Refused(HAS_NO_KEY)
            return Welcome(service, run, name, rights, ticket)
        case [Message(protocol.WELCOME, [version, *_])] if version != protocol.VERSION:
            raise Refused(protocol.mismatch(protocol.VERSION, version))
    raise Refused(protocol.NOT_A_SERVICE)


async def listen(
    stream: Stream, clock: SharedClock, deliver: Callable[[list[Message] | Moves], None]
) -> None:
    """Delivers packets until the link fails. The first ones are held back until the clock is known."""
    probing = asyncio.create_task(_keep_probing(stream, clock))
    early: list[list[Message] | Moves] = []
    answered = -_LONGEST_UPTIME
    try:
        while True:
            match messages := await receive_or_moves(stream):
                case [Message(protocol.TIME, [float(sent), float(steady), float(zero)])]:
                    if answered < sent <= stream.arrival and abs(steady) + abs(zero) < _LONGEST_UPTIME:
                        clock.add_probe(answered := sent, steady, zero, stream.arrival)
                case _:
                    early.append(messages)
            while clock.is_known and early:
                deliver(early.pop(0))
    finally:
        probing.cancel()


async def _keep_probing(stream: Stream, clock: SharedClock) -> None:
    """Probes of the clock also serve as the heartbeat."""
    while True:
        stream.send(protocol.PROBE, time.perf_counter())
        await asyncio.sleep(clock.probe_seconds)
