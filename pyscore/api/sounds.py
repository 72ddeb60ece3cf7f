"""A sound object. The parameters of its process are its attributes."""

from typing import Any, Literal

from pyscore.api.items import Item
from pyscore.api.signals import Signal


class Sound(Item):
    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        values = () if name.startswith("_") else self.get("param")
        parameters = dict(zip(values[::2], values[1::2], strict=True))
        if name not in parameters:
            raise AttributeError(f"this sound has no parameter {name}", name=name, obj=self)
        return parameters[name]

    def __setattr__(self, name: str, value: Any) -> None:
        if hasattr(type(self), name):
            super().__setattr__(name, value)
        else:
            self.send("param", name, value)

    def start(self) -> None:
        self.send("start")

    def stop(self) -> None:
        self.send("stop")

    def glide(self, seconds: float, /, **parameters: float) -> None:
        for name, value in parameters.items():
            self.send("param", name, value, seconds)

    def note(self, pitch: float, velocity: float = 80, seconds: float | None = None) -> None:
        """Play a MIDI pitch. With no `seconds`, the note lasts until that pitch comes with velocity 0."""
        self.send("note", pitch, velocity, *([] if seconds is None else [seconds]))

    def follow(self, leader: Item | None) -> None:
        """Play the notes, or the second of the file, that are at the leader's date."""
        self.send("follow", *([leader.name] if leader else []))

    def analyse(
        self, feature: Literal["pitch", "note", "voiced", "rms"] | int, into: Signal | None = None
    ) -> Signal:
        """Feed a signal 50 times a second. A number as `feature` stands for the level of that harmonic."""
        name = into.name if into else f"{self.name}_{feature}"
        self.send("analyse", *(["harmonic"] if isinstance(feature, int) else []), feature, name)
        return into or Signal(self._channel, f"{self.address.rpartition('/')[0]}/signal/{name}")
