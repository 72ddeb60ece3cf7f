"""An interactive score and its boxes. Times are in seconds."""

from typing import Literal, TypeAlias

from pyscore.api.attributes import Color
from pyscore.api.channel import FilePath, ScoreError, Time, Value, addressed, atom, time_text
from pyscore.api.items import Decorator, Item
from pyscore.api.sounds import Sound
from pyscore.script import Atom, Message, MessageList

Relation: TypeAlias = Literal[
    "before", "meets", "overlaps", "starts", "during", "finishes", "equals",
    "after", "met-by", "overlapped-by", "started-by", "contains", "finished-by",
]  # fmt: skip
Edge: TypeAlias = Literal["start", "end"]


class Timeline(Item):
    __slots__ = ()

    def box(self, id: str, start: float, duration: float, *, inside: "Box | None" = None) -> "Box":
        """Add a box. If it is `inside` a structure, `start` counts from the start of that structure."""
        self.send("box", id, start, duration, *([inside.id] if inside else []))
        return Box(self, id)

    def __getitem__(self, id: str) -> "Box":
        if not self._box_reply(id):
            raise KeyError(id)
        return Box(self, id)

    def relate(self, first: "Box", relation: Relation, second: "Box") -> None:
        self.send("relate", first.id, relation, second.id)

    def unrelate(self, first: "Box", second: "Box") -> None:
        self.send("unrelate", first.id, second.id)

    def gap(self, first: str, second: str, minimum: float = 0, maximum: float | None = None) -> None:
        """Limit the time between two points, such as "drone.end" and "bells.start"."""
        self.send("gap", first, second, minimum, *([] if maximum is None else [maximum]))

    def start(self, at: float | str = 0) -> None:
        """Start from a second, or from a point such as "bells.start"."""
        self.send("start", at)

    def pause(self) -> None:
        self.send("pause")

    def resume(self) -> None:
        self.send("resume")

    def stop(self) -> None:
        self.send("stop")

    def trigger(self, point: str | None = None) -> None:
        """Trigger that interaction point, or the next one."""
        self.send("trigger", *filter(None, [point]))

    def undo(self) -> None:
        self.send("undo")

    def redo(self) -> None:
        self.send("redo")

    def save(self, file: FilePath | None = None) -> None:
        self.send("save", *([] if file is None else [self._channel.path(file)]))

    @property
    def state(self) -> str:
        """Stopped, playing, paused or ended."""
        return str(self.get("state")[0])

    @property
    def position(self) -> float:
        return float(self.get("position")[0])

    @property
    def waiting(self) -> list[str]:
        """The interaction points that can be triggered now."""
        return list(map(str, self.get("waiting")))

    def _box_reply(self, id: str) -> tuple[Atom, ...]:
        replies = self._channel.call(Message(self.address, ("where", id)), wants_reply=True)
        return tuple(map(atom, replies[0].args[2:])) if replies else ()


class Box:
    __slots__ = ("_timeline", "id")

    def __init__(self, timeline: Timeline, id: str) -> None:
        self._timeline, self.id = timeline, id

    def __repr__(self) -> str:
        return f"<Box {self.id} of {self._timeline.address}>"

    @property
    def start(self) -> float:
        """The written start, counted from the start of the box's structure. Setting it moves the box."""
        return self._written(0)

    @start.setter
    def start(self, seconds: float) -> None:
        self._timeline.send("move", self.id, seconds)

    @property
    def duration(self) -> float:
        return self._written(1)

    @duration.setter
    def duration(self, seconds: float) -> None:
        self._timeline.send("resize", self.id, seconds)

    def play(self, sound: Sound, pitch: float | None = None, velocity: float = 80) -> None:
        """Play the sound, or one note of it, for as long as the box lasts."""
        self._with("sound", sound.name, *([] if pitch is None else [pitch, velocity]))

    def cue(self, edge: Edge, address: str, *values: Value) -> None:
        """Set the message that this edge sends, to `host:port/address` or to `/ITL/…`."""
        cues = MessageList((addressed(address, values),))
        self._timeline._channel.call(Message(self._timeline.address, ("on", f"{self.id}.{edge}", cues)))

    def on(self, edge: Edge) -> Decorator:
        """Call the function each time that the box starts, or ends."""
        return self._timeline.on(f"{self.id}.{edge}")

    def wait(
        self,
        edge: Edge,
        control: str | None = None,
        *,
        key: str | None = None,
        strategy: Literal["fermata", "tempo", "rubato"] | None = None,
        until: str | None = None,
        maximum: float | None = None,
        hurry: bool = False,
    ) -> None:
        """Make that edge an interaction point."""
        options = {"control": control, "key": key, "strategy": strategy, "until": until, "maximum": maximum}
        pairs = (part for name, value in options.items() if value is not None for part in (name, value))
        self._timeline.send("point", f"{self.id}.{edge}", *pairs, "hurry", hurry)

    def lead(self, cursor: Item, first: Time, last: Time) -> None:
        """Move the cursor's date from `first` to `last` as the box runs. It stops while the box waits."""
        self._with("cursor", cursor.name, time_text(first), time_text(last))

    def wear(
        self, *, name: str | None = None, color: Color | None = None, image: FilePath | None = None
    ) -> None:
        if name is not None:
            self._with("name", name)
        if color is not None:
            self._with("color", *([color] if isinstance(color, str) else color))
        if image is not None:
            self._with("image", self._timeline._channel.path(image))

    def delete(self) -> None:
        self._timeline.send("remove", self.id)

    def _with(self, *args: Value) -> None:
        self._timeline.send("with", self.id, *args)

    def _written(self, index: int) -> float:
        if not (values := self._timeline._box_reply(self.id)):
            raise ScoreError(f"there is no box {self.id}")
        return float(values[index])
