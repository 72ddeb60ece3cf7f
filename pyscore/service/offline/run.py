"""A score run with no network and no wall clock, for `render` and `check`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from pyscore.features.builtin import Workers, make_score
from pyscore.features.scripting.long_scripts import long_scripts_of
from pyscore.features.sounds.commands import ProcessSpec, SoundCommand
from pyscore.scene import Origin, Problem, Refusal, Score, text_of
from pyscore.script import Destination, Message
from pyscore.service.files.local import LocalFiles
from pyscore.service.files.messages import load_message
from pyscore.service.files.performance_log import Entry, parse_log
from pyscore.service.workers.engraver import shared_engraver
from pyscore.service.workers.javascript import JavaScriptProcess
from pyscore.service.workers.painter import NoPainter, shared_painter
from pyscore.sound import CATALOGUE


def _ignore(*_: object) -> None:
    pass


class OfflineRun:
    """Owns a score, and acts as its outputs. The `on_` callbacks get its problems, sound and messages."""

    def __init__(
        self,
        scores: Sequence[Path],
        on_problem: Callable[[Problem], None],
        processes: Mapping[str, ProcessSpec] = CATALOGUE,
        *,
        writes: bool = True,
        trust: bool = False,
        on_sound: Callable[[Fraction, SoundCommand], None] = _ignore,
        on_message: Callable[[Fraction, Message], None] = _ignore,
    ) -> None:
        self._on_sound, self._on_message = on_sound, on_message
        self.on_problem = on_problem
        self._scores = scores
        self.files = LocalFiles(scores=scores, writes=writes, trust=trust)
        workers = Workers(shared_engraver(), JavaScriptProcess(), shared_painter() if writes else NoPainter())
        self.score: Score = make_score(self, self.files, processes, workers)

    def read_log(self, path: Path) -> list[Entry]:
        """Returns the log's good entries, and reports the bad ones. A log has no more rights than a score."""
        try:
            text = text_of(self.files.read(path), str(path), self.on_problem)
        except Refusal as refusal:
            self.on_problem(Problem(str(refusal)))
            return []
        entries, folder = [], next(iter(self._scores), path).resolve().parent
        for entry in parse_log(text, str(path)):
            if isinstance(entry, Problem):
                self.on_problem(entry)
            else:
                entries.append(entry._replace(origin=replace(entry.origin, score_folder=folder)))
        return entries

    def load(self, inputs: Sequence[Entry] = (), compose: Callable[[Score], None] = _ignore) -> None:
        take_pause = long_scripts_of(self.score).take_log_entry
        others = [entry for entry in inputs if not take_pause(entry.instant, entry.message)]
        for path in self._scores:
            self.score.receive(load_message(path))
        compose(self.score)
        for instant, message, origin, _ in others:
            self.score.receive(message, origin, at=instant)

    def advance(self, until: Fraction, should_pause: Callable[[], bool] = lambda: False) -> Fraction:
        """As `Score.advance`, but nothing happens after a `quit`. Returns the instant that it reached."""
        scheduler = self.score.scheduler
        while self.score.quit_at is None and (due := scheduler.next_instant()) is not None and due <= until:
            scheduler.advance(due)
            if should_pause():
                return due
        if self.score.quit_at is None:
            scheduler.advance(until)
        return until

    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None:
        self._on_message(instant, replace(message, to=Destination(origin.host, self.score.settings.outport)))

    def report(self, problem: Problem, origin: Origin) -> None:
        self.on_problem(problem)

    def cue(self, instant: Fraction, message: Message) -> None:
        self._on_message(instant, message)

    def forward(self, instant: Fraction, message: Message, origin: Origin) -> None:
        self._on_message(instant, message)

    def browse(self, url: str) -> None:
        """An offline run opens no browser."""

    def listen_on(self, ports: set[int]) -> None:
        """An offline run opens no port."""

    def sound(self, instant: Fraction, command: SoundCommand) -> None:
        self._on_sound(instant, command)

    def write_log(self, text: str) -> None:
        """What a score writes to `/ITL/log` is for a performer to watch, and is not kept."""
