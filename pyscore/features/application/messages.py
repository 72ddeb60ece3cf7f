"""The messages to `/ITL`."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import partial

from pyscore.scene import lifecycle
from pyscore.scene.arguments import (
    LARGEST_INT,
    Values,
    expect,
    to_choice,
    to_floats,
    to_int,
    to_name,
    to_switch,
    within,
)
from pyscore.scene.call import Call, Method, Query
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.event_variables import LARGEST_SEED
from pyscore.scene.node import Node
from pyscore.scene.ports import INSCORE_VERSION
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.script import Message

_SLOWEST_RATE = 10_000
_MILLISECOND = Fraction(1, 1000)
_USUAL_READINGS = ("version", "scenes", "rate", "rootPath", "IP", "port", "outport", "errport")
_WEB_ADDRESS = re.compile(r"https?://[^\s\x00-\x1f]+")
# The system might run any other file that it is asked to open.
_DOCUMENTS = (".html", ".htm", ".pdf", ".txt")


class ListeningPorts:
    """The ports on which the score wants messages: its own, and those that objects ask for."""

    def __init__(self, score: Score) -> None:
        self.first = score.settings.port  # The service keeps its first port open in any case.
        self._score = score
        self._asked: dict[Node, int | None] = {}

    def ask(self, node: Node, port: int | None) -> None:
        self._asked = {each: asked for each, asked in (self._asked | {node: port}).items() if asked}
        self.announce()

    def announce(self) -> None:
        self._score.outputs.listen_on({self._score.settings.port, *filter(None, self._asked.values())})


ports_of: State[Score, ListeningPorts] = State(ListeningPorts)


def _count_since(call: Call, start: Fraction, unit: Fraction) -> list[Values]:
    return [(min((call.score.now - start) // unit, LARGEST_INT),)]


def _get(call: Call) -> None:
    readings = call.score.registry.messages_of(call.node).readings
    for name in [to_name(argument) for argument in call.args] or _USUAL_READINGS:
        for values in readings[name](call) if name in readings else ():
            call.reply(name, *values)


def _hello(call: Call) -> None:
    expect(call.args, 0)
    settings = call.score.settings
    call.reply(settings.host, settings.port, settings.outport, settings.errport)


def _integer(call: Call, low: int, high: int, rule: str, unit: str = "") -> int:
    return within(to_int(expect(call.args, 1)[0]), low, high, rule, unit)


def _set_rate(call: Call) -> None:
    milliseconds = _integer(call, 1, _SLOWEST_RATE, "the rate runs", " milliseconds")
    call.score.events.tick_length = milliseconds * _MILLISECOND


def _set_seed(call: Call) -> None:
    call.score.reseed(_integer(call, 0, LARGEST_SEED, "a seed runs"))


def _set_time(call: Call) -> None:
    milliseconds = _integer(call, 0, LARGEST_INT, "the time runs", " milliseconds")
    call.score.settings.time_zero = call.score.now - milliseconds * _MILLISECOND


def _set_ticks(call: Call) -> None:
    ticks = _integer(call, 0, LARGEST_INT, "ticks run")
    call.score.settings.ticks_zero = call.score.now - ticks * call.score.events.tick_length


def _set_port(name: str, call: Call) -> None:
    score, port = call.score, _integer(call, 1024, 65535, "a port runs")
    ports = replace(score.settings, **{name: port})  # type: ignore[arg-type]
    if {ports.port, ports_of(score).first} & {ports.outport, ports.errport}:
        raise BadParameters("the service would answer its own answers for ever")
    setattr(score.settings, name, port)
    ports_of(score).announce()


def _set_error_address(call: Call) -> None:
    address = call.only_name()
    if not address.startswith(("/", "error:")):
        raise BadParameters("an address starts with /")
    call.score.settings.error_address = address


def _set_default_show(call: Call) -> None:
    call.score.settings.default_show = to_switch(call.args)


def _set_compatibility(call: Call) -> None:
    [call.score.settings.compatibility] = to_floats(call.args, 1)


def _set_pointer(call: Call) -> None:
    choice = call.node.values["pointer"] = (to_choice(expect(call.args, 1)[0], ("show", "hide")),)
    for scene in call.node.children.values():
        scene.put("pointer", choice)


def _make_scenes(call: Call) -> None:
    for name in map(to_name, call.args):
        if name not in call.node.children:
            lifecycle.create_scene(replace(call, args=()), name)


def _browse(call: Call) -> None:
    target = call.only_name()
    if call.origin.confined:
        raise Refusal("neither another machine nor JavaScript may open a browser")
    if not _WEB_ADDRESS.fullmatch(target):
        path = call.locate(target.removeprefix("file://"))
        if path.suffix.lower() not in _DOCUMENTS:
            raise BadParameters(f"it opens web addresses, and files that end in {', '.join(_DOCUMENTS)}")
        target = path.as_uri()
    call.score.outputs.browse(target)


def _reset(call: Call) -> None:
    """Go back to one empty scene. Ports, displays and the log stay as they are."""
    expect(call.args, 0)
    score = call.score
    lifecycle.remove_scenes(call)
    score.events.forget_waiting()
    for hook in score.registry.on_reset:
        hook(call)
    score.events.tick_length, score.settings.default_show = score.events.USUAL_TICK, 1
    score.root.values.clear()
    score.root.root_path = None
    score.reseed(score.seed)
    score.execute(Message("/ITL/scene", ("new",)), call.origin)


def _quit(call: Call) -> None:
    expect(call.args, 0)
    call.score.finish()
    if call.score.quit_at is None:
        call.score.quit_at = call.score.now


def _set_root_path(call: Call) -> None:
    call.node.root_path = call.locate(call.only_name()) if call.args else None


def _root_path(call: Call) -> list[Values]:
    return [(str(next(iter(call.folders), "")),)]


def _setting(name: str) -> Query:
    return lambda call: [(getattr(call.score.settings, name),)]


_METHODS: dict[str, Method] = {
    **{name: partial(_set_port, name) for name in ("port", "outport", "errport")},
    "browse": _browse,
    "compatibility": _set_compatibility,
    "defaultShow": _set_default_show,
    "errorAddress": _set_error_address,
    "get": _get,
    "hello": _hello,
    "mouse": _set_pointer,
    "quit": _quit,
    "rate": _set_rate,
    "reset": _reset,
    "scenes": _make_scenes,
    "seed": _set_seed,
    "ticks": _set_ticks,
    "time": _set_time,
}
_READINGS: dict[str, Query] = {
    **{name: _setting(name) for name in ("port", "outport", "errport", "compatibility")},
    "IP": _setting("host"),
    "defaultShow": _setting("default_show"),
    "errorAddress": _setting("error_address"),
    "version": lambda call: [(INSCORE_VERSION,)],
    "scenes": lambda call: [tuple(call.node.children)],
    "scount": lambda call: [(len(call.node.children),)],
    "rate": lambda call: [(int(call.score.events.tick_length * 1000),)],
    "seed": lambda call: [(call.score.seed,)],
    "mouse": lambda call: [call.node.get("pointer")],
    "time": lambda call: _count_since(call, call.score.settings.time_zero, _MILLISECOND),
    "ticks": lambda call: _count_since(call, call.score.settings.ticks_zero, call.score.events.tick_length),
}

REGISTRATION = Registration(
    messages=(
        Messages(Level.APPLICATION, _METHODS, _READINGS),
        Messages(Level.APPLICATION | Level.SCENE, {"rootPath": _set_root_path}, {"rootPath": _root_path}),
    )
)
