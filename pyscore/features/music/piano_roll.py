"""Music as a piano roll. The engraver draws it, so it has maps and can be played as notation can."""

from dataclasses import replace
from fractions import Fraction

from pyscore.features.graphics.colours import to_rgba
from pyscore.features.music.contents import Music
from pyscore.features.music.engraving import PITCH_CLASSES, order_engraving, voice_colours
from pyscore.features.music.notation import GMN, GMNF, GMNSTREAM
from pyscore.scene.arguments import Values, expect, spell_time, to_int, to_name, to_two_times, within
from pyscore.scene.attribute import Key, followed_by, stored, switch
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import SIZE
from pyscore.scene.kind import Content, Kind
from pyscore.scene.node import Node
from pyscore.scene.registry import Registration

MIDI_SUFFIXES = (".mid", ".midi", ".smf", ".kar", ".rmi")
_MIDI_SIGNATURES = (b"MThd", b"RIFF")
_MOST_VOICES = 1000


def _pitch_lines(call: Call) -> Values:
    names = [to_name(argument) for argument in call.args]
    if unknown := [name for name in names if name.upper() not in PITCH_CLASSES and name != "empty"]:
        raise BadParameters(f"'{unknown[0]}' is neither a note such as C or F#, nor empty")
    return tuple(names)


def _clip_time(call: Call) -> Values:
    times: tuple[Fraction, ...] = to_two_times(call.args) if call.args else ()
    if times and times[0] >= times[1]:
        raise BadParameters("the end must be after the start")
    return tuple(part for time in times for part in spell_time(time))


def _clip_pitch(call: Call) -> Values:
    pitches = tuple(map(to_int, expect(call.args, 2) if call.args else ()))
    if pitches and not 0 <= pitches[0] <= pitches[1] <= 127:
        raise BadParameters("two pitches from 0 to 127 are expected, the lower one first")
    return pitches


def _colour_voice(call: Call) -> None:
    """With no colour, one voice loses its colour. With no voice, all voices do."""
    colours = {colour[0]: colour for colour in voice_colours(call.node) if call.args}
    if call.args:
        voice = within(to_int(call.args[0]), 1, _MOST_VOICES, "voices run")
        colours.pop(voice, None)
        if call.args[1:]:
            colours[voice] = (voice, *to_rgba(call.args[1:]))
    call.node.put("voiceColor", tuple(value for voice in sorted(colours) for value in colours[voice]))
    order_engraving(call)


def _read_file(call: Call) -> Content:
    content = GMNF.read_content(call)
    music = content.state
    assert isinstance(music, Music)
    is_midi = music.source[:4] in _MIDI_SIGNATURES or music.written.lower().endswith(MIDI_SUFFIXES)
    return content._replace(state=replace(music, language="midi")) if is_midi else content


_ATTRIBUTES = (
    *SIZE,
    *(
        followed_by(row, order_engraving)
        for row in (
            switch("keyboard", "Whether a keyboard stands on its left"),
            switch("measureBars", "Whether bar lines are drawn"),
            switch(
                "autoVoicesColoration",
                "Whether each voice has a colour. `voiceColor voice colour?` chooses one",
            ),
            stored(
                Key("pitchLines", record=(str,)),
                "s+?",
                "The notes that have a line, such as `C F#`; `empty`; or with none, all",
                _pitch_lines,
            ),
            stored(
                Key("clipTime", record=(int,)),
                "(time time)?",
                "The dates on show, or with none, all",
                _clip_time,
            ),
            stored(
                Key("clipPitch", record=(int,)),
                "(i i)?",
                "The lowest and highest MIDI pitch on show, or with none, all",
                _clip_pitch,
            ),
        )
    ),
)


def _roll(name: str, model: Kind, doc: str) -> Kind:
    def saved_state(node: Node) -> list[Values]:
        colours: list[Values] = [("voiceColor", *each) for each in [(), *voice_colours(node)]]
        return [*model.saved_state(node), *colours]

    return replace(
        model,
        name=name,
        doc=doc,
        own_attributes=_ATTRIBUTES,
        own_methods={**model.own_methods, "voiceColor": _colour_voice},
        own_readings={**model.own_readings, "voiceColor": lambda node: [*voice_colours(node)]},
        own_defaults={"width": (1.0,), "height": (0.5,)},
        has_natural_size=False,
        saved_state=saved_state,
    )


PIANO_ROLL_KINDS = (
    _roll(
        "pianoroll", GMN, "Guido notation or a score expression, as a [piano roll](notation.md#piano-rolls)"
    ),
    replace(_roll("pianorollf", GMNF, "A Guido or MIDI file as a piano roll"), read_content=_read_file),
    _roll("pianorollstream", GMNSTREAM, "A piano roll that is still being written, as `gmnstream` is"),
)


REGISTRATION = Registration(
    kinds=PIANO_ROLL_KINDS, suffixes={"pianorollf": "mid midi"}, keys=(Key("voiceColor", record=(int,)),)
)
