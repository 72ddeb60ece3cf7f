"""How each note head sounds. The drawing rounds alterations, and gives a chord one length."""

from pyscore.notation.gmn.setting import Setting
from pyscore.notation.translation import Tone


def read_tones(setting: Setting) -> dict[str, Tone]:
    """The tones, by the ids that `write_mei` has given. Cue notes and muted strings are left out."""
    ties = [(start[1], end[1]) for start, end, _ in setting.ties if start[1].pitch.midi == end[1].pitch.midi]
    starts, ends = {start for start, _ in ties}, {end for _, end in ties}
    tones = {}
    for note, heads in setting.heads.items():
        if not note.pitch or "cue" in note.tags or (note.fret and note.fret.number is None):
            continue
        shift = -setting.staves[note.staff].transposition.at(note.event.date).semitones
        for symbol, head in heads:
            length = symbol.duration
            if symbol.alternates:
                length /= 2
            elif length and note is not note.event.longest:
                length = min(length, note.event.date + note.duration - symbol.date)
                if length <= 0:
                    break
            tones[head.id] = Tone(note.pitch.midi, length, head in starts, head in ends, shift)
            for other in symbol.alternates:
                tones[other.id] = Tone(other.pitch.midi + shift, length, False, False, shift)
    return tones
