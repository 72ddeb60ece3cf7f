"""Running other messages in place: `load` and `eval`, and the `rootPath` that files are found by."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from pyscore.boxes.files.reading import is_piece
from pyscore.scene.arguments import expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.message_lists import messages_in, readdressed
from pyscore.scene.patterns import name_after
from pyscore.scene.ports import BadParameters, Problem, Refusal
from pyscore.script import Message, ScriptError, parse

DEEPEST_LOADING = 32
_WIDE_WINDOW = 1.7


def load(call: Call) -> None:
    """Run a script to its end, whatever errors it holds. A scene takes the file's objects for itself."""
    score = call.score
    path = call.locate(to_name(expect(call.args, 1)[0]))
    name = score.files.display_name(path)
    if path in score.loading:
        raise Refusal(f"{name} loads itself")
    data = score.files.read(path)
    if is_piece(data):
        _play_piece(call, path)
        return
    text = call.text_of(data, path)
    folders = tuple(dict.fromkeys((path.parent, *call.origin.folders)))
    home = call.node.scene.name if call.node is not score.root else call.origin.home
    origin = replace(call.origin, folders=folders, home=home)
    base = call.node.address
    with _nested(call, path):
        for statement in parse(text, name):
            if isinstance(statement, ScriptError):
                score.outputs.report(Problem(statement.cause, statement.where), origin)
            else:
                score.execute(readdressed(statement, base, home), origin)


def evaluate(call: Call) -> None:
    if not call.args:
        raise BadParameters("the messages are missing")
    run_messages(call, messages_in(call, call.args))


def run_messages(call: Call, messages: list[Message]) -> None:
    with _nested(call, None):
        for message in messages:
            call.score.execute(readdressed(message, call.node.address, None), call.origin)


def set_root_path(call: Call) -> None:
    call.node.root_path = call.locate(to_name(expect(call.args, 1)[0])) if call.args else None


def _play_piece(call: Call, path: Path) -> None:
    """An interactive score becomes a timeline that is named after its file, and starts."""
    score, holder = call.score, call.node
    if holder is score.root:
        holder = holder.children.get(call.origin.home or "scene") or next(
            iter(holder.children.values()), holder
        )
    address = f"{holder.address}/{name_after(path, score.OWN_NODES)}"
    was_empty = not holder.children and not holder.values
    former = (node := score.find(address)) and node.source
    score.execute(Message(address, ("set", "timeline", str(path)), where=call.where), call.origin)
    if (node := score.find(address)) and node.source is not former:
        if was_empty and holder is holder.scene:
            holder.put("width", (_WIDE_WINDOW,))
        score.execute(Message(address, ("start",), where=call.where), call.origin)


@contextmanager
def _nested(call: Call, source: object) -> Iterator[None]:
    if len(call.score.loading) >= DEEPEST_LOADING:
        raise Refusal(f"load and eval nest more than {DEEPEST_LOADING} deep")
    call.score.loading.append(source)
    try:
        yield
    finally:
        call.score.loading.pop()
