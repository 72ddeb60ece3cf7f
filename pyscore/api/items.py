"""The objects of a scene."""

import inspect
from dataclasses import replace
from typing import Literal, Protocol, TypeVar

from pyscore.api import attributes
from pyscore.api.attributes import Addressed
from pyscore.api.channel import Callback, ScoreError, Time, Value, time_text
from pyscore.scene import MOUSE_EVENTS
from pyscore.script import Atom, Message, MessageList

Function = TypeVar("Function", bound=Callback)


class Decorator(Protocol):
    def __call__(self, function: Function, /) -> Function: ...


_POSITIONS = {"over": "syncOver", "top": "syncTop", "bottom": "syncBottom", "frame": "syncFrame"}


class Node(Addressed):
    """What a scene and an object have in common."""

    __slots__ = ()

    x = attributes.number("x")
    y = attributes.number("y")
    z = attributes.number("z")
    width = attributes.number("width")
    height = attributes.number("height")
    scale = attributes.number("scale")
    angle = attributes.number("angle")
    show = attributes.switch("show")
    part = attributes.words("part")
    color = attributes.color("color")
    alpha = attributes.channel("alpha")
    opacity = attributes.number("opacity")
    pen_width = attributes.number("penWidth")
    pen_color = attributes.color("penColor")
    date = attributes.time("date")
    duration = attributes.time("duration")
    tempo = attributes.number("tempo")

    def on_enter(self, start: Time, end: Time) -> Decorator:
        """Call the function each time that the date comes into [start, end[ from outside it."""
        return self._watcher("timeEnter", time_text(start), time_text(end), variables=[])

    def on_leave(self, start: Time, end: Time) -> Decorator:
        return self._watcher("timeLeave", time_text(start), time_text(end), variables=[])

    def on(self, event: str) -> Decorator:
        """Call the function at each `event`, with the values that it takes. Mouse x and y run from 0 to 1."""
        return self._watcher(event, variables=["$x", "$y"] if event in MOUSE_EVENTS else None)

    def fire(self, event: str, *values: Value) -> None:
        self.send("event", event, *values)

    def _watcher(self, *event: Atom, variables: list[str] | None) -> Decorator:
        def watch(function: Function) -> Function:
            count = _needed_arguments(function)
            given = [f"${n}" for n in range(1, count + 1)] if variables is None else variables[:count]
            if len(given) < count:
                raise ScoreError(
                    f"{event[0]} has {len(given)} values to give, and the function needs {count}"
                )
            hook = replace(self._channel.hook(function), args=tuple(given))
            self._channel.call(Message(self.address, ("watch+", *event, MessageList((hook,)))))
            return function

        return watch


class Item(Node):
    __slots__ = ()

    def sync(
        self,
        master: "Item",
        position: Literal["over", "top", "bottom", "frame"] = "over",
        stretch: Literal["", "h", "H", "v", "hv", "Hv"] = "",
    ) -> None:
        """Place this object on `master`, at the point that has this object's date."""
        self._to_sync(master.name, _POSITIONS.get(position, position), *filter(None, [stretch]))

    def unsync(self) -> None:
        self._to_sync()

    def map(self, text: str) -> None:
        self.send("map", text)

    def _to_sync(self, *args: Atom) -> None:
        self._channel.call(Message(f"{self.address.rpartition('/')[0]}/sync", (self.name, *args)))


class Text(Item):
    __slots__ = ()

    font_size = attributes.integer("fontSize")
    font_family = attributes.word("fontFamily")

    @property
    def text(self) -> str:
        described = self._channel.call(Message(self.address, ("get",)), wants_reply=True)[0]
        return " ".join(map(str, described.args[2:]))

    @text.setter
    def text(self, text: str) -> None:
        self.send("set", "txt", str(text))


class Notation(Item):
    __slots__ = ()

    page = attributes.integer("page")
    movement = attributes.integer("movement")
    tune = attributes.integer("tune")
    breaks = attributes.word("breaks")
    staff_size = attributes.number("staffSize")

    def follow(self, cursor: Item | None) -> None:
        """Turn the pages by the cursor's date."""
        self.send("follow", *([cursor.name] if cursor else []))


def _needed_arguments(function: Callback) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # some built-in functions have no signature
        return 0
    return sum(each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD for each in parameters)
