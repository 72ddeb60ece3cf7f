"""What should be sounding. It is kept outside the engine, so that a new engine can resume it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from pyscore.features.sounds.commands import NOTE_PARAMETERS, SoundCommand
from pyscore.sound.curves import Segment
from pyscore.sound.processes import Process


@dataclass
class _Held:
    """A sounding note. `position` holds an instant, its file's second at that instant, and the pace."""

    since: float
    start: SoundCommand
    position: tuple[float, float, float] | None
    glides: dict[str, Segment[float]] = field(default_factory=dict)

    def value(self, name: str, now: float) -> float:
        return self.glides[name].at(now) if name in self.glides else self.start.parameters[name]

    def second(self, now: float) -> float:
        assert self.position
        return self.position[1] + self.position[2] * (now - self.position[0])


class ActiveSounds:
    """Holds one entry for each sound and held note, so it does not grow as the score runs."""

    def __init__(self, processes: Mapping[str, Process]) -> None:
        self._processes = processes
        self._setup_commands: dict[tuple[str, str], SoundCommand] = {}  # each sound's `prepare` and `listen`
        self._held: dict[str, dict[int, _Held]] = {}

    def record(self, instant: Fraction, command: SoundCommand) -> None:
        now, name = float(instant), command.voice
        match command.action:
            case "prepare" | "listen":
                self._setup_commands[name, command.action] = command
            case "forget":
                for action in ("prepare", "listen"):
                    self._setup_commands.pop((name, action), None)
            case "start" if not self._processes[command.process].length:
                values = command.parameters
                position = (
                    (now, values["offset"], values["speed"]) if command.file and not command.follows else None
                )
                self._held.setdefault(name, {})[command.note] = _Held(now, command, position)
            case "stop" if command.note:
                self._held.get(name, {}).pop(command.note, None)
            case "stop":
                self._held.pop(name, None)
            case "param" | "seek" | "steer" | "mute":
                for held in self._held.get(name, {}).values():
                    self._change(held, now, command)

    def user_process_sounds(self) -> list[str]:
        return [name for name, notes in self._held.items() if any(map(self._is_user_defined, notes.values()))]

    def resume(self, instant: Fraction) -> Iterator[SoundCommand]:
        """The commands that bring a new engine to where the old one would be at `instant`."""
        now = float(instant)
        yield from self._setup_commands.values()
        for name, notes in self._held.items():
            glides: dict[str, Segment[float]] = {}
            for held in notes.values():
                values = {each: held.value(each, now) for each in held.start.parameters}
                reached = held.second(now) if held.position else None
                yield replace(held.start, parameters=values, elapsed=now - held.since, reached=reached)
                if held.position and held.start.follows:
                    yield SoundCommand(
                        "seek", name, parameters={"second": held.second(now), "pace": held.position[2]}
                    )
                glides |= held.glides
            for each, glide in glides.items():
                if glide.end > now:
                    yield SoundCommand("param", name, parameters={each: glide.final}, glide=glide.end - now)

    def _is_user_defined(self, held: _Held) -> bool:
        return self._processes[held.start.process].is_user_defined

    def _change(self, held: _Held, now: float, command: SoundCommand) -> None:
        if command.action != "param":
            values = command.parameters
            held.position = (now, values["second"], values["pace"]) if values else None
            return
        rows = self._processes[held.start.process].spec.parameters
        for name, value in command.parameters.items():
            if name not in rows or rows[name].fixed_at_start or (held.start.note and name in NOTE_PARAMETERS):
                continue
            if name == "speed" and held.position:
                held.position = now, held.second(now), value
            held.glides[name] = Segment(now, now + command.glide, held.value(name, now), value)
