"""The engraver's process, seen from outside."""

import atexit
from collections.abc import Sequence
from functools import cache

from pyscore.notation import Job
from pyscore.scene import EngraverAnswer
from pyscore.service.worker_process import WorkerProcess, module_command

PATIENCE_SECONDS = 60.0
_COMMAND = module_command("pyscore.service.engraver_worker")


class EngraverProcess(WorkerProcess):
    def __init__(self, command: Sequence[str] = _COMMAND, patience: float = PATIENCE_SECONDS) -> None:
        super().__init__("the engraver", command, patience)

    def engrave(self, job: Job) -> EngraverAnswer:
        answer: EngraverAnswer = self.call(job)
        return answer


@cache
def shared_engraver() -> EngraverProcess:
    """For scores that can wait. It starts at its first job, and ends with this program."""
    engraver = EngraverProcess()
    atexit.register(engraver.close)
    return engraver
