"""What a script can ask of the score that runs it."""

import sys
from collections.abc import Sequence
from typing import Protocol, TypeAlias

from pyscore.script.message import Argument, Atom, Location, Message

OS_NAME, OS_ID = {"darwin": ("MacOS", 4), "win32": ("Windows", 5)}.get(sys.platform, ("Linux", 3))

Variables: TypeAlias = dict[str, list[Argument]]
JavaScriptValue: TypeAlias = Atom | list[Atom] | None


class Surroundings(Protocol):
    """Each method may raise `ScriptError`. `where` is the place at which the code starts."""

    def ask(self, query: Message) -> Sequence[Argument]: ...

    def evaluate(self, code: str, where: Location, variables: Variables) -> JavaScriptValue: ...

    def perform(self, code: str, where: Location, variables: Variables) -> None:
        """Evaluate JavaScript, and run the script that is its value."""
