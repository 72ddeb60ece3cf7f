"""Running other messages in place: `load`, `read`, `eval` and JavaScript; and `rootPath`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from pyscore.boxes.files.reading import is_piece
from pyscore.scene.arguments import expect, first_choice, to_choice, to_name
from pyscore.scene.call import Call
from pyscore.scene.effort import STEPS_OF_A_SCRIPT
from pyscore.scene.event_variables import values_in
from pyscore.scene.javascript import joined_code
from pyscore.scene.message_lists import messages_in, readdressed
from pyscore.scene.patterns import name_after
from pyscore.scene.ports import BadParameters, Origin, Problem, Refusal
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
    """Runs a text to its end, whatever errors it holds, and is what the text can ask things of."""

    call: Call
    take: Callable[[Message, Origin], None]
    is_in_file: bool = False
    is_charged: bool = True

    def run(self, text: str, file: str = _IN_A_MESSAGE, variables: Variables | None = None) -> None:
        call, score = self.call, self.call.score
        at = None if self.is_in_file else call.where
        with score.pauses.script(text, call.origin):
            for statement in parse(text, file, self, at=at, variables=variables):
                score.effort.spend(self.is_charged)
                if isinstance(statement, ScriptError):
                    score.report(Problem(statement.cause, statement.where), call.origin)
                else:
                    self.take(self._readdressed(statement), call.origin)
                score.pauses.step()

    def ask(self, query: Message) -> Sequence[Argument]:
        assert query.where
        with located(query.where):
            return values_in(self.call.score.ask(self._readdressed(query), self.call.origin), query)

    def evaluate(self, code: str, where: Location, variables: Variables) -> JavaScriptValue:
        call = replace(self.call, where=where)
        with located(where):
            return call.score.javascript.evaluate(call, code, variables, is_in_file=self.is_in_file)

    def perform(self, code: str, where: Location, variables: Variables) -> None:
        value = self.evaluate(code, where, variables)
        with located(where):
            _run_made(replace(self.call, where=where), value, self.take, variables)

    def _readdressed(self, message: Message) -> Message:
        return readdressed(message, self.call.node.address, self.call.origin.home)


def load(call: Call) -> None:
    """A scene takes the file's objects for itself."""
    _run_file(call, call.score.execute)


def preprocess(call: Call) -> None:
    """Write a script's messages to the log in place of running them."""
    _run_file(call, lambda message, _: call.score.write_log(f"{write_message(message)};"))


def read(call: Call) -> None:
    with call.score.effort.nested(1):
        _Script(_at_home(call), call.score.execute).run(to_name(expect(call.args, 1)[0]))


def use_javascript(call: Call) -> None:
    """`call.node` is the scene, and `call.args` starts with the method."""
    if first_choice(call.args, ("run", "get")) == "get":
        return
    if not call.args[1:]:
        raise BadParameters("the code is missing")
    with call.score.pauses.script("", call.origin):
        value = call.score.javascript.evaluate(call, joined_code(call.args[1:]), {}, is_in_file=False)
        _run_made(call, value, call.score.execute, None)


def evaluate(call: Call) -> None:
    if not call.args:
        raise BadParameters("the messages are missing")
    run_messages(call, messages_in(call, call.args))


def run_messages(call: Call, messages: list[Message]) -> None:
    with call.score.effort.nested(1), call.score.pauses.barred():
        for message in messages:
            call.score.execute(readdressed(message, call.node.address, None), call.origin)


def set_root_path(call: Call) -> None:
    call.node.root_path = call.locate(to_name(expect(call.args, 1)[0])) if call.args else None


def choose_language(call: Call) -> None:
    if to_choice(expect(call.args, 1)[0], ("v1", "v2")) == "v2":
        raise Refusal(_NO_VERSION_2)


def _run_file(call: Call, take: Callable[[Message, Origin], None]) -> None:
    score = call.score
    path = call.locate(to_name(expect(call.args, 1)[0]))
    name = score.files.display_name(path)
    if path in score.effort.running:
        raise Refusal(f"{name} loads itself")
    if path.suffix.lower() == ".inscore2":
        raise Refusal(f"cannot load {name}: {_NO_VERSION_2}")
    with score.effort.nested(STEPS_OF_A_SCRIPT, path):
        data = score.files.read(path)
        if is_piece(data):
            with score.pauses.script("start", call.origin):
                _play_piece(call, path, take)
            return
        inside = _at_home(call.inside_file(path))
        _Script(inside, take, True, score.effort.is_repeat(path)).run(call.text_of(data, path), name)


def _run_made(
    call: Call, value: JavaScriptValue, take: Callable[[Message, Origin], None], variables: Variables | None
) -> None:
    if isinstance(value, str):
        with call.score.effort.nested(1):
            # The outermost section may make as long a score as a file may hold.
            is_outermost = len(call.score.effort.running) <= 2
            _Script(call.score.javascript.fenced(call), take, is_charged=not is_outermost).run(
                value, variables=variables
            )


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
    address = f"{holder.address}/{name_after(path, score.OWN_NODES)}"
    was_empty = not holder.children and not holder.values
    former = (node := score.find(address)) and node.source
    take(Message(address, ("set", "timeline", str(path)), where=call.where), call.origin)
    if (node := score.find(address)) and node.source is not former:
        if was_empty and holder is holder.scene:
            holder.put("width", (_WIDE_WINDOW,))
        take(Message(address, ("start",), where=call.where), call.origin)


@contextmanager
def located(where: Location) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise ScriptError(refusal.where or where, str(refusal)) from None
