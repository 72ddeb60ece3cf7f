"""INScore's `audio`: a sound file with the controls of a player, drawn as its waveform."""

from dataclasses import replace
from functools import partial

from pyscore.mapping import Segment
from pyscore.scene.arguments import Values, expect, spell_time, to_floats, to_int, to_switch, to_time
from pyscore.scene.attribute import Attribute
from pyscore.scene.call import Call
from pyscore.scene.kinds.kind import Content
from pyscore.scene.kinds.shapes import SIZE
from pyscore.scene.kinds.sound import SOUND, read_process, saved_parameters
from pyscore.scene.map_parts import MapUnits
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.scene.sounds import playing
from pyscore.scene.sounds.commands import ending_of
from pyscore.scene.sounds.sound import Sound, send
from pyscore.scene.time_attributes import resize
from pyscore.timing import exact

_SECONDS_A_WHOLE_NOTE = 4  # at a tempo of 60
_GLIDE = 0.01  # seconds, against clicks


def _read(call: Call) -> Content:
    sound = read_process(call, "file", expect(call.args, 1))
    sound.where, sound.parameters = call.where, {"release": _GLIDE}
    return Content({}, source=sound, file=sound.path)


def _after_set(call: Call, former: Sound | None) -> None:
    node, sound = call.node, call.node.source
    if former and former.file == sound.file:
        sound.parameters = former.parameters
    sound.parameters |= {"amp": node.number("volume"), "speed": node.number("rate")}
    SOUND.after_set(call, former)
    node.is_duration_given = False
    resize(call, exact(sound.seconds) / _SECONDS_A_WHOLE_NOTE)

    def show(svg: str) -> None:
        if node.source is sound and not node.deleted:
            node.put("sheets", (svg, 0.0, 0.0, 1.0, 1.0))

    call.score.files.waveform(sound.path, show)
    call.score.scheduler.at(call.score.events.next_tick, partial(_announce, call, sound, "ready"))


def _announce(call: Call, sound: Sound, event: str) -> None:
    if call.node.source is sound:
        call.score.events.fire(call.node, event)


def _position(node: Node) -> float:
    """In seconds of the file."""
    sound: Sound = node.source
    settings = sound.settings()
    if not sound.activity.is_started:
        return settings["offset"]
    since, first, speed = sound.activity.course
    second = first + float(node.playhead.now - since) * speed
    return (
        second % sound.seconds
        if ending_of(settings) == "loop" and sound.seconds
        else min(second, sound.seconds)
    )


def _go_to(call: Call, second: float, *, plays: bool) -> None:
    sound: Sound = call.node.source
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
    """It waits at its start."""
    _go_to(call, 0.0, plays=False)
    call.score.events.fire(call.node, "end")


def _play(call: Call) -> None:
    if (plays := bool(to_switch(call.args))) != call.node.source.activity.is_started:
        _go_to(call, _position(call.node), plays=plays)


def _from_the_top(call: Call, *, plays: bool) -> None:
    expect(call.args, 0)
    _go_to(call, 0.0, plays=plays)


def _seek(call: Call) -> None:
    """One integer is milliseconds, and anything else a time in whole notes."""
    is_milliseconds = len(call.args) == 1 and isinstance(call.args[0], int)
    second = (
        to_int(call.args[0]) / 1000 if is_milliseconds else float(to_time(call.args) * _SECONDS_A_WHOLE_NOTE)
    )
    _go_to(call, second, plays=call.node.source.activity.is_started)


def _set_volume(call: Call, before: float = 0.0) -> None:
    volume = call.node.source.parameters["amp"] = min(max(before + to_floats(call.args, 1)[0], 0.0), 1.0)
    call.node.put("volume", (volume,))
    send(call, "param", parameters={"amp": volume}, glide=_GLIDE)


def _set_rate(call: Call) -> None:
    sound: Sound = call.node.source
    [rate], allowed, second = to_floats(call.args, 1), sound.spec.parameters["speed"], _position(call.node)
    if not allowed.low <= rate <= allowed.high:
        raise BadParameters(f"the rate runs from {allowed.low:g} to {allowed.high:g}")
    sound.parameters["speed"] = rate
    call.node.put("rate", (rate,))
    _go_to(call, second, plays=sound.activity.is_started)


def _saved_state(node: Node) -> list[Values]:
    return [*saved_parameters(node), *SOUND.saved_state(node)]


AUDIO = replace(
    SOUND,
    name="audio",
    signature="path",
    doc="A [sound file with its waveform](sound.md#audio-objects)",
    read_content=_read,
    describe=lambda node: node.source.written[1:],
    own_attributes=(
        *SIZE,
        Attribute(
            "volume",
            "f",
            "From 0 to 1",
            lambda node: node.get("volume"),
            _set_volume,
            {"dvolume": lambda call: _set_volume(call, call.node.number("volume"))},
        ),
        Attribute("rate", "f", "Factor on speed and pitch", lambda node: node.get("rate"), _set_rate),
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
        "play": lambda node: [(int(node.source.activity.is_started),)],
        "vdate": lambda node: [(round(_position(node) * 1000),)],
        "mls": lambda node: [(round(node.source.seconds * 1000),)],
        "vduration": lambda node: [spell_time(exact(node.source.seconds) / _SECONDS_A_WHOLE_NOTE)],
    },
    defaults={"width": (1.0,), "height": (0.25,)},
    map_units=MapUnits("seconds", 1, lambda node, _: Segment((0, node.source.seconds or 1)), is_limit=False),
    has_event=lambda _, name: name in ("ready", "end"),
    saved_state=_saved_state,
    after_set=_after_set,
)
