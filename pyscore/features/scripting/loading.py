"""Messages that run other messages: `load`, `read`, `eval`, `require` and the `javascript` node."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from pyscore.boxes.files.reading import is_piece
from pyscore.features.scripting.budget import STEPS_OF_A_SCRIPT
from pyscore.features.scripting.javascript import javascript_of, joined_code
from pyscore.features.scripting.long_scripts import long_scripts_of
from pyscore.scene.arguments import expect, first_choice, to_choice, to_float
from pyscore.scene.call import Call, messages_in
from pyscore.scene.errors import BadParameters, Problem, Refusal
from pyscore.scene.event_variables import values_in
from pyscore.scene.patterns import name_after, readdressed
from pyscore.scene.ports import INSCORE_VERSION, Origin
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.script import (
    Argument,
    JavaScriptValue,
    Location,
    Message,
    ScriptError,
    Variables,
    parse,
    write_message,
)

_WIDE_WINDOW = 1.7
_IN_A_MESSAGE = "<message>"
_NO_VERSION_2 = "the inscore2 language is not supported"


@dataclass
class _Script:
    """Runs a text to its end despite errors, and answers the text's queries and JavaScript sections."""

    call: Call
    take: Callable[[Message, Origin], None]
    is_in_file: bool = False
    is_charged: bool = True

    def run(self, text: str, file: str = _IN_A_MESSAGE, variables: Variables | None = None) -> None:
        call, score = self.call, self.call.score
        at, scripts = None if self.is_in_file else call.where, long_scripts_of(score)
        with scripts.script(text, call.origin):
            for statement in parse(text, file, self, at=at, variables=variables):
                scripts.budget.spend(self.is_charged)
                if isinstance(statement, ScriptError):
                    score.report(Problem(statement.cause, statement.where), call.origin)
                else:
                    self.take(self._readdressed(statement), call.origin)
                scripts.after_statement()

    def ask(self, query: Message) -> Sequence[Argument]:
        assert query.where
        with located(query.where):
            return values_in(self.call.score.ask(self._readdressed(query), self.call.origin), query)

    def evaluate(self, code: str, where: Location, variables: Variables) -> JavaScriptValue:
        call = replace(self.call, where=where)
        with located(where):
            return javascript_of(call.score).evaluate(call, code, variables, is_in_file=self.is_in_file)

    def perform(self, code: str, where: Location, variables: Variables) -> None:
        value = self.evaluate(code, where, variables)
        with located(where):
            _run_made(replace(self.call, where=where), value, self.take, variables)

    def _readdressed(self, message: Message) -> Message:
        return readdressed(message, self.call.node.address, self.call.origin.home)


def _load(call: Call) -> None:
    """A scene that loads a file gets the file's objects."""
    _run_file(call, call.score.execute)


def _preprocess(call: Call) -> None:
    """Write a script's messages to the log in place of running them."""
    _run_file(call, lambda message, _: call.score.write_log(f"{write_message(message)};"))


def _read(call: Call) -> None:
    with long_scripts_of(call.score).budget.nested(1):
        _Script(_at_home(call), call.score.execute).run(call.only_name())


def _use_javascript(call: Call) -> None:
    if first_choice(call.args, ("run", "get")) == "get":
        return
    if not call.args[1:]:
        raise BadParameters("the code is missing")
    with long_scripts_of(call.score).script("", call.origin):
        value = javascript_of(call.score).evaluate(call, joined_code(call.args[1:]), {}, is_in_file=False)
        _run_made(call, value, call.score.execute, None)


def _evaluate(call: Call) -> None:
    if not call.args:
        raise BadParameters("the messages are missing")
    _run_messages(call, messages_in(call, call.args))


def _run_messages(call: Call, messages: list[Message]) -> None:
    with long_scripts_of(call.score).budget.nested(1), call.score.pauses.one_instant():
        for message in messages:
            call.score.execute(readdressed(message, call.node.address, None), call.origin)


def _choose_language(call: Call) -> None:
    if to_choice(expect(call.args, 1)[0], ("v1", "v2")) == "v2":
        raise Refusal(_NO_VERSION_2)


def _run_file(call: Call, take: Callable[[Message, Origin], None]) -> None:
    score, budget = call.score, long_scripts_of(call.score).budget
    path = call.locate(call.only_name())
    name = score.files.display_name(path)
    if path in budget.running:
        raise Refusal(f"{name} loads itself")
    if path.suffix.lower() == ".inscore2":
        raise Refusal(f"cannot load {name}: {_NO_VERSION_2}")
    with budget.nested(STEPS_OF_A_SCRIPT, path):
        data = score.files.read(path)
        if is_piece(data):
            with long_scripts_of(score).script("start", call.origin):
                _play_piece(call, path, take)
            return
        inside = _at_home(call.inside_file(path))
        _Script(inside, take, True, budget.is_repeat(path)).run(call.text_of(data, path), name)


def _run_made(
    call: Call, value: JavaScriptValue, take: Callable[[Message, Origin], None], variables: Variables | None
) -> None:
    if isinstance(value, str):
        budget, fenced = long_scripts_of(call.score).budget, javascript_of(call.score).fenced
        with budget.nested(1):
            # The outermost section may make as long a score as a file may hold.
            _Script(fenced(call), take, is_charged=len(budget.running) > 2).run(value, variables=variables)


def _at_home(call: Call) -> Call:
    if call.node is call.score.root:
        return call
    return replace(call, origin=replace(call.origin, home=call.node.scene.name))


def _play_piece(call: Call, path: Path, take: Callable[[Message, Origin], None]) -> None:
    """An interactive score becomes a timeline that is named after its file, and starts."""
    score, holder = call.score, call.node
    if holder is score.root:
        holder = holder.children.get(call.origin.home or "scene") or next(
            iter(holder.children.values()), holder
        )
    address = f"{holder.address}/{name_after(path, score.registry.messages[Level.SCENE].nodes)}"
    was_empty = not holder.children and not holder.values
    former = (node := score.find(address)) and node.content
    take(Message(address, ("set", "timeline", str(path)), where=call.where), call.origin)
    if (node := score.find(address)) and node.content is not former:
        if was_empty and holder is holder.scene:
            holder.put("width", (_WIDE_WINDOW,))
        take(Message(address, ("start",), where=call.where), call.origin)


@contextmanager
def located(where: Location) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise ScriptError(refusal.where or where, str(refusal)) from None


def _require(call: Call) -> None:
    if len(call.args) < 2:
        raise BadParameters("a version is expected, and the messages to run if this one is older")
    version, messages = to_float(call.args[0]), messages_in(call, call.args[1:])
    if version > INSCORE_VERSION:
        _run_messages(call, messages)


REGISTRATION = Registration(
    messages=(
        Messages(Level.ANY, {"load": _load, "eval": _evaluate}),
        Messages(
            Level.APPLICATION | Level.SCENE,
            {"read": _read, "preprocess": _preprocess, "parse": _choose_language},
        ),
        Messages(Level.APPLICATION, {"require": _require}),
        Messages(Level.SCENE, nodes={"javascript": _use_javascript}),
    ),
    on_reset=lambda call: javascript_of(call.score).reset(),
)
