"""The messages to `/ITL`."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from pyscore.scene import lifecycle, loading, saving
from pyscore.scene.arguments import (
    LARGEST_INT,
    Values,
    expect,
    to_choice,
    to_float,
    to_floats,
    to_int,
    to_name,
    to_switch,
    to_text,
)
from pyscore.scene.call import Call, Method
from pyscore.scene.chance import LARGEST_SEED
from pyscore.scene.forwarding import forward
from pyscore.scene.message_lists import messages_in
from pyscore.scene.ports import BadParameters, Problem, Refusal
from pyscore.scene.queries import SCENE_READINGS
from pyscore.scene.roster import AWAITED, to_label
from pyscore.scene.settings import INSCORE_VERSION
from pyscore.scene.watching import WATCH_METHODS, describe_watches
from pyscore.script import Message, suggestion

_SLOWEST_RATE = 10_000
_MILLISECOND = Fraction(1, 1000)
_WEB_ADDRESS = re.compile(r"https?://[^\s\x00-\x1f]+")
_DOCUMENTS = (".html", ".htm", ".pdf", ".txt")  # a system may run any other file that it is asked to open

_READINGS: dict[str, Callable[[Call], Values]] = {
    "version": lambda call: (INSCORE_VERSION,),
    "scenes": lambda call: tuple(call.score.root.children),
    "rate": lambda call: (int(call.score.events.tick_length * 1000),),
    "rootPath": SCENE_READINGS["rootPath"],
    "IP": lambda call: (call.score.settings.host,),
    "port": lambda call: (call.score.settings.port,),
    "outport": lambda call: (call.score.settings.outport,),
    "errport": lambda call: (call.score.settings.errport,),
}
_READINGS_BY_NAME: dict[str, Callable[[Call], Values]] = {
    "seed": lambda call: (call.score.seed,),
    "voices": lambda call: (call.score.sound_load[0],),
    "streams": lambda call: (call.score.sound_load[1],),
    "scount": lambda call: (len(call.score.root.children),),
    "clients": lambda call: (sum(bool(seat.tell) for seat in call.score.roster.seats.values()),),
    "defaultShow": lambda call: (call.score.settings.default_show,),
    "compatibility": lambda call: (call.score.settings.compatibility,),
    "errorAddress": lambda call: (call.score.settings.error_address,),
    "mouse": lambda call: call.node.get("pointer"),
    "forward": SCENE_READINGS["forward"],
    "time": lambda call: _count_since(call, call.score.settings.time_zero, _MILLISECOND),
    "ticks": lambda call: _count_since(call, call.score.settings.ticks_zero, call.score.events.tick_length),
    "guido-version": lambda call: ("1.7.8",),  # the Guido engine whose language this one reads
    "musicxml-version": lambda call: ("4.0",),
}


def _count_since(call: Call, start: Fraction, unit: Fraction) -> Values:
    return (min((call.score.now - start) // unit, LARGEST_INT),)


def _get(call: Call) -> None:
    for name in [to_name(argument) for argument in call.args] or _READINGS:
        if reading := _READINGS.get(name) or _READINGS_BY_NAME.get(name):
            call.reply(name, *reading(call))
        elif name == "displays":
            for seat in call.score.roster.seats.values():
                call.reply(name, *seat.row)
        elif name == "watch":
            for watch in describe_watches(call.node):
                call.reply(name, *watch)


def _hello(call: Call) -> None:
    expect(call.args, 0)
    settings = call.score.settings
    call.reply(settings.host, settings.port, settings.outport, settings.errport)


def _order_display(call: Call) -> None:
    """An order stands despite a warning, since its display, part or scene may be yet to come."""
    score, is_scripted = call.score, bool(call.origin.score_folder)

    def warn(cause: str) -> None:
        score.report(Problem(cause, call.where, is_warning=True, is_for_sender=True), call.origin)

    def look_for(what: str, name: str) -> None:
        parts = (str(part) for node in score.nodes.values() for part in node.get("part"))
        if (known := dict.fromkeys(parts if what == "part" else score.root.children)) and name not in known:
            warn(f"there is no {what} {name} for the display {display}; the score has: {', '.join(known)}")

    is_there = score.roster.order(call.args)
    display, what, *values = map(to_text, call.args)
    seats = score.roster.seats
    come = [name for name, seat in seats.items() if seat.state != AWAITED]
    if not is_there:
        warn(f"no display named {display} is here{suggestion(display, come)}")
    elif come and not is_scripted and (seat := seats.get(to_label(display))) and seat.state == AWAITED:
        warn(f"no display named {display} has come, so the order waits{suggestion(display, come)}")
    if what in ("part", "scene") and any(values):  # the rest of a script may still make it
        score.scheduler.at(score.now, partial(look_for, what, to_label(values[0])), is_last=True)


def _integer(call: Call, low: int, high: int, rule: str) -> int:
    value = to_int(expect(call.args, 1)[0])
    if not low <= value <= high:
        raise BadParameters(rule.format(low, high))
    return value


def _set_rate(call: Call) -> None:
    milliseconds = _integer(call, 1, _SLOWEST_RATE, "the rate runs from {} to {} milliseconds")
    call.score.events.tick_length = milliseconds * _MILLISECOND


def _set_seed(call: Call) -> None:
    call.score.reseed(_integer(call, 0, LARGEST_SEED, "a seed runs from {} to {}"))


def _set_time(call: Call) -> None:
    milliseconds = _integer(call, 0, LARGEST_INT, "the time runs from {} to {} milliseconds")
    call.score.settings.time_zero = call.score.now - milliseconds * _MILLISECOND


def _set_ticks(call: Call) -> None:
    ticks = _integer(call, 0, LARGEST_INT, "ticks run from {} to {}")
    call.score.settings.ticks_zero = call.score.now - ticks * call.score.events.tick_length


def _port_setter(name: str) -> Method:
    def set_port(call: Call) -> None:
        score, port = call.score, _integer(call, 1024, 65535, "a port runs from {} to {}")
        ports = replace(score.settings, **{name: port})  # type: ignore[arg-type]
        if {ports.port, *score.listening} & {ports.outport, ports.errport}:
            raise BadParameters("the service would answer its own answers for ever")
        setattr(score.settings, name, port)
        score.tell_ports()

    return set_port


def _set_error_address(call: Call) -> None:
    address = to_name(expect(call.args, 1)[0])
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


def _require(call: Call) -> None:
    if len(call.args) < 2:
        raise BadParameters("a version is expected, and the messages to run if this one is older")
    version, messages = to_float(call.args[0]), messages_in(call, call.args[1:])
    if version > INSCORE_VERSION:
        loading.run_messages(call, messages)


def _browse(call: Call) -> None:
    target = to_name(expect(call.args, 1)[0])
    if call.origin.confined:
        raise Refusal("neither another machine nor JavaScript may open a browser")
    if not _WEB_ADDRESS.fullmatch(target):
        path = call.locate(target.removeprefix("file://"))
        if path.suffix.lower() not in _DOCUMENTS:
            raise BadParameters(f"it opens web addresses, and files that end in {', '.join(_DOCUMENTS)}")
        target = path.as_uri()
    call.score.outputs.browse(target)


def _reset(call: Call) -> None:
    """Back to one empty scene. Ports, displays and the log stay as they are."""
    expect(call.args, 0)
    score = call.score
    lifecycle.remove_scenes(call)
    score.events.forget_waiting()
    score.forwarding.routes.clear()
    score.javascript.reset()
    score.events.tick_length, score.settings.default_show = score.events.USUAL_TICK, 1
    score.root.values.clear()
    score.root.root_path = None
    score.reseed(score.seed)
    score.execute(Message("/ITL/scene", ("new",)), call.origin)


def _quit(call: Call) -> None:
    expect(call.args, 0)
    call.score.stop_timelines()
    call.score.outputs.quit(call.score.now)


APPLICATION_METHODS: dict[str, Method] = {
    **WATCH_METHODS,
    **{name: _port_setter(name) for name in ("port", "outport", "errport")},
    "browse": _browse,
    "compatibility": _set_compatibility,
    "defaultShow": _set_default_show,
    "display": _order_display,
    "errorAddress": _set_error_address,
    "eval": loading.evaluate,
    "forward": forward,
    "get": _get,
    "hello": _hello,
    "load": loading.load,
    "mouse": _set_pointer,
    "parse": loading.choose_language,
    "preprocess": loading.preprocess,
    "quit": _quit,
    "rate": _set_rate,
    "read": loading.read,
    "require": _require,
    "reset": _reset,
    "rootPath": loading.set_root_path,
    "save": saving.save,
    "scenes": _make_scenes,
    "seed": _set_seed,
    "ticks": _set_ticks,
    "time": _set_time,
}
