"""The messages that build a container's signals and connections again."""

from collections.abc import Iterator

from pyscore.scene.arguments import Values
from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.ports import Refusal
from pyscore.scene.signal_formulas import read_parts
from pyscore.scene.signals import Signal
from pyscore.script import Message

_VALUES_A_LINE = 1000


def saved_signals(call: Call, container: Node) -> Iterator[Message]:
    """A parallel signal comes after those that it names."""
    pending, made = dict(container.signals), dict[str, Signal]()
    while name := next((name for name, signal in pending.items() if _can_be_built(signal, made)), ""):
        made[name] = signal = pending.pop(name)
        address = f"{container.address}/signal/{name}"
        aliases = (("alias", *alias) for alias in call.score.aliases.of(address))
        yield from (Message(address, args) for args in (*_building(signal), *aliases))
    for name in pending:
        call.report(
            f"{container.address}/signal/{name} is not saved: a signal in it is gone", is_warning=True
        )


def saved_connections(container: Node) -> Iterator[Message]:
    """To objects: those of cursors that date a signal, and those that `connect` has made."""
    for name, signal in container.signals.items():
        if not signal.composition and (ring := signal.rings[0]).is_laid_out:
            address = f"{container.address}/signal/{name}"
            if ring.dating:
                yield Message(address, ("follow", *ring.dating.written))
            for first, values in ring.runs() or [(0, [])]:
                for start in range(0, len(values) or 1, _VALUES_A_LINE):
                    yield Message(address, ("at", first + start, *values[start : start + _VALUES_A_LINE]))
    for connection in container.connections.values():
        yield Message(f"{container.address}/signal", ("connect", connection.source, str(connection)))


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
