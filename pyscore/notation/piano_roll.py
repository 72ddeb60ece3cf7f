"""Notes as a piano roll: one page, on which time runs evenly from left to right."""

import colorsys
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from pyscore.mapping.regions import Region, pack_regions
from pyscore.notation.engraving import NotationError, Page, RollStyle
from pyscore.notation.notes import Note

MOST_ROLL_NOTES = 200_000
_WIDTH, _HEIGHT, _KEYBOARD = 4000.0, 2000.0, 240.0
_FEWEST_ROWS = 12
_BLACK_KEYS = (1, 3, 6, 8, 10)
# A line stays one pixel wide, since the roll may be stretched to any shape.
_HAIRLINE = 'fill="none" stroke-width="1" vector-effect="non-scaling-stroke"'


def draw_roll(notes: Sequence[Note], bars: Sequence[Fraction], length: Fraction, style: RollStyle) -> Page:
    """`bars` are the dates of the bar lines. Raises NotationError."""
    if len(notes) > MOST_ROLL_NOTES:
        raise NotationError(f"a piano roll has at most {MOST_ROLL_NOTES:,} notes")
    roll = _Roll(notes, length, style)
    drawing = "".join(roll.parts(bars))
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH:g} {_HEIGHT:g}">{drawing}</svg>'
    packed = pack_regions([Region(roll.left, _WIDTH, 0, _HEIGHT, roll.start, roll.end)])
    voices = sorted({1, *(number for note in notes for number in (note.staff, note.voice))})
    names = ["page", "system", "systemflat", *(f"{kind}{n}" for kind in ("staff", "voice") for n in voices)]
    return Page(svg, _WIDTH, _HEIGHT, dict.fromkeys(names, packed))


class _Roll:
    def __init__(self, notes: Sequence[Note], length: Fraction, style: RollStyle) -> None:
        self._notes, self._style = notes, style
        self.start, self.end = style.times or (Fraction(0), length or Fraction(1))
        self.left = _KEYBOARD * style.has_keyboard
        self._low, self._high = style.pitches or _compass([note.pitch for note in notes])
        self._row = _HEIGHT / (self._high - self._low + 1)

    def parts(self, bars: Sequence[Fraction]) -> Iterator[str]:
        keys = range(self._low, self._high + 1)
        for octave_only, colour in ((False, "#d8d8d8"), (True, "#909090")):
            lined = (key for key in keys if key % 12 in self._style.lines and (key % 12 == 0) == octave_only)
            yield _lines(
                "".join(f"M{self.left:g} {self._top(key - 1):.2f}H{_WIDTH:g}" for key in lined), colour
            )
        if self._style.has_bars:
            inside = (date for date in bars if self.start <= date <= self.end)
            yield _lines("".join(f"M{self._across(date):.2f} 0V{_HEIGHT:g}" for date in inside), "#606060")
        yield from self._voices()
        if self._style.has_keyboard:
            yield from self._keyboard(keys)

    def _voices(self) -> Iterator[str]:
        outlines: defaultdict[int, list[str]] = defaultdict(list)
        by_staff = all(note.voice == 1 for note in self._notes)  # as the tracks of a MIDI file are
        for note in self._notes:
            if (
                note.start < self.end
                and note.end > self.start
                and self._low <= round(note.pitch) <= self._high
            ):
                left, right = self._across(max(note.start, self.start)), self._across(min(note.end, self.end))
                width = (right - left) - min(8, (right - left) / 8)  # so that repeated notes stay apart
                box = _box(left, self._top(note.pitch), width, self._row)
                outlines[note.staff if by_staff else note.voice].append(box)
        for voice, boxes in sorted(outlines.items()):
            yield f'<path {self._fill(voice)} d="{"".join(boxes)}"/>'

    def _fill(self, voice: int) -> str:
        if chosen := next((colour for number, *colour in self._style.colours if number == voice), None):
            return f'fill="#{bytes(chosen[:3]).hex()}" fill-opacity="{chosen[3] / 255:.3f}"'
        if not self._style.colours_voices:
            return 'fill="currentColor"'
        channels = colorsys.hsv_to_rgb((0.6 + (voice - 1) * 0.382) % 1, 0.75, 0.8)
        return f'fill="#{bytes(round(255 * channel) for channel in channels).hex()}"'

    def _keyboard(self, keys: range) -> Iterator[str]:
        black = [key for key in keys if key % 12 in _BLACK_KEYS]
        gaps = [*(key - 0.5 for key in black), *(key - 1 for key in keys if key % 12 in (0, 5))]
        yield f'<path fill="#ffffff" d="{_box(0, 0, _KEYBOARD, _HEIGHT)}"/>'
        seams = "".join(f"M0 {self._top(gap):.2f}H{_KEYBOARD:g}" for gap in gaps)
        yield _lines(seams + _box(0, 0, _KEYBOARD, _HEIGHT), "#000000")
        outlines = "".join(_box(0, self._top(key), _KEYBOARD * 0.6, self._row) for key in black)
        yield f'<path fill="#000000" d="{outlines}"/>'

    def _across(self, date: Fraction) -> float:
        return self.left + float((date - self.start) / (self.end - self.start)) * (_WIDTH - self.left)

    def _top(self, pitch: float) -> float:
        return (self._high - pitch) * self._row


def _compass(pitches: list[float]) -> tuple[int, int]:
    low, high = math.floor(min(pitches, default=60)), math.ceil(max(pitches, default=71))
    spare = max(_FEWEST_ROWS - (high - low + 1), 0)
    return low - spare // 2, high + spare - spare // 2


def _box(left: float, top: float, width: float, height: float) -> str:
    return f"M{left:.2f} {top:.2f}h{width:.2f}v{height:.2f}h{-width:.2f}z"


def _lines(outline: str, colour: str) -> str:
    return f'<path stroke="{colour}" {_HAIRLINE} d="{outline}"/>' if outline else ""
