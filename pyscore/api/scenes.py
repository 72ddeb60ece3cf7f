"""A scene, with the methods that make objects in it. `Score` and `Client` act as their first scene."""

import secrets
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from pathlib import PurePath
from typing import Literal, TypeVar, Unpack

from pyscore.api.attributes import Look
from pyscore.api.channel import Channel, FilePath, ScoreError, Value, addressed, time_text
from pyscore.api.items import Decorator, Function, Item, Node, Notation, Text
from pyscore.api.signals import Part, Signal, Trace, spell_part
from pyscore.api.sounds import Sound
from pyscore.api.timelines import Timeline
from pyscore.features.music.notation import NOTATION_KINDS
from pyscore.features.scripting.loading import located
from pyscore.notation import Breaks
from pyscore.scene.event_variables import values_in
from pyscore.scene.patterns import is_pattern, readdressed
from pyscore.script import (
    Argument,
    JavaScriptValue,
    Location,
    Message,
    MessageList,
    ScriptError,
    Variables,
    parse,
    write_message,
)
from pyscore.service.files.messages import notation_type
from pyscore.sound.processes import Process
from pyscore.timing import SECONDS_PER_WHOLE_NOTE

ItemType = TypeVar("ItemType", bound=Item)

_SHORTEST_PERIOD = 0.001
_CLASSES: dict[str, type[Item]] = {
    "sound": Sound,
    "timeline": Timeline,
    "txt": Text,
    **{kind.name: Notation for kind in NOTATION_KINDS},
}


class Scene(Node):
    __slots__ = ()

    def rect(self, name: str, width: float, height: float, **look: Unpack[Look]) -> Item:
        return self._make(Item, name, ("rect", width, height), look)

    def ellipse(self, name: str, width: float, height: float, **look: Unpack[Look]) -> Item:
        return self._make(Item, name, ("ellipse", width, height), look)

    def text(self, name: str, text: str, **look: Unpack[Look]) -> Text:
        return self._make(Text, name, ("txt", text), look)

    def image(self, name: str, file: FilePath, **look: Unpack[Look]) -> Item:
        kind = "svgf" if PurePath(file).suffix.lower() == ".svg" else "img"
        return self._make(Item, name, (kind, self._channel.path(file)), look)

    def notation(
        self,
        name: str,
        music: FilePath,
        *,
        movement: int | None = None,
        tune: int | None = None,
        breaks: Breaks | None = None,
        staff_size: float | None = None,
        **look: Unpack[Look],
    ) -> Notation:
        """`music` is Guido text, or the path of a Guido, MusicXML, MEI or ABC file."""
        given = {"movement": movement, "tune": tune, "breaks": breaks, "staffSize": staff_size}
        settings = [(key, value) for key, value in given.items() if value is not None]
        if kind := notation_type(PurePath(music)):
            return self._make(Notation, name, (kind, self._channel.path(music), *chain(*settings)), look)
        item = self._make(Notation, name, ("gmn", music), look)
        for setting in settings:
            item.send(*setting)
        return item

    def timeline(self, name: str, file: FilePath | None = None, **look: Unpack[Look]) -> Timeline:
        """An interactive score, empty or from its XML. It waits for `start`."""
        return self._make(Timeline, name, ("timeline", *([self._channel.path(file)] if file else [])), look)

    def add(self, name: str, kind: str, *content: Value, **look: Unpack[Look]) -> Item:
        """An object of any type, from the arguments of its `set`."""
        return self._make(Item, name, (kind, *content), look)

    def sound(
        self, name: str, process: str | Process, file: FilePath | None = None, /, **parameters: float | str
    ) -> Sound:
        source = [] if file is None else [self._channel.path(file)]
        return self._sound(name, [self._process_name(process), *source], parameters)

    def notes(
        self, name: str, music: Notation, instrument: str | Process = "synth", /, **parameters: float | str
    ) -> Sound:
        return self._sound(name, ["notes", music.name, self._process_name(instrument)], parameters)

    def signal(self, name: str, size: int | None = None, *, of: Part | None = None) -> Signal:
        """Make a signal of that `size`, or a sum `of` other signals. With neither, return an existing one."""
        signal = Signal(self._channel, self._address_of(name, "signal/"))
        if of is not None:
            signal.send("set", spell_part(of))
        elif size is not None:
            signal.size = size
        return signal

    def graph(
        self,
        name: str,
        *traces: Trace,
        kind: Literal["graph", "fastgraph", "radialgraph"] = "graph",
        **look: Unpack[Look],
    ) -> Item:
        signal = self.signal(f"{name}_traces")
        signal.send("set", *(spell_part(part) for trace in traces for part in trace))
        return self._make(Item, name, (kind, signal.name), look)

    def scene(self, name: str) -> "Scene":
        """Another scene of the same score, which is made if need be."""
        scene = Scene(self._channel, f"/ITL/{name}")
        scene.send("new")
        return scene

    def __getitem__(self, name: str) -> Item:
        """Look an object up by its name, such as one that a script or another client made."""
        address = self._address_of(name)
        try:
            kind = self._channel.call(Message(address, ("get",)), wants_reply=True)[0].args[1]
        except ScoreError as error:
            raise KeyError(name) from error
        return _CLASSES.get(str(kind), Item)(self._channel, address)

    def __contains__(self, name: str) -> bool:
        try:
            self[name]
        except KeyError:
            return False
        return True

    def load(self, file: FilePath) -> None:
        self.send("load", self._channel.path(file))

    def run(self, script: str) -> None:
        """Run the text of a script. The first fault raises `ScoreError`, and the rest is not run."""
        for statement in parse(script, "<script>", ScriptSurroundings(self._channel, self.address)):
            if isinstance(statement, ScriptError):
                raise ScoreError(str(statement))
            self._channel.call(
                Message(self.address, ("eval", MessageList((statement,))), where=statement.where)
            )

    def cue(self, address: str, *values: Value) -> None:
        """Send OSC to `host:port/address`. The message leaves when the present instant is heard."""
        self._channel.call(Message(self.address, ("eval", MessageList((addressed(address, values),)))))

    def after(self, seconds: float | Fraction) -> Decorator:
        """Call the function once, that long from now or from the start."""
        return self._timer(seconds, once=True)

    def every(self, seconds: float | Fraction) -> Decorator:
        return self._timer(seconds, once=False)

    def _timer(self, seconds: float | Fraction, *, once: bool) -> Decorator:
        if not seconds >= _SHORTEST_PERIOD:
            raise ScoreError(f"a timer runs for at least {_SHORTEST_PERIOD} seconds")

        def start(function: Function) -> Function:
            timer = self.add(f"_timer_{secrets.token_hex(6)}", "layer", show=False)
            afterwards = Message(timer.address, ("del",) if once else ("date", 0))
            reactions = MessageList((afterwards, self._channel.hook(function, once=once)))
            self._channel.call(
                Message(timer.address, ("watch", "timeLeave", "0/1", time_text(seconds), reactions))
            )
            timer.tempo = SECONDS_PER_WHOLE_NOTE  # a whole note a second
            return function

        return start

    def _sound(self, name: str, content: list[str], parameters: dict[str, float | str]) -> Sound:
        pairs = (part for pair in parameters.items() for part in pair)
        return self._make(Sound, name, ("sound", *content, *pairs), {})

    def _process_name(self, process: str | Process) -> str:
        return process if isinstance(process, str) else self._channel.process_name(process)

    def _make(self, made: type[ItemType], name: str, content: tuple[Value, ...], look: Look) -> ItemType:
        item = made(self._channel, self._address_of(name))
        item.send("set", *content)
        for attribute, value in look.items():
            setattr(item, attribute, value)
        return item

    def _address_of(self, name: str, node: str = "") -> str:
        if is_pattern(name):
            raise ScoreError(f"{name!r} is a pattern, and not a name")
        return f"{self.address}/{node}{name}"


class ScriptSurroundings:
    """Answers the queries of a script that is run from Python. The score may be in another program."""

    def __init__(self, channel: Channel, scene: str) -> None:
        self._channel, self._scene = channel, scene

    def ask(self, query: Message) -> Sequence[Argument]:
        assert query.where
        replies = self._channel.call(readdressed(query, self._scene, None), wants_reply=True)
        with located(query.where):
            return values_in(replies, query)

    def evaluate(self, code: str, where: Location, variables: Variables) -> JavaScriptValue:
        raise ScriptError(where, "JavaScript as a value needs a file; use load")

    def perform(self, code: str, where: Location, variables: Variables) -> None:
        assignments = (
            write_message(Message(f"{name} =", tuple(values))) for name, values in variables.items()
        )
        script = f"{';'.join(assignments)}; <?javascript{code}?>"
        self._channel.call(Message(self._scene, ("read", script), where=where))
