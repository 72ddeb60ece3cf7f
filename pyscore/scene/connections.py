"""Signals that drive attributes: `connect`, `disconnect` and `get connect`. `call.node` is the container."""

from collections.abc import Callable
from dataclasses import replace

from pyscore.scene.arguments import to_name
from pyscore.scene.call import Call
from pyscore.scene.connection_targets import Setting, find_target, read_settings
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters, Refusal
from pyscore.scene.signals import Signal, parts_named
from pyscore.timing import Timer


class Connection:
    """An attribute is set by each new value. A relative one, such as `dx`, is a speed: it runs on each tick.

    It only calls the attribute's method. What that sets off is queued as any event is, so it cannot loop.
    """

    def __init__(self, call: Call, source: str, node: Node, setting: Setting) -> None:
        self.source, self.node, self.setting = source, node, setting
        self.signal = Signal(parts_named(call.node.signals, source))
        self._call = call
        self._target = find_target(node, setting, len(self.signal.parts))
        self._timer: Timer | None = None
        self._has_reported = False

    def __str__(self) -> str:
        return f"{self.node.name}:{self.setting.written}"

    def start(self) -> None:
        if self._target.is_relative:
            self._await_tick()
        else:
            self._run()

    def stop(self) -> None:
        if self._timer:
            self._call.score.scheduler.cancel(self._timer)

    def follow_change(self) -> None:
        if not self._target.is_relative:
            self._run()

    def _await_tick(self) -> None:
        score = self._call.score
        self._timer = score.scheduler.at(score.events.next_tick, self._tick)

    def _tick(self) -> None:
        self._await_tick()
        self._run()

    def _run(self) -> None:
        call, node, target = self._call, self.node, self._target
        try:
            method = node.kind.methods.get(target.method)
            if not method:
                raise Refusal(f"{node.kind.name} has no method {target.method}")
            args = target.arguments([self.setting.scaled(part.latest) for part in self.signal.parts])
            method(Call(call.score, node, args, call.origin, call.where))
            if node.watches.reactions:
                call.score.events.fire(node, target.method, args)
        except Refusal as refusal:
            # A signal's default need not suit the attribute, as 0 does not suit a frequency.
            if all(ring.has_values for ring in self.signal.rings):
                self._report(str(refusal))
        except Exception as fault:  # a fault of ours must not end a performance
            self._report(f"internal error {fault!r}")

    def _report(self, cause: str) -> None:
        if not self._has_reported:
            self._has_reported = True
            call = self._call
            call.report(
                f"the connection of {call.node.address}/signal/{self.source} to {self} fails: {cause}"
            )


def connect(call: Call) -> None:
    if len(call.args) < 2:
        raise BadParameters("a signal is expected, and then object:attribute")
    source, *texts = map(to_name, call.args)
    made = []
    for text in texts:
        nodes, settings = read_settings(call.node, text)
        if not settings:
            raise BadParameters(f"the attribute is missing, as in {text}:scale")
        made += [
            Connection(replace(call, args=()), source, node, each) for node in nodes for each in settings
        ]
    for connection in made:
        key = connection.node, connection.setting.name
        if former := call.node.connections.pop(key, None):
            former.stop()
        call.node.connections[key] = connection
        key[0].driven.add(key[1])
        connection.start()


def disconnect(call: Call) -> None:
    if not call.args:
        raise BadParameters("a signal is expected, and then object or object:attribute if wanted")
    source, *texts = map(to_name, call.args)
    parts_named(call.node.signals, source)
    own = [each for each in call.node.connections.values() if source in (each.source, _whole(each.source))]
    ended = set() if texts else set(own)
    for text in texts:
        nodes, settings = read_settings(call.node, text)
        found = [each for each in own if each.node in nodes]
        names = {setting.name for setting in settings}
        if missing := names - {each.setting.name for each in found}:
            raise BadParameters(f"{source} is not connected to {text.partition(':')[0]}:{min(missing)}")
        ended |= {each for each in found if not names or each.setting.name in names}
    _drop_connections(call.node, ended.__contains__)


def describe_connections(call: Call) -> None:
    for connection in call.node.connections.values():
        call.reply("connect", connection.source, str(connection), address=f"{call.node.address}/signal")


def drop_connections_to(node: Node) -> None:
    assert node.parent
    for attribute in node.driven:
        if connection := node.parent.connections.pop((node, attribute), None):
            connection.stop()


def _drop_connections(container: Node, is_ended: Callable[[Connection], bool]) -> None:
    for key, connection in list(container.connections.items()):
        if is_ended(connection):
            container.connections.pop(key).stop()


def rebind_connections(container: Node, name: str) -> None:
    """The signal was replaced or removed. A connection goes with the name, as long as its part exists."""
    lost = set()
    for connection in container.connections.values():
        if _whole(connection.source) == name:
            try:
                connection.signal = Signal(parts_named(container.signals, connection.source))
            except Refusal:
                lost.add(connection)
            else:
                connection.follow_change()
    _drop_connections(container, lost.__contains__)


def _whole(source: str) -> str:
    return source.partition("/")[0]
