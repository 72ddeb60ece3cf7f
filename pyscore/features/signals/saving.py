"""The messages that build a container's signals and connections again."""

from collections.abc import Iterator
from pathlib import Path

from pyscore.features.remote.aliases import aliases_of
from pyscore.features.signals.connections import connections_of
from pyscore.features.signals.formulas import read_parts
from pyscore.features.signals.signal import Signal, signals_of
from pyscore.scene.arguments import Values
from pyscore.scene.attribute import saved_attributes
from pyscore.scene.call import Call
from pyscore.scene.errors import Refusal
from pyscore.scene.patterns import messages_to
from pyscore.scene.registry import Registration, Saved
from pyscore.script import Message

_VALUES_A_LINE = 1000


def _saved_signals(call: Call, _: Path | None) -> Iterator[Message]:
    """A parallel signal is written after the signals that it names."""
    container = call.node
    pending, made = dict(signals_of(container)), dict[str, Signal]()
    while name := next((name for name, signal in pending.items() if _can_be_built(signal, made)), ""):
        made[name] = signal = pending.pop(name)
        address = f"{container.address}/signal/{name}"
        yield from messages_to(address, _building(signal))
        yield from aliases_of(call.score).saved(address)
    for name in pending:
        call.report(
            f"{container.address}/signal/{name} is not saved: a signal in it is gone", is_warning=True
        )


def _saved_connections(call: Call, _: Path | None) -> Iterator[Message]:
    """What ties signals to objects: the cursors that date a signal, and what `connect` has made."""
    container = call.node
    for name, signal in signals_of(container).items():
        if not signal.composition and (ring := signal.rings[0]).is_laid_out:
            address = f"{container.address}/signal/{name}"
            if ring.dating:
                yield Message(address, ("follow", *ring.dating.written))
            for first, values in ring.runs() or [(0, [])]:
                for start in range(0, len(values) or 1, _VALUES_A_LINE):
                    yield Message(address, ("at", first + start, *values[start : start + _VALUES_A_LINE]))
    for connection in connections_of(container).values():
        yield Message(f"{container.address}/signal", ("connect", connection.source, str(connection)))
    # Connecting sets an attribute, so the object's own values are written again.
    for connected in dict.fromkeys(child for child, _ in connections_of(container)):
        yield from saved_attributes(connected)


def _can_be_built(signal: Signal, made: dict[str, Signal]) -> bool:
    try:
        return all(read_parts(made, part) for part in signal.composition if isinstance(part, str))
    except Refusal:
        return False


def _building(signal: Signal) -> Iterator[Values]:
    if signal.composition:
        yield "set", *signal.written
        return
    [ring] = signal.rings
    yield from (("size", ring.size), ("default", ring.default))
    values = [] if ring.is_laid_out else ring.values()
    for start in range(0, len(values), _VALUES_A_LINE):
        yield tuple(values[start : start + _VALUES_A_LINE])


REGISTRATION = Registration(saved=(Saved("contents", _saved_signals), Saved("links", _saved_connections)))
