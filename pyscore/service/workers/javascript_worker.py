"""JavaScript's process: one QuickJS context, with no files, modules or network of its own."""

import json
import math
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import quickjs

from pyscore.script.surroundings import OS_ID, OS_NAME
from pyscore.service.workers.child import Worker

MOST_HEAP = 256 << 20
LONGEST_OUTPUT = 32 << 20
_MOST_MEMORY = 2 << 30
_RESERVE = 1 << 20
_NO_MEMORY = "InternalError: out of memory"
_START_SECONDS, _SECONDS_A_LETTER = 0.002, 1e-8  # A job takes less processor time than this to start.
_MOST_PROMISES = 10_000
_OUTERMOST = re.compile(r"(?s).*at (?:<eval> \()?<input>:(\d+):(\d+)")


class _Engine:
    def __init__(self, worker: Worker) -> None:
        self._context = context = quickjs.Context()
        self._heap = MOST_HEAP
        context.set_memory_limit(self._heap)
        context.add_callable("askForFile", lambda name: json.dumps(worker.ask(json.loads(name))))
        prelude = files(__package__).joinpath("javascript_prelude.js").read_text("utf-8")
        self._step = context.eval(prelude)(context.get("askForFile"), OS_NAME, OS_ID, "QuickJS-ng")
        context.eval("delete globalThis.askForFile")

    def run(self, job: tuple[str, dict[str, Any], int, float]) -> dict[str, Any]:
        """Returns the fields of a `JavaScriptOutcome`."""
        code, variables, seed, seconds = job
        outcome: dict[str, Any] = {}
        try:
            self._context.set_time_limit(seconds)
            with self._admitting_calls(len(text := json.dumps([code, variables, seed]))):
                outcome["value"] = _decoded(self._step(text))
            self._context.set_time_limit(seconds)
            for _ in range(_MOST_PROMISES):
                if not self._context.execute_pending_job():
                    break
        except (quickjs.JSException, OverflowError) as error:
            outcome = _described(self._checked_for_memory(str(error)), seconds)
        self._context.set_memory_limit(2 * MOST_HEAP)  # the output must be read even if the heap is full
        try:
            return outcome | _checked(_decoded(self._step()))
        except (quickjs.JSException, OverflowError) as error:
            return _described(str(error), seconds)
        finally:
            self._context.set_memory_limit(self._heap)

    def _checked_for_memory(self, error: str) -> str:
        """A full heap has no room even for an error. It gets a reserve, so that code can free memory."""
        may_be_full = error.startswith(("null", _NO_MEMORY))
        if may_be_full and self._context.memory()["malloc_size"] > 0.95 * self._heap:
            self._heap = min(self._heap + _RESERVE, MOST_HEAP + 8 * _RESERVE)
            return _NO_MEMORY
        return error

    @contextmanager
    def _admitting_calls(self, size: int) -> Iterator[None]:
        """Let JavaScript call Python, which the binding refuses while a time limit is set.

        The binding arms the limit only as a run starts, so a thread unsets the limit once the run has used
        some processor time. Wall time would not show that the run has started. `readfile` retries until then.
        """
        started, ended = time.process_time() + _START_SECONDS + size * _SECONDS_A_LETTER, threading.Event()

        def admit() -> None:
            while not ended.wait(0.001):
                if time.process_time() - time.thread_time() > started:
                    self._context.set_time_limit(-1)
                    return

        thread = threading.Thread(target=admit)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()


def _decoded(text: object) -> Any:
    if not isinstance(text, str) or len(text) > LONGEST_OUTPUT:
        raise OverflowError(f"its output is over {LONGEST_OUTPUT >> 20} MB")
    value = json.loads(text)
    return value if not isinstance(value, list) else _atoms(value)


def _atoms(values: list[Any]) -> list[Any]:
    """Check the values again, since a script may have replaced the functions that the prelude relies on."""
    return [each if type(each) in (int, float) and math.isfinite(each) else str(each) for each in values]


def _checked(output: dict[str, Any]) -> dict[str, Any]:
    return {
        "posts": [_atoms(each) for each in output["posts"] if each],
        "prints": [*map(str, output["prints"])],
    }


def _described(error: str, seconds: float) -> dict[str, Any]:
    cause = error.partition("\n    at ")[0].strip().removesuffix("\nundefined")
    place = _OUTERMOST.match(error)
    limits = {
        "InternalError: interrupted": f"it was stopped after {seconds:g} s",
        _NO_MEMORY: f"it takes over {MOST_HEAP >> 20} MB of memory",
    }
    described = {"fault": limits.get(cause, cause or "it threw nothing"), "is_overrun": cause in limits}
    # The prelude puts a line of its own before the code.
    return described | ({"place": (max(int(place[1]) - 1, 1), int(place[2]))} if place else {})


if __name__ == "__main__":
    own = Worker(_MOST_MEMORY, is_waited_for=True)
    own.serve(_Engine(own).run)
