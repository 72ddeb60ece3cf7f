"""Reacts to files that are saved during live play, for `--watch` and for `fileWatcher` nodes."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from pyscore.features.scripting.file_watcher import file_watches_of
from pyscore.features.sounds.sound import sound_engine_of
from pyscore.scene import Problem, Score
from pyscore.script import Message
from pyscore.service.background import Background, Mailbox
from pyscore.service.console import Console
from pyscore.service.files.local import ChangeDetector, LocalFiles, Stamp, stamp_of
from pyscore.service.files.messages import load_message
from pyscore.service.workers.process import WorkerProcess, module_command

_TrialResult = tuple[list[Problem], dict[Path, Stamp]] | str
_PLAYS_ON = "The edit is not loaded; the last good score plays on."


class Reloader:
    """Starts the score afresh when one of its files is saved.

    Another process tries the edit first. The edit is refused if it has an error that the playing score lacks.
    """

    def __init__(
        self,
        scores: Sequence[Path],
        composed: Sequence[Message],
        score: Score,
        files: LocalFiles,
        mailbox: Mailbox,
        console: Console,
        receive: Callable[[Message], None],
    ) -> None:
        self._scores, self._score, self._files = scores, score, files
        self._composed, self._console, self._receive = composed, console, receive
        self._process = WorkerProcess(
            "the trial", module_command("pyscore.service.offline.trial_worker"), 120.0
        )
        self._background, self._detector = Background(mailbox), ChangeDetector()
        self._known: dict[Path, Stamp] = {}
        self._tolerated: Counter[str] = Counter()
        self._is_busy = False

    def begin(self) -> None:
        self._known = self._files.sources
        self._run_trial(self._take_first)

    def check(self) -> None:
        if not self._is_busy and (changed := self._detector.changed(self._known)):
            self._known |= changed
            if changed.keys() - self._files.written:
                self._run_trial(self._take_edit)

    def close(self) -> None:
        self._process.kill()
        self._background.close()
        self._process.close()

    def _run_trial(self, take: Callable[[_TrialResult], None]) -> None:
        def finish(result: _TrialResult) -> None:
            self._is_busy = False
            take(result)

        self._is_busy = True
        processes = dict(sound_engine_of(self._score).processes)
        job = self._scores, self._composed, processes, self._score.seed, self._files.trust
        self._background.run(lambda: self._process.call(job), finish)

    def _take_first(self, result: _TrialResult) -> None:
        if not isinstance(result, str) and self._is_current(self._known):
            self._tolerated = Counter(problem.cause for problem in result[0])
        self._console.say(f"Watching {len(self._known)} file{'s' * (len(self._known) != 1)} for changes.")

    def _take_edit(self, result: _TrialResult) -> None:
        if isinstance(result, str):
            self._console.alert(f"{result}. {_PLAYS_ON}")
            return
        errors, sources = result
        self._known |= sources
        causes = Counter(problem.cause for problem in errors)
        if fresh := causes - self._tolerated:
            for problem in errors:
                if problem.cause in fresh:
                    self._console.complain(str(problem))
            self._console.alert(_PLAYS_ON)
        elif self._is_current(sources):  # if a file was saved again meanwhile, the next check finds it
            self._known, self._tolerated = sources, causes
            for message in (Message("/ITL", ("reset",)), *map(load_message, self._scores), *self._composed):
                self._receive(message)
            self._console.say("Reloaded.")

    def _is_current(self, stamps: dict[Path, Stamp]) -> bool:
        return all(stamp_of(path) == stamp or path in self._files.written for path, stamp in stamps.items())


class WatchedFiles:
    """Checks the files that the scenes' `fileWatcher` nodes name."""

    def __init__(self, score: Score, files: LocalFiles) -> None:
        self._score, self._files = score, files
        self._known: dict[Path, Stamp] = {}
        self._detector = ChangeDetector()

    def changes(self) -> Iterator[Message]:
        """A message for each watched file that has changed. They are inputs, so a replay has them too."""
        scenes = self._score.root.children.values()
        watches = [(scene, *each) for scene in scenes for each in file_watches_of(scene).items()]
        self._known = {watch.path: self._stamp(watch.path) for _, _, watch in watches}
        changed = self._detector.changed(self._known)
        self._known |= changed
        for scene, name, watch in watches:
            if changed.get(watch.path):
                yield Message(f"{scene.address}/fileWatcher", ("changed", name))

    def _stamp(self, path: Path) -> Stamp:
        return self._known[path] if path in self._known else self._files.seen.get(path) or stamp_of(path)
