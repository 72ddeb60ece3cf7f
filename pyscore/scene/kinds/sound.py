"""A sound process as an object of the scene."""

from dataclasses import dataclass, field
from typing import Literal

from pyscore.mapping import Segment
from pyscore.scene.arguments import Args, Values, expect, to_choice, to_float, to_name
from pyscore.scene.call import Call
from pyscore.scene.kinds.kind import Content, Kind
from pyscore.scene.map_parts import MapUnits, first_place
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters, ProcessSpec, SoundCommand

_LONGEST = 86_400  # seconds


@dataclass
class _Sound:
    process: str
    spec: ProcessSpec
    file: str
    written_file: str = field(compare=False)
    parameters: dict[str, float]  # only those that were given
    where: str = field(compare=False)

    def settings(self) -> dict[str, float]:
        return {name: row.default for name, row in self.spec.parameters.items()} | self.parameters


def _parameter(spec: ProcessSpec, pair: Args) -> dict[str, float]:
    name = to_choice(pair[0], list(spec.parameters))
    row, value = spec.parameters[name], to_float(pair[1])
    if not row.low <= value <= row.high:
        raise BadParameters(f"{name} runs from {row.low:g} to {row.high:g}")
    return {name: value}


def _read(call: Call) -> Content:
    process = to_choice(call.args[0] if call.args else "", list(call.score.processes))
    spec, rest = call.score.processes[process], call.args[1:]
    file = written_file = ""
    if spec.takes_file:
        if not rest:
            raise BadParameters("the path of a sound file is missing")
        written_file, rest = to_name(rest[0]), rest[1:]
        path = call.locate(written_file)
        call.score.files.check_sound(path)
        file = str(path)
    if len(rest) % 2:
        raise BadParameters("parameters come as pairs of a name and a value")
    parameters: dict[str, float] = {}
    for index in range(0, len(rest), 2):
        parameters |= _parameter(spec, rest[index : index + 2])
    return Content({}, source=_Sound(process, spec, file, written_file, parameters, str(call.where or "")))


def _describe(node: Node) -> Values:
    sound: _Sound = node.source
    pairs = (part for pair in sound.parameters.items() for part in pair)
    return (sound.process, *filter(None, [sound.written_file]), *pairs)


def _send(call: Call, action: Literal["prepare", "start", "stop", "param"]) -> None:
    sound: _Sound = call.node.source
    settings = sound.settings()
    if "offset" in settings and (second := first_place(call.node, call.node.playhead.date)) is not None:
        settings["offset"] = second
    command = SoundCommand(action, call.node.address, sound.process, sound.file, settings, where=sound.where)
    call.score.outputs.sound(call.score.now, command)


def _after_set(call: Call, former: _Sound | None) -> None:
    """The same process plays on with its new parameters. Another one waits for `start`."""
    sound: _Sound = call.node.source
    if former and (former.process, former.file) == (sound.process, sound.file):
        _send(call, "param")
        return
    if former:
        _send(call, "stop")
    _send(call, "prepare")


def _start(call: Call) -> None:
    expect(call.args, 0)
    _send(call, "start")


def _stop(call: Call) -> None:
    expect(call.args, 0)
    _send(call, "stop")


def _change_parameter(call: Call) -> None:
    if len(call.args) not in (2, 3):
        raise BadParameters("a name and a value are expected, and then seconds to glide if wanted")
    sound: _Sound = call.node.source
    change = _parameter(sound.spec, call.args)
    glide = to_float(call.args[2]) if len(call.args) == 3 else 0.0
    if not 0 <= glide <= _LONGEST:
        raise BadParameters(f"a glide lasts from 0 to {_LONGEST} seconds")
    sound.parameters |= change
    call.score.outputs.sound(
        call.score.now, SoundCommand("param", call.node.address, parameters=change, glide=glide)
    )


SOUND = Kind(
    "sound",
    "process path? (name value)*",
    "A sound process. It is not drawn",
    _read,
    _describe,
    own_methods={"start": _start, "stop": _stop, "param": _change_parameter},
    own_readings={"param": lambda node: list(node.source.settings().items())},
    map_units=MapUnits("seconds", 1, lambda *_: Segment((0, _LONGEST))),
    after_set=_after_set,
    before_removal=lambda call: _send(call, "stop"),
)
