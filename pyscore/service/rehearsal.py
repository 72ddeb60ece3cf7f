"""The process that loads an edited score out of sight, to learn its errors and its files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from pyscore.scene import Problem, ProcessSpec
from pyscore.service.file_stamps import Stamp
from pyscore.service.offline import OfflineRun
from pyscore.service.worker_loop import Worker


def _rehearse(
    job: tuple[Sequence[Path], Mapping[str, ProcessSpec], int],
) -> tuple[list[Problem], dict[Path, Stamp]]:
    scores, processes, seed = job
    problems: list[Problem] = []
    run = OfflineRun(scores, problems.append, processes, writes=False)
    run.score.reseed(seed)
    run.load()
    run.score.javascript.reset()
    return [problem for problem in problems if not problem.is_warning], run.files.sources


if __name__ == "__main__":
    Worker(None).serve(_rehearse)
