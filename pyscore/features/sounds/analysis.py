"""The messages `analyse` and `heard`: from the engine's frames of analysis to signals."""

from fractions import Fraction

from pyscore.features.signals.feeding import ensure_signal, feed_signal
from pyscore.features.sounds.commands import FRAME_RATE, FRAME_SECONDS, LIVE_INPUT, Heard
from pyscore.features.sounds.sound import Sound, send, sound_of
from pyscore.scene.arguments import Values, to_choice, to_float, to_int, to_name, within
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.ports import Origin
from pyscore.scene.score import Score
from pyscore.script import Message
from pyscore.timing import exact

# A frame arrives so long after its end. The delay is fixed, so that a replay's analysis is the same.
HEARING_DELAY = Fraction(3, 50)
_FEATURES = ("pitch", "note", "voiced", "rms", "harmonic")
_MOST_HARMONICS = 32
_NEW_SIGNAL_SIZE = 5 * FRAME_RATE
_OLDEST = 3600  # A frame's age is in seconds.


def analyse(call: Call) -> None:
    analyses = sound_of(call.node).activity.analyses
    if not call.args:
        analyses.clear()
    else:
        feature = to_choice(call.args[0], _FEATURES)
        if len(call.args) != 2 + (feature == "harmonic"):
            raise BadParameters("a signal's name is expected, after the harmonic's number if it is one")
        number = within(to_int(call.args[1]), 1, _MOST_HARMONICS, "harmonics run") if call.args[2:] else 0
        name = to_name(call.args[-1])
        ensure_signal(call.on(call.node.container), name, _NEW_SIGNAL_SIZE)
        analyses[name] = feature, number
    listen(call)


def listen(call: Call) -> None:
    sound = sound_of(call.node)
    numbers = [float(number) for _, number in sound.activity.analyses.values()]
    wanted = {"harmonics": max(numbers)} if numbers else {}
    if wanted and sound.process == LIVE_INPUT:
        wanted["source"] = sound.settings()["source"]
    send(call, "listen", process=sound.process, parameters=wanted, where=sound.where)


def describe_analyses(node: Node) -> list[Values]:
    analyses = sound_of(node).activity.analyses
    return [(feature, *filter(None, [number]), name) for name, (feature, number) in analyses.items()]


def hear(call: Call) -> None:
    numbers = [to_float(argument) for argument in call.args]
    if len(numbers) < 3 or not 0 <= numbers[0] <= _OLDEST:
        raise BadParameters("the frame's age in seconds, its pitch and its RMS are expected, then harmonics")
    age, pitch, rms, *harmonics = numbers
    activity = sound_of(call.node).activity
    held = activity.last_pitch = pitch or activity.last_pitch
    values = {"pitch": held, "note": float(round(held)), "voiced": float(pitch > 0), "rms": rms}
    container = call.on(call.node.container)
    for name, (feature, number) in list(activity.analyses.items()):
        value = values[feature] if not number else harmonics[number - 1] if number <= len(harmonics) else 0.0
        feed_signal(container, name, [value], exact(age))


def heard_message(score: Score, heard: Heard) -> Message | None:
    """Returns None if nothing wants the frame any more. The numbers are rounded to keep a log small."""
    node = score.find(heard.voice)
    if not (node and isinstance(node.content, Sound) and sound_of(node).activity.analyses):
        return None
    age = max(float(score.now - Fraction(heard.frame, FRAME_RATE) + FRAME_SECONDS / 2), 0.0)
    return Message(heard.voice, ("heard", *(float(f"{value:.6g}") for value in (age, *heard.values))))


def take_heard(score: Score, heard: Heard) -> None:
    def deliver() -> None:
        if message := heard_message(score, heard):
            score.execute(message, Origin())

    score.scheduler.at(Fraction(heard.frame, FRAME_RATE) + HEARING_DELAY, deliver, is_last=True)
