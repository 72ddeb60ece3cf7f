"""The nodes above the scenes: `/ITL` and `/ITL/log`."""

from collections.abc import Callable
from fractions import Fraction

from pyscore.scene import loading
from pyscore.scene.arguments import Values, expect, to_float, to_int, to_name, to_text
from pyscore.scene.call import Call, Method
from pyscore.scene.chance import LARGEST_SEED
from pyscore.scene.message_lists import messages_in
from pyscore.scene.ports import BadParameters, Problem, Refusal

INSCORE_VERSION = 1.34  # the level of INScore's interface that scores can ask for
_SLOWEST_RATE = 10_000
# The log is the console, which has no window to arrange.
_LOG_WINDOW_METHODS = ("show", "clear", "foreground", "wrap", "level", "scale", "x", "y", "width", "height")

_READINGS: dict[str, Callable[[Call], Values]] = {
    "version": lambda call: (INSCORE_VERSION,),
    "scenes": lambda call: tuple(call.score.root.children),
    "rate": lambda call: (int(call.score.events.tick_length * 1000),),
    "rootPath": lambda call: (str(call.node.root_path or ""),),
    "IP": lambda call: (call.score.host,),
    "port": lambda call: (call.score.port,),
    "outport": lambda call: (call.score.port + 1,),
    "errport": lambda call: (call.score.port + 2,),
}
_READINGS_BY_NAME: dict[str, Callable[[Call], Values]] = {
    "seed": lambda call: (call.score.seed,),
    "voices": lambda call: (call.score.sound_load[0],),
    "streams": lambda call: (call.score.sound_load[1],),
}


def _get(call: Call) -> None:
    for name in [to_name(argument) for argument in call.args] or _READINGS:
        if reading := _READINGS.get(name) or _READINGS_BY_NAME.get(name):
            call.reply(name, *reading(call))
        elif name == "displays":
            for seat in call.score.roster.seats.values():
                call.reply(name, *seat.row)


def _hello(call: Call) -> None:
    expect(call.args, 0)
    port = call.score.port
    call.reply(call.score.host, port, port + 1, port + 2)


def _order_display(call: Call) -> None:
    if not call.score.roster.order(call.args):
        cause = f"no display named {to_text(call.args[0])} is here"
        call.score.outputs.report(
            Problem(cause, call.where, is_warning=True, is_for_sender=True), call.origin
        )


def _set_rate(call: Call) -> None:
    milliseconds = to_int(expect(call.args, 1)[0])
    if not 1 <= milliseconds <= _SLOWEST_RATE:
        raise BadParameters(f"the rate runs from 1 to {_SLOWEST_RATE} milliseconds")
    call.score.events.tick_length = Fraction(milliseconds, 1000)


def _set_seed(call: Call) -> None:
    seed = to_int(expect(call.args, 1)[0])
    if not 0 <= seed <= LARGEST_SEED:
        raise BadParameters(f"a seed runs from 0 to {LARGEST_SEED}")
    call.score.reseed(seed)


def _require(call: Call) -> None:
    if len(call.args) < 2:
        raise BadParameters("a version is expected, and the messages to run if this one is older")
    version, messages = to_float(call.args[0]), messages_in(call, call.args[1:])
    if version > INSCORE_VERSION:
        loading.run_messages(call, messages)


def _quit(call: Call) -> None:
    expect(call.args, 0)
    call.score.stop_timelines()
    call.score.outputs.quit(call.score.now)


def use_log(call: Call) -> None:
    """`call.args` starts with the method."""
    match call.args:
        case ["write", *values] if values:
            call.score.outputs.write_log(" ".join(map(to_text, values)))
        case ["save", *_]:
            raise Refusal("saving the log is not supported")
        case [method, *_] if method in _LOG_WINDOW_METHODS or method == "get":
            pass
        case _:
            raise BadParameters("the log takes write, followed by values")


APPLICATION_METHODS: dict[str, Method] = {
    "display": _order_display,
    "get": _get,
    "hello": _hello,
    "load": loading.load,
    "quit": _quit,
    "rate": _set_rate,
    "require": _require,
    "rootPath": loading.set_root_path,
    "seed": _set_seed,
}
