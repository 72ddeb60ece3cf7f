"""INScore's `audio`: a sound file with the controls of a player, drawn as its waveform."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from pyscore.features.sounds import playing
from pyscore.features.sounds.commands import ending_of
from pyscore.features.sounds.sound import Sound, send, sound_engine_of, sound_of
from pyscore.features.sounds.sound_object import SOUND, read_process, saved_parameters
from pyscore.features.sync.map_parts import MapUnits
from pyscore.mapping import Segment
from pyscore.scene.arguments import expect, spell_time, to_floats, to_int, to_switch, to_time
from pyscore.scene.attribute import Key, keyed
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import SIZE
from pyscore.scene.kind import Content
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration
from pyscore.scene.time_attributes import resize
from pyscore.timing import exact

_SECONDS_A_WHOLE_NOTE = 4  # A file's time counts at a tempo of 60.
_GLIDE = 0.01  # Changes glide for so many seconds, to avoid clicks.


def _read(call: Call) -> Content:
    sound = read_process(call, "file", expect(call.args, 1))
    sound.where, sound.parameters = call.where, {"release": _GLIDE}
    return Content({}, state=sound, file=Path(sound.file))


def _after_set(call: Call, former: Sound | None) -> None:
    node, sound = call.node, sound_of(call.node)
    if former and former.file == sound.file:
        sound.parameters = former.parameters
    sound.parameters |= {"amp": node.number("volume"), "speed": node.number("rate")}
    SOUND.after_set(call, former)
    node.is_duration_given = False
    resize(call, exact(sound.seconds) / _SECONDS_A_WHOLE_NOTE)

    def show(svg: str) -> None:
        if node.content is sound and not node.deleted:
            node.put("sheets", (svg, 0.0, 0.0, 1.0, 1.0))

    sound_engine_of(call.score).files.waveform(Path(sound.file), show)
    call.score.scheduler.at(call.score.events.next_tick, partial(_announce, call, sound, "ready"))


def _announce(call: Call, sound: Sound, event: str) -> None:
    if call.node.content is sound:
        call.score.events.fire(call.node, event)


def _position(node: Node) -> float:
    """The second that the file has reached."""
    sound = sound_of(node)
    settings = sound.settings()
    if not sound.activity.is_started:
        return settings["offset"]
    since, first, speed = sound.activity.course
    second = first + float(node.playhead.now - since) * speed
    loops = ending_of(settings) == "loop" and sound.seconds
    return second % sound.seconds if loops else min(second, sound.seconds)


def _go_to(call: Call, second: float, *, plays: bool) -> None:
    sound = sound_of(call.node)
    sound.parameters["offset"] = second = min(max(second, 0.0), sound.seconds)
    if not plays:
        playing.halt(call, sound)
        playing.prepare(call)
        return
    playing.begin(call, offset=second)
    if ending_of(sound.settings()) == "silent" and not sound.follows:
        left = exact((sound.seconds - second) / sound.settings()["speed"])
        sound.activity.ending = call.score.scheduler.at(call.score.now + left, partial(_finish, call))


def _finish(call: Call) -> None:
    """A file that has ended waits at its start."""
    _go_to(call, 0.0, plays=False)
    call.score.events.fire(call.node, "end")


def _play(call: Call) -> None:
    if (plays := bool(to_switch(call.args))) != sound_of(call.node).activity.is_started:
        _go_to(call, _position(call.node), plays=plays)


def _from_the_top(call: Call, *, plays: bool) -> None:
    expect(call.args, 0)
    _go_to(call, 0.0, plays=plays)


def _seek(call: Call) -> None:
    """One integer means milliseconds, and anything else is a time in whole notes."""
    is_milliseconds = len(call.args) == 1 and isinstance(call.args[0], int)
    second = (
        to_int(call.args[0]) / 1000 if is_milliseconds else float(to_time(call.args) * _SECONDS_A_WHOLE_NOTE)
    )
    _go_to(call, second, plays=sound_of(call.node).activity.is_started)


def _set_volume(call: Call, before: float = 0.0) -> None:
    volume = sound_of(call.node).parameters["amp"] = min(max(before + to_floats(call.args, 1)[0], 0.0), 1.0)
    call.node.put("volume", (volume,))
    send(call, "param", parameters={"amp": volume}, glide=_GLIDE)


def _change_volume(call: Call) -> None:
    _set_volume(call, call.node.number("volume"))


def _set_rate(call: Call) -> None:
    sound = sound_of(call.node)
    [rate], allowed, second = to_floats(call.args, 1), sound.spec.parameters["speed"], _position(call.node)
    if not allowed.low <= rate <= allowed.high:
        raise BadParameters(f"the rate runs from {allowed.low:g} to {allowed.high:g}")
    sound.parameters["speed"] = rate
    call.node.put("rate", (rate,))
    _go_to(call, second, plays=sound.activity.is_started)


_AUDIO = replace(
    SOUND,
    name="audio",
    signature="path",
    doc="A [sound file with its waveform](sound.md#audio-objects)",
    read_content=_read,
    describe=lambda node: sound_of(node).written[1:],
    own_attributes=(
        *SIZE,
        keyed(Key("volume", (1.0,)), "f", "From 0 to 1", _set_volume, relatives={"dvolume": _change_volume}),
        keyed(Key("rate", (1.0,)), "f", "Factor on speed and pitch", _set_rate),
    ),
    own_methods={
        **SOUND.own_methods,
        "play": _play,
        "vdate": _seek,
        "start": partial(_from_the_top, plays=True),
        "stop": partial(_from_the_top, plays=False),
    },
    own_readings={
        **SOUND.own_readings,
        "play": lambda node: [(int(sound_of(node).activity.is_started),)],
        "vdate": lambda node: [(round(_position(node) * 1000),)],
        "mls": lambda node: [(round(sound_of(node).seconds * 1000),)],
        "vduration": lambda node: [spell_time(exact(sound_of(node).seconds) / _SECONDS_A_WHOLE_NOTE)],
    },
    own_defaults={"width": (1.0,), "height": (0.25,)},
    traits=(
        MapUnits("seconds", 1, lambda node, _: Segment((0, sound_of(node).seconds or 1)), is_limit=False),
    ),
    has_event=lambda _, name: name in ("ready", "end"),
    path_index=0,
    saved_state=lambda node: [*saved_parameters(node), *SOUND.saved_state(node)],
    after_set=_after_set,
)


REGISTRATION = Registration(kinds=(_AUDIO,), suffixes={"audio": "wav aif aiff caf flac ogg mp3 m4a aac"})
