"""`/ITL/log`, `/ITL/stats` and `/ITL/debug`. The log's window is the console."""

from pyscore.scene.arguments import (
    LARGEST_INT,
    Values,
    expect,
    first_choice,
    to_choice,
    to_floats,
    to_name,
    to_switch,
    to_text,
)
from pyscore.scene.call import Call, Method
from pyscore.scene.errors import BadParameters
from pyscore.scene.ports import FileFormat
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.score import Score
from pyscore.scene.state import State

_WINDOW: dict[str, Values] = {
    **dict.fromkeys(("show", "wrap"), (0,)),
    "level": (1,),
    **dict.fromkeys(("x", "y"), (0.0,)),
    **dict.fromkeys(("scale", "width", "height"), (1.0,)),
}


TEXT_LOG = FileFormat("a text log", (".txt", ".log"))
# The log has no window here, so these settings are only kept for `get`.
_window_of: State[Score, dict[str, Values]] = State(lambda _: dict(_WINDOW))


def _use_log(call: Call) -> None:
    log, window, rest = call.score.log, _window_of(call.score), call.args[1:]
    match first_choice(call.args, ["write", "clear", "save", "get", "foreground", *_WINDOW]):
        case "write":
            if not rest:
                raise BadParameters("the log takes write, followed by values")
            call.score.write_log(" ".join(map(to_text, rest)))
        case "clear":
            log.clear()
        case "save":
            path = call.locate_new(to_name(expect(rest, 1)[0]), TEXT_LOG)
            call.score.files.write(path, "".join(f"{line}\n" for line in log).encode(errors="replace"))
        case "get":
            for name in map(to_name, rest or _WINDOW):
                if name in window:
                    call.reply(name, *window[name], address="/ITL/log")
        case name if name in _WINDOW:
            window[name] = (type(_WINDOW[name][0])(to_floats(rest, 1)[0]),)


def _use_stats(call: Call) -> None:
    settings = call.score.settings
    if to_choice(expect(call.args, 1)[0], ("get", "reset")) == "reset":
        settings.handled = settings.received = 0
    else:
        handled, received = (count % (LARGEST_INT + 1) for count in (settings.handled, settings.received))
        call.reply("osc", handled, "udp", received, address="/ITL/stats")


def _use_application_debug(call: Call) -> None:
    settings = call.score.settings
    if first_choice(call.args, ("osc", "get")) == "osc":
        settings.sends_errors = bool(to_switch(call.args[1:]))
    else:
        call.reply("osc", int(settings.sends_errors), address="/ITL/debug")


_NODES: dict[str, Method] = {"log": _use_log, "stats": _use_stats, "debug": _use_application_debug}

REGISTRATION = Registration(messages=(Messages(Level.APPLICATION, nodes=_NODES),))
