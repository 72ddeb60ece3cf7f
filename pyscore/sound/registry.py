"""The sound processes that one score can use: those built in, and the user's."""

import importlib.util
import sys
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from pyscore.features.sounds.commands import LIVE_INPUT, NOTES
from pyscore.sound.processes import CATALOGUE, PROCESSES, Process
from pyscore.sound.user_processes import describe_fault


class BadProcesses(Exception):
    pass


class ProcessFile(NamedTuple):
    """A worker gets the file's text, so that a restarted worker runs the code that the score was checked
    with.
    """

    name: str
    path: str
    text: str


class ProcessRegistry:
    def __init__(self) -> None:
        self.processes = dict(PROCESSES)
        self.specs = dict(CATALOGUE)
        self.files: list[ProcessFile] = []
        self.is_portable = True  # whether a worker can rebuild the registry from `files`

    def add(self, process: Process) -> None:
        if self._enter(process, ""):
            self.is_portable = False

    def load(self, path: Path) -> None:
        try:
            text = importlib.util.decode_source(path.read_bytes())
        except OSError as error:
            raise BadProcesses(f"cannot read {path}: {error.strerror}") from None
        except (SyntaxError, UnicodeError):
            raise BadProcesses(f"{path}:1: this is not Python source in UTF-8") from None
        self.run(ProcessFile(str(path), str(path.resolve()), text))

    def run(self, file: ProcessFile) -> None:
        if any(file.path == other.path for other in self.files):
            return
        from pyscore.sound.server import pyo  # imported here first, so that pyo's notice is hidden

        module = ModuleType(f"_pyscore_processes_{len(self.files)}")
        module.__file__, sys.modules[module.__name__] = file.path, module
        if (folder := str(Path(file.path).parent)) not in sys.path:
            sys.path.append(folder)  # last, so that a neighbouring file cannot hide a library
        try:
            exec(compile(file.text, file.name, "exec"), vars(module))
        except (Exception, SystemExit) as fault:
            is_early = isinstance(fault, pyo.PyoServerStateException)
            advice = " pyscore boots it later, so make pyo objects inside the function" * is_early
            raise BadProcesses(describe_fault(fault, file.name) + advice) from None
        found = [each for each in vars(module).values() if isinstance(each, Process)]
        if not found:
            raise BadProcesses(f"{file.name}:1: no function here is decorated with @pyscore.process")
        for process in found:
            self._enter(process, f"{file.name}: ")
        self.files.append(file)

    def _enter(self, process: Process, place: str) -> bool:
        """Returns False if the process is there already.

        A user's process hides a built-in one of its name, so that adding a built-in process breaks no piece.
        """
        former = self.processes.get(process.name)
        if former is process:
            return False
        if process.name in (NOTES, LIVE_INPUT) or (former and former.is_user_defined):
            raise BadProcesses(f"{place}there is already a sound process named {process.name}")
        self.processes[process.name], self.specs[process.name] = process, process.spec
        return True
