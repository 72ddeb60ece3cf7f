"""The service's side of the JavaScript process.

QuickJS can interrupt a script, but not all of its own built-in functions. A separate process can be killed.
"""

import weakref
from collections.abc import Callable, Mapping

from pyscore.features.scripting.javascript import JavaScriptOutcome
from pyscore.scene import Refusal
from pyscore.script import JavaScriptValue
from pyscore.service.workers.process import WorkerProcess, module_command

LONGEST_RUN_SECONDS = 2.0


class JavaScriptProcess:
    """The process starts at its first job."""

    def __init__(self, seconds: float = LONGEST_RUN_SECONDS) -> None:
        self._seconds = seconds
        self._worker = WorkerProcess(
            "it", module_command("pyscore.service.workers.javascript_worker"), seconds + 3
        )
        weakref.finalize(self, self._worker.close)

    def run(
        self, code: str, variables: Mapping[str, JavaScriptValue], seed: int, read: Callable[[str], str]
    ) -> JavaScriptOutcome:
        def respond(name: str) -> dict[str, str]:
            try:
                return {"text": read(name)}
            except Refusal as refusal:
                return {"fault": str(refusal)}

        answer = self._worker.call((code, dict(variables), seed, self._seconds), respond)
        if isinstance(answer, str):
            self.close()
            return JavaScriptOutcome(
                fault=f"{answer}, and has lost its variables and functions", is_overrun=True
            )
        return JavaScriptOutcome(**answer)

    def close(self) -> None:
        self._worker.close()
