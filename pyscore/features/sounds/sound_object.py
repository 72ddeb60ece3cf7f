"""A sound process as an object of the scene."""

from dataclasses import replace
from pathlib import Path

from pyscore.features.sounds import analysis, playing
from pyscore.features.sounds.commands import LONGEST_SOUND, NOTES, ProcessSpec, ending_of
from pyscore.features.sounds.note_playing import NOTES_PARAMETERS
from pyscore.features.sounds.sound import Sound, send, send_whole, sound_engine_of, sound_of
from pyscore.features.sync.map_parts import MapUnits
from pyscore.mapping import Segment
from pyscore.scene.arguments import (
    Args,
    Values,
    expect_any,
    first_choice,
    to_choice,
    to_float,
    to_int,
    to_name,
    within,
)
from pyscore.scene.call import Call, Query
from pyscore.scene.errors import BadParameters
from pyscore.scene.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration

_INSTRUMENT = "synth"


def _parameter(spec: ProcessSpec, pair: Args) -> dict[str, float]:
    name = to_choice(pair[0], list(spec.parameters))
    row = spec.parameters[name]
    if row.words and isinstance(pair[1], str):
        return {name: float(row.words.index(to_choice(pair[1], row.words)))}
    value = float(to_int(pair[1])) if row.is_whole else to_float(pair[1])
    if not row.low <= value <= row.high:
        raise BadParameters(f"{name} runs from {row.low:g} to {row.high:g}")
    return {name: value}


def _read_notes(call: Call, args: Args) -> Sound:
    """The notation is looked for at `start`, so it may come later in the script."""
    if not args or args[0] == "":
        raise BadParameters("the name of a notation object is missing")
    music = to_name(args[0])
    processes = sound_engine_of(call.score).processes
    instruments = [name for name, spec in processes.items() if "freq" in spec.parameters]
    named = [str(word) for word in args[1:2] if word in instruments]
    instrument = named[0] if named else _INSTRUMENT
    spec = processes[instrument]
    spec = replace(spec, parameters={**spec.parameters, **NOTES_PARAMETERS}, length=None)
    return Sound(instrument, spec, {}, music=music, written=(NOTES, music, *named))


def read_process(call: Call, process: str, args: Args) -> Sound:
    spec = sound_engine_of(call.score).processes[process]
    if not spec.takes_file:
        return Sound(process, spec, {}, written=(process,))
    if not args:
        raise BadParameters("the path of a sound file is missing")
    name = to_name(args[0])
    path = call.locate(name)
    seconds = sound_engine_of(call.score).files.sound_seconds(path)
    return Sound(process, spec, {}, str(path), written=(process, name), seconds=seconds)


def _read(call: Call) -> Content:
    process = first_choice(call.args, [*sound_engine_of(call.score).processes, NOTES])
    sound = (
        _read_notes(call, call.args[1:]) if process == NOTES else read_process(call, process, call.args[1:])
    )
    sound.where, pairs = call.where, call.args[len(sound.written) :]
    if len(pairs) % 2:
        raise BadParameters("parameters come as pairs of a name and a value")
    for index in range(0, len(pairs), 2):
        sound.parameters |= _parameter(sound.spec, pairs[index : index + 2])
    return Content({}, state=sound, file=Path(sound.file) if sound.file else None)


def _spelt(sound: Sound, values: dict[str, float]) -> list[Values]:
    return [(name, sound.spec.parameters[name].spell(value)) for name, value in values.items()]


def _describe(node: Node) -> Values:
    sound = sound_of(node)
    return (*sound.written, *(part for pair in _spelt(sound, sound.parameters) for part in pair))


def saved_parameters(node: Node) -> list[Values]:
    return [("param", *pair) for pair in _spelt(sound_of(node), sound_of(node).parameters)]


def _saved_state(node: Node) -> list[Values]:
    leader = sound_of(node).activity.leader
    follows: list[Values] = [("follow", leader)] if node.parent and leader in node.parent.children else []
    return [*follows, *(("analyse", *each) for each in analysis.describe_analyses(node))]


def _after_set(call: Call, former: Sound | None) -> None:
    """The same process plays on with its new parameters. A different process waits for `start`."""
    sound = sound_of(call.node)
    if former:
        sound.activity = former.activity
    if former and (former.process, former.file, former.music) == (sound.process, sound.file, sound.music):
        send_whole(call, "param")
    else:
        if former:
            playing.halt(call, former)
        playing.prepare(call)
    _apply_parameters(call)


def _change_parameter(call: Call) -> None:
    expect_any(call.args, (2, 3), "a name and a value are expected, and then seconds to glide if wanted")
    sound = sound_of(call.node)
    change = _parameter(sound.spec, call.args)
    glide = to_float(call.args[2]) if len(call.args) == 3 else 0.0
    within(glide, 0, LONGEST_SOUND, "a glide lasts", " seconds")
    sound.parameters |= change
    send(call, "param", parameters=change, glide=glide)
    if change.keys() & {"staff", "voice", "pause", "source"}:
        _apply_parameters(call)


def _apply_parameters(call: Call) -> None:
    """The score applies some parameters itself, such as `staff` and `pause`."""
    activity = sound_of(call.node).activity
    if activity.tracker:
        activity.tracker.reschedule()
    if activity.analyses:
        analysis.listen(call)


def _before_removal(call: Call) -> None:
    playing.halt(call, sound_of(call.node))
    send(call, "forget")


def _ending(node: Node) -> list[Values]:
    sound = sound_of(node)
    row = sound.spec.parameters.get("end")
    return [(ending_of(sound.settings()) if row and row.words else sound.spec.end,)]


SOUND = Kind(
    "sound",
    "process source? (name value)*",
    "A [sound process](#sound-processes). It is not drawn",
    _read,
    _describe,
    own_methods={
        "start": playing.start,
        "stop": playing.stop,
        "param": _change_parameter,
        "note": playing.play_note,
        "follow": playing.follow,
        "analyse": analysis.analyse,
        "analyze": analysis.analyse,
        "heard": analysis.hear,
    },
    own_readings={
        "param": lambda node: _spelt(sound_of(node), sound_of(node).settings()),
        "end": _ending,
        "follow": lambda node: [(sound_of(node).activity.leader,)],
        "analyse": analysis.describe_analyses,
    },
    traits=(MapUnits("seconds", 1, lambda *_: Segment((0, LONGEST_SOUND))),),
    parameters=lambda node: {name: row.is_whole for name, row in sound_of(node).spec.parameters.items()},
    path_index=1,
    saved_state=_saved_state,
    after_set=_after_set,
    before_removal=_before_removal,
)


_LOAD: dict[str, Query] = {
    "voices": lambda call: [sound_engine_of(call.score).load[:1]],
    "streams": lambda call: [sound_engine_of(call.score).load[1:]],
}

REGISTRATION = Registration(
    kinds=(SOUND,),
    messages=(Messages(Level.APPLICATION, readings=_LOAD),),
    synonyms={
        **dict.fromkeys(("volume", "gain", "level"), ("amp", "volume")),
        **dict.fromkeys(("frequency", "pitch"), ("freq",)),
        "play": ("start",),
    },
)
