"""The process that loads an edited score for `--watch`, to find its errors and the files that it reads."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from pyscore.features.scripting.javascript import javascript_of
from pyscore.features.sounds.commands import ProcessSpec
from pyscore.scene import Problem
from pyscore.script import Message
from pyscore.service.files.local import Stamp
from pyscore.service.offline.run import OfflineRun
from pyscore.service.workers.child import Worker


def _run_trial(
    job: tuple[Sequence[Path], Sequence[Message], Mapping[str, ProcessSpec], int, bool],
) -> tuple[list[Problem], dict[Path, Stamp]]:
    scores, composed, processes, seed, trust = job
    problems: list[Problem] = []
    run = OfflineRun(scores, problems.append, processes, writes=False, trust=trust)
    run.score.reseed(seed)
    run.load()
    for message in composed:
        run.score.receive(message)
    javascript_of(run.score).reset()
    return [problem for problem in problems if not problem.is_warning], run.files.sources


if __name__ == "__main__":
    Worker(None).serve(_run_trial)
