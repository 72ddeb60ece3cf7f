"""JavaScript, from a section of a script or from the `javascript` node. All scenes share one context."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, Protocol

from pyscore.features.scripting.budget import MOST_STEPS, STEPS_OF_A_SCRIPT
from pyscore.features.scripting.long_scripts import long_scripts_of
from pyscore.scene.arguments import Args, to_text
from pyscore.scene.call import Call, messages_in
from pyscore.scene.errors import Problem, Refusal, text_of
from pyscore.scene.patterns import readdressed
from pyscore.scene.ports import Origin
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.scene.watch_table import Reaction
from pyscore.script import Argument, Atom, JavaScriptValue, Location, MessageList, Variables


class JavaScriptOutcome(NamedTuple):
    """Posts and prints from before a `fault` still count. `place` is the fault's line and column."""

    value: JavaScriptValue = None
    posts: Sequence[Sequence[Atom]] = ()
    prints: Sequence[str] = ()
    fault: str = ""
    place: tuple[int, int] = (1, 1)
    is_overrun: bool = False


class Interpreter(Protocol):
    """One JavaScript context, which lasts until `close`."""

    def run(
        self, code: str, variables: Mapping[str, JavaScriptValue], seed: int, read: Callable[[str], str]
    ) -> JavaScriptOutcome:
        """`read` gives the text of a file, or raises `Refusal`."""

    def close(self) -> None: ...


class JavaScript:
    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self.has_run = False
        self._is_shared = False  # Once another machine has run code, any function may have been changed.

    def reset(self) -> None:
        self._interpreter.close()
        self._is_shared = False

    def fenced(self, call: Call) -> Call:
        """The call with JavaScript's rights: the piece's folder, and the folders of the piece's scripts."""
        origin = call.origin
        self._is_shared |= origin.confined and origin.fence is None
        if self._is_shared:
            return replace(call, origin=replace(origin, confined=True, fence=None))
        if origin.confined:
            return call
        return replace(call, origin=replace(origin, confined=True, fence=call.folders))

    def evaluate(self, call: Call, code: str, variables: Variables, *, is_in_file: bool) -> JavaScriptValue:
        """`call.where` is where the code starts if it `is_in_file`. Raises `Refusal`."""
        call, score = self.fenced(call), call.score
        self.has_run = True
        exported = {name: _exported(values) for name, values in variables.items()}
        seed = int(score.chance.random() * 2**32)
        warnings: list[Problem] = []

        def read(name: str) -> str:
            path = call.locate(name)
            return text_of(score.files.read(path), score.files.display_name(path), warnings.append)

        with long_scripts_of(score).budget.nested(STEPS_OF_A_SCRIPT):
            outcome = score.pauses.during(
                lambda: self._interpreter.run(code, exported, seed, read), call.origin
            )
        for warning in warnings:
            score.report(warning, call.origin)
        for text in outcome.prints:
            score.write_log(f"javascript: {text}")
        _post(call, outcome)
        if outcome.is_overrun:
            long_scripts_of(score).budget.spend(MOST_STEPS)
        if outcome.fault:
            where = _place(call.where, outcome) if call.where and is_in_file else None
            raise Refusal(f"JavaScript: {outcome.fault}", where)
        return outcome.value


javascript_of: State[Score, JavaScript] = State()


def joined_code(args: Args) -> str:
    """Join the arguments of `run`. A comma keeps two numbers apart, such as those of an event's date."""
    commas = ["", *(", " * (not isinstance(a, str) and not isinstance(b, str)) for a, b in pairwise(args))]
    return "".join(comma + to_text(argument) for comma, argument in zip(commas, args, strict=True))


def _exported(values: list[Argument]) -> JavaScriptValue:
    atoms = [str(value) if isinstance(value, MessageList) else value for value in values]
    return atoms[0] if len(atoms) == 1 else atoms


def _post(call: Call, outcome: JavaScriptOutcome) -> None:
    origin: Origin = call.origin
    reactions = []
    for words in outcome.posts:
        try:
            [message] = messages_in(call, words)
            reactions.append(Reaction(readdressed(message, call.node.address, origin.home), origin))
        except (Refusal, ValueError) as refusal:
            call.report(f"JavaScript: post: {refusal}")
    if reactions:
        call.score.events.post(call.score.root, "post", reactions)


def _place(start: Location, outcome: JavaScriptOutcome) -> Location:
    line, column = outcome.place
    return Location(start.file, start.line + line - 1, column + (start.column - 1) * (line == 1))
