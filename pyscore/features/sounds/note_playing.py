"""`notes`: at every instant, the notes that sound are those under the date."""

from collections.abc import Sequence
from fractions import Fraction

from pyscore.features.music.sheet import sheet_of
from pyscore.features.sounds.commands import PAUSE, Parameter, end_parameter
from pyscore.features.sounds.date_tracking import DateTracker, Position
from pyscore.features.sounds.sound import Sound, send, strike
from pyscore.notation import Engraving, Note, unpack_notes
from pyscore.scene.call import Call
from pyscore.scene.node import Node

NOTES_PARAMETERS = {
    "staff": Parameter(0.0, 0, 9999, "The one staff to play; 0 is all", is_whole=True),
    "voice": Parameter(0.0, 0, 9999, "The one voice to play; 0 is all", is_whole=True),
    "transpose": Parameter(0.0, -60, 60, "Semitones, from the next note on"),
    "end": end_parameter("silent"),
    "pause": PAUSE,
}

_Key = tuple[int, Fraction, float, int, int]  # A note keeps its key when a new engraving lengthens the note.


class NoteIndex:
    """`under` has the notes of each zone, and `closing` has the notes that end the music."""

    def __init__(self, engraving: Engraving, staff: float, voice: float) -> None:
        self.engraving, self.choice = engraving, (staff, voice)
        notes = [
            note
            for note in unpack_notes(engraving.notes)
            if staff in (0, note.staff) and voice in (0, note.voice)
        ]
        dates = {Fraction(0), engraving.performed, *(date for note in notes for date in note[:2])}
        self.boundaries = sorted(dates, key=lambda date: (float(date), date))
        zone_of = {date: zone for zone, date in enumerate(self.boundaries)}
        self.under: list[list[Note]] = [[] for _ in self.boundaries]
        for note in notes:
            for zone in range(zone_of[note.start], zone_of[note.end]):
                self.under[zone].append(note)
        self.largest_chord = max(map(len, self.under))
        self.last_onset = notes[-1].start if notes else Fraction(0)
        self.closing = self.under[zone_of[self.last_onset]]


def note_index_of(sound: Sound, music: Node) -> NoteIndex | None:
    sheet, settings, kept = sheet_of.find(music), sound.settings(), sound.activity.index
    choice = settings["staff"], settings["voice"]
    if not sheet or not (engraving := sheet.engraving):
        return None
    if not kept or kept.engraving is not engraving or kept.choice != choice:
        sound.activity.index = NoteIndex(engraving, *choice)
    return sound.activity.index


class NotePlayer(DateTracker):
    def __init__(self, call: Call, music: Node, leader: Node) -> None:
        super().__init__(call, music, leader)
        # Each held note has its number, and the instant of its strike.
        self._held: dict[_Key, tuple[int, Fraction]] = {}

    def boundaries(self) -> Sequence[Fraction]:
        index = note_index_of(self.sound, self.music)
        return index.boundaries if index else ()

    def play(self, position: Position) -> None:
        index, now = self.sound.activity.index, self.call.score.now
        assert index
        is_closing = self.ending == "hold" and position.date >= index.last_onset
        notes = index.closing if is_closing or position.zone is None else index.under[position.zone]
        wanted = {(position.lap, note.start, note.pitch, note.staff, note.voice): note for note in notes}
        for key, (_, struck) in list(self._held.items()):
            if key not in wanted or (struck < now and _comes_again(wanted[key], position)):
                send(self.call, "stop", note=self._held.pop(key)[0])
        for key, note in wanted.items():
            if key not in self._held:
                pitch = note.pitch + self.sound.settings()["transpose"]
                self._held[key] = strike(self.call, pitch, note.velocity), now

    def silence(self) -> None:
        for number, _ in self._held.values():
            send(self.call, "stop", note=number)
        self._held.clear()


def _comes_again(note: Note, position: Position) -> bool:
    """A loop jumps back to a note's start from far into the note. A late tap jumps back only a little."""
    return position.date == note.start and -2 * position.leap >= note.end - note.start
