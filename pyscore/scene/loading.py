"""Running other messages in place: `load` and `eval`, and the `rootPath` that files are found by."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from pyscore.scene.arguments import expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.ports import BadParameters, Problem, Refusal
from pyscore.scene.watching import messages_in
from pyscore.script import Argument, Message, MessageList, ScriptError, parse

DEEPEST_LOADING = 32


def load(call: Call) -> None:
    """Run a script to its end, whatever errors it holds. A scene takes the script's objects for itself."""
    score = call.score
    path = call.locate(to_name(expect(call.args, 1)[0]))
    name = score.files.display_name(path)
    if path in score.loading:
        raise Refusal(f"{name} loads itself")
    text = call.read_text(path)
    folders = tuple(dict.fromkeys((path.parent, *call.origin.folders)))
    home = call.node.scene.name if call.node is not score.root else call.origin.home
    origin = replace(call.origin, folders=folders, home=home)
    base = call.node.address
    with _nested(call, path):
        for statement in parse(text, name):
            if isinstance(statement, ScriptError):
                score.outputs.report(Problem(statement.cause, statement.where), origin)
            else:
                score.execute(_readdressed(statement, base, home), origin)


def evaluate(call: Call) -> None:
    if not call.args:
        raise BadParameters("the messages are missing")
    run_messages(call, messages_in(call, call.args))


def run_messages(call: Call, messages: list[Message]) -> None:
    with _nested(call, None):
        for message in messages:
            call.score.execute(_readdressed(message, call.node.address, None), call.origin)


def set_root_path(call: Call) -> None:
    call.node.root_path = call.locate(to_name(expect(call.args, 1)[0])) if call.args else None


@contextmanager
def _nested(call: Call, source: object) -> Iterator[None]:
    if len(call.score.loading) >= DEEPEST_LOADING:
        raise Refusal(f"load and eval nest more than {DEEPEST_LOADING} deep")
    call.score.loading.append(source)
    try:
        yield
    finally:
        call.score.loading.pop()


def _readdressed(message: Message, base: str, home: str | None) -> Message:
    """Resolve `./name` against `base`, and move what is addressed to the default scene to `home`."""

    def inner(argument: Argument) -> Argument:
        if not isinstance(argument, MessageList):
            return argument
        return MessageList(tuple(_readdressed(each, base, home) for each in argument.messages))

    address = message.address
    if address.startswith("./"):
        address = base + address[1:].removesuffix("/")
    elif home and not message.to and f"{address}/".startswith("/ITL/scene/"):
        address = f"/ITL/{home}{address.removeprefix('/ITL/scene')}"
    # What a nested eval holds is relative to its own receiver.
    args = message.args if message.args[:1] == ("eval",) else tuple(map(inner, message.args))
    return Message(address, args, message.to, message.where)
