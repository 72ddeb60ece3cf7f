"""The bar lines, repeat signs and endings of an ABC voice."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from pyscore.notation.abc.markup import nested
from pyscore.notation.translation import read_passes

_BAR_STYLES = {"||": "light-light", "|]": "light-heavy", "[|": "heavy-light", "[|]": "none", ".|": "dotted"}


@dataclass
class _Ending:
    passes: str
    start: int
    stop: int | None = None


@dataclass
class Repeats:
    """Each method takes the bars of the voice. The last of those bars is still empty."""

    _endings: list[_Ending] = field(default_factory=list)
    _times: int = 0  # how often the open repeat is played; 0 if no repeat is open
    _last_end: int = 0  # the bar after the last repeat or ending
    _section: int = 0  # the bar after the last double bar line that ends a section

    def add_bar_line(self, bars: Sequence[Element], text: str) -> None:
        text, here = text.replace(" ", ""), len(bars) - 1
        closing, opening = len(text) - len(text.lstrip(":")), len(text) - len(text.rstrip(":"))
        if not text.strip(":"):
            closing = opening = max(len(text) // 2, 1)
        if here and closing:
            times = str(max(closing + 1, self._times))
            _add(bars[-2], "right", "repeat", direction="backward", times=times)
            # A repeat with no opening sign goes back to a double bar line, so an opening sign goes there.
            if not self._times and self._last_end < self._section < here:
                _add(bars[self._section], "left", "repeat", direction="forward")
            self._times, self._last_end = 0, here
        elif here and text != "|" and not opening:
            _add(bars[-2], "right", "bar-style", _BAR_STYLES.get(text, "light-light"))
            # Before any repeat, a thin double bar line more often marks a phrase of the same section.
            if text == "|]" or (self._last_end and text not in ("[|]", ".|")):
                self._section = here
        if text not in ("|", ".|", "[|]"):
            self._close_ending(here)
        if opening:
            _add(bars[-1], "left", "repeat", direction="forward")
            self._times = opening + 1

    def start_ending(self, bars: Sequence[Element], passes: str) -> None:
        self._close_ending(len(bars) - 1)
        self._endings.append(_Ending(passes, len(bars) - 1))

    def finish(self, bars: Sequence[Element]) -> None:
        self._close_ending(len(bars) - 1)
        endings = [(each.passes, range(each.start, each.stop or 0)) for each in self._endings]
        endings = [(passes, span) for passes, span in endings if span]
        for index, (passes, span) in enumerate(endings):
            following, next_span = endings[index + 1] if index + 1 < len(endings) else ("1", range(0))
            runs_on = _is_repeated(bars[span[-1]]) or next_span.start == span.stop
            if index and not is_first_ending(passes) and is_first_ending(following) and runs_on:
                # With no double bar line, the last ending would swallow the next repeat.
                span = span[: len(endings[index - 1][1])]
            how = "stop" if _is_repeated(bars[span[-1]]) else "discontinue"
            _add(bars[span[0]], "left", "ending", passes, type="start", number=passes)
            _add(bars[span[-1]], "right", "ending", type=how, number=passes)

    def _close_ending(self, here: int) -> None:
        if self._endings and self._endings[-1].stop is None:
            self._endings[-1].stop = self._last_end = here


def is_first_ending(passes: str) -> bool:
    return 1 in read_passes(passes)


def _is_repeated(bar: Element) -> bool:
    return bar.find("barline/repeat[@direction='backward']") is not None


def _add(bar: Element, side: str, tag: str, text: str | None = None, /, **attributes: str) -> None:
    line = nested(f"barline/{tag}", text, **attributes)
    line.set("location", side)
    bar.insert(0 if side == "left" else len(bar), line)
