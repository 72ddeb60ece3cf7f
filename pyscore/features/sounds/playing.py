"""The messages that make a sound play: `start`, `stop`, `note` and `follow`."""

from dataclasses import replace
from functools import partial

from pyscore.features.music.sheet import sheet_of
from pyscore.features.sounds.commands import LONGEST_SOUND, ending_of
from pyscore.features.sounds.date_tracking import DateTracker
from pyscore.features.sounds.file_playing import FilePlayer
from pyscore.features.sounds.note_playing import NotePlayer, note_index_of
from pyscore.features.sounds.sound import Sound, send, send_whole, sound_of, strike
from pyscore.features.sync.map_parts import first_place
from pyscore.notation.notes import HIGHEST_PITCH, LOUDEST, MEZZO_FORTE
from pyscore.scene.arguments import expect, expect_any, to_float, to_name, within
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.timing import exact

_TWO_HANDS = 10


def _notation_named(container: Node, name: str) -> Node:
    music = container.children.get(name)
    if not music or not sheet_of.find(music):
        raise BadParameters(f"there is no notation {name} in {container.address}")
    return music


def prepare(call: Call) -> None:
    sound = sound_of(call.node)
    music = call.node.container.children.get(sound.music)
    index = note_index_of(sound, music) if music else None
    chord = index.largest_chord if index else _TWO_HANDS * (bool(sound.music) or sound.spec.is_polyphonic)
    send_whole(call, "prepare", _offset(call), note=chord)


def start(call: Call) -> None:
    expect(call.args, 0)
    begin(call)


def begin(call: Call, skipped: float = 0.0, offset: float | None = None) -> None:
    """A file starts at the second `offset`, or else where it would be after the seconds `skipped`."""
    sound = sound_of(call.node)
    activity = sound.activity
    music = _notation_named(call.node.container, sound.music) if sound.music else None
    leader = _leader(call, activity.leader or call.node.name) if music or sound.follows else call.node
    if activity.tracker:
        activity.tracker.silence()
    _stop_tracking(call, sound)
    activity.is_started = True
    tracker: DateTracker | None = NotePlayer(call, music, leader) if music else None
    if not music:
        changes = _offset(call) if offset is None else {"offset": offset}
        if sound.spec.can_follow:
            settings = sound.settings() | changes
            changes = {"offset": min(settings["offset"] + skipped * settings["speed"], LONGEST_SOUND)}
            activity.course = call.score.now, changes["offset"], settings["speed"]
        send_whole(call, "start", changes)
        tracker = FilePlayer(call, leader) if sound.follows else None
    if tracker:
        activity.tracker = tracker
        tracker.reschedule()
    elif sound.spec.length and (ending := ending_of({"end": sound.settings()["end"]})) != "hold":
        instant = call.score.now + exact(sound.spec.length)
        activity.ending = call.score.scheduler.at(instant, partial(start if ending == "loop" else stop, call))


def stop(call: Call) -> None:
    expect(call.args, 0)
    halt(call, sound_of(call.node))


def halt(call: Call, sound: Sound) -> None:
    _stop_tracking(call, sound)
    for _, timer in sound.activity.keys.values():
        call.score.scheduler.cancel(timer)
    sound.activity.keys.clear()
    sound.activity.is_started = False
    send(call, "stop")


def play_note(call: Call) -> None:
    sound = sound_of(call.node)
    if "freq" not in sound.spec.parameters:
        raise BadParameters(f"{sound.name} has no parameter freq, so it plays no notes")
    expect_any(call.args, (1, 2, 3), "a pitch is expected, and then a velocity and seconds if wanted")
    pitch, *rest = map(to_float, call.args)
    velocity, seconds = rest[0] if rest else MEZZO_FORTE, rest[1] if len(rest) > 1 else None
    within(pitch, 0, HIGHEST_PITCH, "a pitch runs")
    within(velocity, 0, LOUDEST, "a velocity runs")
    within(seconds or 0, 0, LONGEST_SOUND, "a note lasts", " seconds")
    _lift(call, pitch)
    if velocity:
        lift, scheduler = partial(_lift, call, pitch), call.score.scheduler
        timer = None if seconds is None else scheduler.at(call.score.now + exact(seconds), lift)
        sound.activity.keys[pitch] = strike(call, pitch, velocity), timer


def follow(call: Call) -> None:
    """A sound that is playing starts again, with its new leader or with none."""
    sound = sound_of(call.node)
    expect_any(call.args, (0, 1), "the name of an object is expected, or nothing to stop following")
    if not (sound.music or sound.spec.can_follow):
        raise BadParameters(f"{sound.name} cannot follow a date; file and notes can")
    name = _leader(call, to_name(call.args[0])).name if call.args else ""
    if name == sound.activity.leader:
        return
    sound.activity.leader = name
    prepare(call)
    if sound.activity.is_started:
        start(replace(call, args=()))


def _leader(call: Call, name: str) -> Node:
    if name not in call.node.container.children:
        raise BadParameters(f"there is no object {name} in {call.node.container.address} to follow")
    return call.node.container.children[name]


def _offset(call: Call) -> dict[str, float]:
    sound = sound_of(call.node)
    second = first_place(call.node, call.node.playhead.date) if sound.file and not sound.follows else None
    return {} if second is None else {"offset": second}


def _lift(call: Call, pitch: float) -> None:
    number, timer = sound_of(call.node).activity.keys.pop(pitch, (0, None))
    call.score.scheduler.cancel(timer)
    if number:
        send(call, "stop", note=number)


def _stop_tracking(call: Call, sound: Sound) -> None:
    activity = sound.activity
    if activity.tracker:
        activity.tracker.stop()
    call.score.scheduler.cancel(activity.ending)
    activity.tracker = activity.ending = None
