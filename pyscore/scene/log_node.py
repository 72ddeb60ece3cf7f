"""`/ITL/log`, `/ITL/stats` and `/ITL/debug`. The log's window is the console."""

from collections import deque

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
from pyscore.scene.call import Call
from pyscore.scene.file_formats import TEXT_LOG
from pyscore.scene.ports import BadParameters

_MOST_LINES, _LONGEST_LINE = 10_000, 10_000
_WINDOW: dict[str, Values] = {
    **dict.fromkeys(("show", "wrap"), (0,)),
    "level": (1,),
    **dict.fromkeys(("x", "y"), (0.0,)),
    **dict.fromkeys(("scale", "width", "height"), (1.0,)),
}


class Log:
    def __init__(self) -> None:
        self.lines: deque[str] = deque(maxlen=_MOST_LINES)
        self.window = dict(_WINDOW)  # only kept, for `get`

    def keep(self, line: str) -> None:
        self.lines.append(line[:_LONGEST_LINE])


def use_log(call: Call) -> None:
    """`call.args` starts with the method, as for the two below."""
    log, rest = call.score.log, call.args[1:]
    match first_choice(call.args, ["write", "clear", "save", "get", "foreground", *_WINDOW]):
        case "write":
            if not rest:
                raise BadParameters("the log takes write, followed by values")
            call.score.write_log(" ".join(map(to_text, rest)))
        case "clear":
            log.lines.clear()
        case "save":
            path = call.locate_new(to_name(expect(rest, 1)[0]), TEXT_LOG)
            call.score.files.write(path, "".join(f"{line}\n" for line in log.lines).encode(errors="replace"))
        case "get":
            for name in map(to_name, rest or _WINDOW):
                if name in log.window:
                    call.reply(name, *log.window[name], address="/ITL/log")
        case name if name in _WINDOW:
            log.window[name] = (type(_WINDOW[name][0])(to_floats(rest, 1)[0]),)


def use_stats(call: Call) -> None:
    settings = call.score.settings
    if to_choice(expect(call.args, 1)[0], ("get", "reset")) == "reset":
        settings.handled = settings.received = 0
    else:
        handled, received = (count % (LARGEST_INT + 1) for count in (settings.handled, settings.received))
        call.reply("osc", handled, "udp", received, address="/ITL/stats")


def use_application_debug(call: Call) -> None:
    settings = call.score.settings
    if first_choice(call.args, ("osc", "get")) == "osc":
        settings.sends_errors = bool(to_switch(call.args[1:]))
    else:
        call.reply("osc", int(settings.sends_errors), address="/ITL/debug")
