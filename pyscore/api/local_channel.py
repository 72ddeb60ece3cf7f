"""The channel to a score in this program.

Between runs, messages go to an idle score whose time stands still, and into a journal. Each run makes a new
score, and replays the journal into it.
"""

import os
import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from itertools import count
from random import Random
from typing import Any, NamedTuple, Protocol

from pyscore.api.channel import Callback, FilePath, ScoreError, run_callback
from pyscore.features.saving.saved_scenes import is_saving
from pyscore.scene import Origin, Problem, Refusal, Score
from pyscore.script import Message
from pyscore.service.offline.run import OfflineRun
from pyscore.sound import BadProcesses, ProcessRegistry
from pyscore.sound.processes import Process


class Host(Protocol):
    """Whatever runs the score. A thread uses the host unless it is inside one of the score's callbacks."""

    def perform(self, action: Callable[[], None], recorded: Message | None) -> None:
        """Do `action` when the score is free, and wait for it. `recorded` is the message to log, if any."""

    def wait(self, seconds: float | None) -> bool:
        """Returns True if the score has ended."""

    def stop(self) -> None: ...


class _JournalEntry(NamedTuple):
    message: Message
    has_failed: bool


class _Answers:
    """Stands in for a score's outputs, and collects the replies and errors of one message."""

    def __init__(self, outputs: Any) -> None:
        self.replies: list[Message] = []
        self.errors: list[Problem] = []
        self._outputs = outputs

    def __getattr__(self, name: str) -> Any:
        return getattr(self._outputs, name)

    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None:
        self.replies.append(message)

    def report(self, problem: Problem, origin: Origin) -> None:
        if problem.is_warning:
            self._outputs.report(problem, origin)
        else:
            self.errors.append(problem)


class LocalChannel:
    def __init__(self, registry: ProcessRegistry, seed: int, trust: bool) -> None:
        self.registry = registry
        self.host: Host | None = None
        # The idle score reports nothing, since each run meets the same problems and reports them.
        self._idle_score = OfflineRun([], lambda _: None, registry.specs, trust=trust).score
        self._idle_score.reseed(seed)
        self.core = self._idle_score
        self.random = Random(seed)
        self._numbers = count()
        self._journal: list[_JournalEntry] = []
        self._is_replaying = False
        self._callback_state = threading.local()

    @property
    def is_in_callback(self) -> bool:
        return getattr(self._callback_state, "depth", 0) > 0

    @property
    def journal(self) -> list[Message]:
        return [message for message, has_failed in self._journal if not has_failed]

    def begin(self, core: Score) -> None:
        """Replay the journal into a new score. Callbacks stay silent, since their messages are in it too."""
        core.hooks, self.core, self._is_replaying = dict(self._idle_score.hooks), core, True
        self.random.seed(core.seed)
        try:
            for message, has_failed in self._journal:
                answers = self._execute(message, settles=True)
                for problem in () if has_failed else answers.errors:
                    core.outputs.report(problem, Origin())
        finally:
            self._is_replaying = False

    def end(self) -> None:
        self.core, self.host = self._idle_score, None

    def call(self, message: Message, *, wants_reply: bool = False) -> list[Message]:
        in_callback, found = self.is_in_callback, []
        is_idle, place = self.core is self._idle_score, len(self._journal)

        def action() -> None:
            if wants_reply:
                found.append(self._ask(message))
            else:
                found.append(self._execute(message, settles=not in_callback))

        if self.host and not in_callback:
            self.host.perform(action, None if wants_reply else message)
        else:
            action()
        [answers] = found
        if is_idle and not wants_reply and not is_saving(message):
            # The message goes before any that its callbacks have sent meanwhile.
            self._journal.insert(place, _JournalEntry(message, bool(answers.errors)))
        if answers.errors:
            raise ScoreError("\n".join(map(str, answers.errors)))
        return answers.replies

    def hook(self, function: Callback, *, once: bool = False) -> Message:
        address = f"/python/{next(self._numbers)}"

        def call_back(message: Message) -> None:
            # A reload by `watch` needs the journal's hooks again, so a run keeps those.
            if once and (self.core is self._idle_score or address not in self._idle_score.hooks):
                del self.core.hooks[address]
            self._call_back(function, message)

        self.core.hooks[address] = call_back
        return Message(address)

    def process_name(self, process: Process) -> str:
        if self.host and self.registry.processes.get(process.name) is not process:
            raise ScoreError(
                f"give {process.name} to Score(processes=...), since the sound engine has started"
            )
        try:
            self.registry.add(process)
        except BadProcesses as error:
            raise ScoreError(str(error)) from None
        return process.name

    def path(self, path: FilePath) -> str:
        return os.fspath(path)

    def _execute(self, message: Message, *, settles: bool) -> _Answers:
        core = self.core
        outputs, answers = core.outputs, _Answers(core.outputs)
        core.outputs = answers
        try:
            core.pauses.run_input(message, Origin())
        finally:
            core.outputs = outputs
        if settles:
            core.events.settle()
            core.advance(core.now)
        return answers

    def _ask(self, message: Message) -> _Answers:
        answers = _Answers(None)
        try:
            answers.replies = self.core.ask(message)
        except Refusal as refusal:
            answers.errors.append(Problem(str(refusal)))
        return answers

    def _call_back(self, function: Callback, message: Message) -> None:
        if self._is_replaying:
            return
        self._callback_state.depth = getattr(self._callback_state, "depth", 0) + 1
        try:
            fault = run_callback(function, message.args)
        finally:
            self._callback_state.depth -= 1
        if fault and self.core is self._idle_score:
            print(fault, file=sys.stderr)
        elif fault:
            self.core.outputs.report(Problem(fault), Origin())
