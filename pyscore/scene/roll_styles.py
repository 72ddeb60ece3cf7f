"""A piano roll's attributes, as the engraver takes them."""

from fractions import Fraction

from pyscore.notation import RollStyle
from pyscore.notation.notes import SEMITONES
from pyscore.scene.node import Node

PITCH_CLASSES = {
    letter.upper() + sign: (semitone + shift) % 12
    for letter, semitone in SEMITONES.items()
    for sign, shift in (("", 0), ("#", 1), ("&", -1), ("B", -1))
}


def voice_colours(node: Node) -> list[tuple[int, ...]]:
    """Each is a voice, with its red, green, blue and alpha."""
    values = [int(value) for value in node.get("voiceColor")]
    return [tuple(values[start : start + 5]) for start in range(0, len(values), 5)]


def roll_style(node: Node) -> RollStyle:
    names = [str(name).upper() for name in node.get("pitchLines")] or PITCH_CLASSES
    times, pitches = ([int(value) for value in node.get(key)] for key in ("clipTime", "clipPitch"))
    return RollStyle(
        has_keyboard=bool(node.number("keyboard")),
        has_bars=bool(node.number("measureBars")),
        colours_voices=bool(node.number("autoVoicesColoration")),
        colours=tuple(voice_colours(node)),
        lines=frozenset(PITCH_CLASSES[name] for name in names if name in PITCH_CLASSES),
        times=(Fraction(*times[:2]), Fraction(*times[2:])) if times else None,
        pitches=(pitches[0], pitches[1]) if pitches else None,
    )
