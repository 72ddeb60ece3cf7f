"""`save`: an object, a scene or all of them, as a script that builds them again.

Every attribute is written, so that the script also restores objects that have changed since.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pyscore.scene.arguments import to_name
from pyscore.scene.attribute import saved_attributes
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.patterns import messages_to, saved_path
from pyscore.scene.ports import FileFormat
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.script import Message, suggestion, write_message

_HEADING = "# Saved by pyscore, in format 1\n"
SAVED_SCENE = FileFormat("a saved scene", (".inscore",), rb"# Saved by pyscore, in format ")


def is_saving(message: Message) -> bool:
    """Saving is no part of a performance, and a replay must not write the file again."""
    return message.address.startswith("/ITL") and message.args[:1] in (("save",), ("export",), ("exportAll",))


def _save(call: Call) -> None:
    """`save attribute* path` writes the file, and with `+` after the path adds to the file."""
    words = [to_name(argument) for argument in call.args]
    appends = words[-1:] == ["+"]
    if not (words := words[:-1] if appends else words):
        raise BadParameters("the path is missing")
    files, path = call.score.files, call.locate_new(words[-1], SAVED_SCENE)
    text = "".join(f"{write_message(message)};\n" for message in _messages(call, path.parent, words[:-1]))
    former = call.read_text(path).rstrip("\n") + "\n" if appends and files.exists(path) else _HEADING
    files.write(path, (former + text).encode())


def _list_in_log(call: Call) -> None:
    """`edit` writes to the log what INScore shows in an editor."""
    if (names := [to_name(argument) for argument in call.args]) != ["reset"]:
        for message in _messages(call, None, names):
            call.score.write_log(f"{write_message(message)};")


def _messages(call: Call, folder: Path | None, names: Sequence[str]) -> Iterator[Message]:
    calls = [call.on(node) for node in (call.node, *call.node.descendants()) if node.parent]
    return _only(names, calls, folder) if names else _whole(calls, folder)


def _whole(calls: list[Call], folder: Path | None) -> Iterator[Message]:
    """Watches are cleared first and come back last, so that building the scene sets nothing off."""

    def stage(name: str, call: Call) -> Iterator[Message]:
        for saved in call.score.registry.saved:
            if saved.stage == name:
                yield from saved.messages(call, folder)

    for call in calls:
        yield from (_making(call, folder), Message(call.node.address, ("watch",)))
        yield from saved_attributes(call.node)
        yield from stage("contents", call)
    for call in calls:
        yield from stage("links", call)
        yield from messages_to(call.node.address, call.node.kind.saved_state(call.node))
        yield from saved_attributes(call.node, last=True)
    for call in calls:
        yield from stage("watches", call)


def _only(names: Sequence[str], calls: list[Call], folder: Path | None) -> Iterator[Message]:
    named = {saved.name: saved for call in calls[:1] for saved in call.score.registry.saved if saved.name}
    known = {name: None for call in calls for name in (*call.node.kind.attributes, "set", *named)}
    if unknown := next((name for name in names if name not in known), None):
        raise BadParameters(f"there is no attribute {unknown}{suggestion(unknown, known)}")
    for call in calls:
        node = call.node
        for name in names:
            if row := node.kind.attributes.get(name):
                yield Message(node.address, (name, *row.read(node)))
            elif name == "set":
                yield _making(call, folder)
            elif name in named:
                yield from named[name].messages(call, folder)


def _making(call: Call, folder: Path | None) -> Message:
    node, kind = call.node, call.node.kind
    if node is node.scene:
        return Message(node.address, ("new",))
    content = list(kind.saved_content(call) if kind.saved_content else kind.describe(node))
    if node.file and content:
        content[kind.path_index] = saved_path(str(content[kind.path_index]), node.file, folder)
    return Message(node.address, ("set", kind.name, *content))


REGISTRATION = Registration(
    messages=(Messages(Level.ANY, {"save": _save}), Messages(Level.NODE, {"edit": _list_in_log}))
)
