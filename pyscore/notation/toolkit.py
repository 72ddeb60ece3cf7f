"""The process's one Verovio toolkit, which stays loaded, and the warnings that Verovio logs."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import IO, Any, NamedTuple

import verovio

from pyscore.notation.engraving import NotationError

UNITS_PER_PIXEL = 10  # of Verovio's drawings
STAFF_HEIGHT = 680

_OPTIONS = {
    "unit": STAFF_HEIGHT / 8 / UNITS_PER_PIXEL,
    "rightMarginClef": 1.6,
    "rightMarginMeterSig": 2.0,
    "rightMarginKeySig": 1.4,
    "spacingNonLinear": 0.6,
    "breaksSmartSb": 0,
    "multiRestStyle": "block",
    "condense": "encoded",
    "condenseTempoPages": True,
    "expandNever": True,
    "mdivAll": True,
    "fontFallback": "Bravura",
    # Pages are made up afterwards from the systems, so Verovio's own have no margins, head or foot.
    "header": "none",
    "footer": "none",
    "systemMaxPerPage": 1,  # or a short last line is stretched as much as the line above it
    "pageMarginLeft": 0,
    "pageMarginRight": 0,
    "systemDivider": "none",
    "mmOutput": True,  # for its other effect: no style sheet, which costs Verovio 3 ms a drawing
    "smuflTextFont": "none",
    "svgFormatRaw": True,
    "svgRemoveXlink": True,
    "outputFormatRaw": True,
}
# With one seed for both inputs, the drawing would reuse ids that the converted music already has.
_ID_SEEDS: dict[object, int] = {"musicxml": 70_001, "mei": 900_000_011}
_STDERR = 2
_QUOTED = re.compile(r"""(?:['"]|xml:id (?!['"]))#?([^'" ]+)""")
_LOG_LINE = re.compile(r"\[(?:Warning|Error)\] *(?:MusicXML import: *)?(.+)")
_IGNORED_WARNINGS = re.compile(
    r"No header found|MEI version|meiversion|Requesting layout|\t"
    r"|(Non-justifiable|Justifiable|System full) width"
    r"|compressed \(ratio smaller than [\d.]+: 0\.[5-9]"
    r"|Insufficient space to draw mixed beam|Layer \d+ not found|expansion|tempo|MIDI"
    r"|has both a @|'other-direction'"
    # Lines that lack an end are reported with their bars, from the MEI.
    r"|left open|left without ending|could not be (ended|closed)",
    re.IGNORECASE,
)
_GENERATED_ID = re.compile(
    r" with @xml:id \w+| ?(?:with )?(?:@?xml:id )?['\"]#?(?=[a-z]*\d)[a-z][a-z\d]{4,8}['\"]|'#?(_|P\d+n)\d+'"
)
_PLAINER = (
    ("Justification is highly compressed", "a bar is too wide for the page, so its notes are crowded"),
    ("time spanning element", "a slur, tie or line lacks its start or its end, and is not drawn"),
    ("identical values in @startid", "a slur or line starts and ends on one note, and is not drawn"),
    ("slur ending for", "a slur has no start, and is not drawn"),
    ("@tie", "a tie has no note to end on"),
    ("could not be matched", "a sign refers to a note that is not there, and is not drawn"),
    ("OCTAVE.DIS", "an octave shift of a size other than 8, 15 or 22 is not drawn"),
    ("accidental to a turn", "an accidental of a turn is placed neither above nor below, and is not drawn"),
)


class Complaint(NamedTuple):
    cause: str
    names: list[str]  # the quoted words, which may be ids of elements


class Verovio:
    """One job's use of the toolkit. Its log holds what Verovio has said during the job."""

    def __init__(self) -> None:
        self._toolkit = _toolkit()
        self._log: list[str] = []
        self._converting = 0  # how much of the log is from the conversion

    def convert(self, musicxml: str) -> str:
        """Converts MusicXML to MEI."""
        self._load(musicxml, inputFrom="musicxml", breaks="none")
        with self._capturing_log():
            mei = str(self._toolkit.getMEI())
        self._converting = len(self._log)
        return mei

    def load_for_timing(self, mei: str) -> None:
        """Loads a simplified copy. The copy lacks notes that signs refer to, so its warnings are dropped."""
        said = len(self._log)
        self._load(mei, inputFrom="mei", breaks="none")
        del self._log[said:]

    def draw(self, mei: str, line_width: float, breaks: str, spacing: float) -> list[str]:
        """Load and lay out, in lines of this many pixels. Gives SVG documents."""
        del self._log[self._converting :]  # an earlier drawing was given up
        width = min(max(round(line_width), 100), 100_000)
        self._load(mei, inputFrom="mei", breaks=breaks, pageWidth=width, spacingLinear=spacing)
        with self._capturing_log():
            return [self._toolkit.renderToSVG(page + 1) for page in range(self._toolkit.getPageCount())]

    def time_map(self) -> list[dict[str, Any]]:
        """The time map of the music that was loaded last."""
        options = {"useFractions": True, "includeRests": True, "includeMeasures": True}
        with self._capturing_log():
            return list(self._toolkit.renderToTimemap(options))

    def complaints(self) -> list[Complaint]:
        lines = dict.fromkeys(line for line in self._log if not _IGNORED_WARNINGS.search(line))
        return [Complaint(_plain(line), _QUOTED.findall(line)) for line in lines]

    def _load(self, text: str, **options: str | float) -> None:
        with self._capturing_log():
            self._toolkit.setOptions(options)
            self._toolkit.resetXmlIdSeed(_ID_SEEDS[options["inputFrom"]])
            loaded = self._toolkit.loadData(text)
        if not loaded:
            causes = [*dict.fromkeys(cause for cause, _ in self.complaints())][:5] or [
                "Verovio gives no cause"
            ]
            raise NotationError(f"this cannot be engraved: {'; '.join(causes)}")

    @contextmanager
    def _capturing_log(self) -> Iterator[None]:
        """Verovio logs to the standard error of the process, and Python cannot ask it for a buffer."""
        log = _log_file()
        log.seek(0)
        log.truncate()
        terminal = os.dup(_STDERR)
        os.dup2(log.fileno(), _STDERR)
        try:
            yield
        finally:
            os.dup2(terminal, _STDERR)
            os.close(terminal)
        log.seek(0)
        self._log += _LOG_LINE.findall(log.read().decode(errors="replace"))


def _plain(line: str) -> str:
    for jargon, cause in _PLAINER:
        if jargon.lower() in line.lower():
            return cause
    line = _GENERATED_ID.sub("", line).strip().rstrip(".")
    return line[0].lower() + line[1:] if line[1:2].islower() else line


@cache
def _toolkit() -> Any:
    toolkit = verovio.toolkit()
    toolkit.setOptions(_OPTIONS)
    return toolkit


@cache
def _log_file() -> IO[bytes]:
    return tempfile.TemporaryFile(buffering=0)
