"""`save`: an object, a scene or all of them, as a script that builds them again.

Every attribute is written, so that the script also restores objects that have changed since.
"""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pyscore.scene.arguments import Args, Values, to_name
from pyscore.scene.call import Call
from pyscore.scene.file_formats import SAVED_HEADING, SAVED_SCENE
from pyscore.scene.kinds import SCENE
from pyscore.scene.maps import saved_maps
from pyscore.scene.node import Node
from pyscore.scene.ports import BadParameters
from pyscore.scene.signal_saving import saved_connections, saved_signals
from pyscore.scene.sync import spell_links
from pyscore.scene.watch_table import Event, Reactions
from pyscore.scene.watching import spell_watch
from pyscore.script import Argument, Message, suggestion
from pyscore.script.writing import can_be_listed, write_message

_LAST = ("follow", "lock")  # one names an object that may come later
_BESIDES_ATTRIBUTES = ("set", "map", "alias", "watch")


def is_saving(message: Message) -> bool:
    """Such a message is no part of a performance, and a replay must not write the file again."""
    return message.address.startswith("/ITL") and message.args[:1] in (("save",), ("export",), ("exportAll",))


def save(call: Call) -> None:
    """`save attribute* path`, and with `+` after it the file is added to."""
    words = [to_name(argument) for argument in call.args]
    appends = words[-1:] == ["+"]
    if not (words := words[:-1] if appends else words):
        raise BadParameters("the path is missing")
    files, path = call.score.files, call.locate_new(words[-1], SAVED_SCENE)
    text = "".join(
        f"{write_message(message)};\n" for message in _Saver(call, path.parent).messages(words[:-1])
    )
    former = call.read_text(path).rstrip("\n") + "\n" if appends and files.exists(path) else SAVED_HEADING
    files.write(path, (former + text).encode())


def list_in_log(call: Call) -> None:
    """For `edit`: what INScore shows in an editor."""
    if (names := [to_name(argument) for argument in call.args]) != ["reset"]:
        for message in _Saver(call, None).messages(names):
            call.score.write_log(f"{write_message(message)};")


class _Saver:
    def __init__(self, call: Call, folder: Path | None) -> None:
        self._call, self._score, self._folder = call, call.score, folder
        self._nodes = [*filter(lambda node: node.parent, [call.node]), *call.node.descendants()]

    def messages(self, names: Sequence[str]) -> Iterator[Message]:
        """Watches go first and come back last, so that building the scene sets nothing off."""
        if names:
            yield from self._only(names)
            return
        for node in self._nodes:
            yield from _to(node.address, [self._making(node), ("watch",), *self._own_state(node)])
            yield from saved_signals(self._call, node)
        for node in self._nodes:
            yield from self._ties(node)
        for node in self._nodes:
            yield from _to(node.address, _watches(node))
            for name, watch in self._score.file_watches.get(node, {}).items():
                yield Message(
                    f"{node.address}/fileWatcher", ("watch", self._path(name, watch.path), watch.messages)
                )

    def _only(self, names: Sequence[str]) -> Iterator[Message]:
        known = {name: None for node in self._nodes for name in (*node.kind.attributes, *_BESIDES_ATTRIBUTES)}
        if unknown := next((name for name in names if name not in known), None):
            raise BadParameters(f"there is no attribute {unknown}{suggestion(unknown, known)}")
        for node in self._nodes:
            besides: dict[str, Iterable[Args]] = {
                "set": [self._making(node)] if "set" in names else [],
                "map": _maps(node),
                "alias": self._aliases(node),
                "watch": _watches(node),
            }
            for name in names:
                row = node.kind.attributes.get(name)
                yield from _to(node.address, [(name, *row.read(node))] if row else besides.get(name, []))

    def _making(self, node: Node) -> Values:
        if node.kind is SCENE:
            return ("new",)
        content = list((node.kind.saved_content or node.kind.describe)(node))
        if node.file and content:
            index = int(node.kind.name == "sound")
            content[index] = self._path(str(content[index]), node.file)
        if (timeline := self._score.timelines.get(node)) and (node.number("unsaved") or not timeline.path):
            self._call.report(f"the boxes of {node.address} are saved by its own save", is_warning=True)
        return ("set", node.kind.name, *content)

    def _own_state(self, node: Node) -> Iterator[Args]:
        yield from _first_attributes(node)
        yield from _maps(node)
        yield from self._aliases(node)

    def _ties(self, node: Node) -> Iterator[Message]:
        for child in node.children.values():
            yield from _to(f"{node.address}/sync", [(child.name,), *spell_links(child)])
            if offset := child.number("syncOffset"):
                yield Message(child.address, ("dy", offset))
        yield from saved_connections(node)
        for connected in dict.fromkeys(child for child, _ in node.connections):  # which connecting has set
            yield from _to(connected.address, _first_attributes(connected))
        yield from _to(node.address, [*node.kind.saved_state(node), *_attributes(node, _LAST)])
        levels = [
            (name, *node.get(key))
            for name, key in (("map", "debugMap"), ("name", "debugName"))
            if key in node.values
        ]
        yield from _to(f"{node.address}/debug", levels)

    def _aliases(self, node: Node) -> list[Args]:
        return [("alias", *alias) for alias in [(), *self._score.aliases.of(node.address)]]

    def _path(self, written: str, path: Path) -> str:
        """Relative to the saved file, so that the two can move together."""
        if not self._folder or Path(written).is_absolute() or self._folder.anchor != path.anchor:
            return str(path) if self._folder else written
        relative = Path(os.path.relpath(path, self._folder)).as_posix()
        return written if os.path.normpath(written) == os.path.normpath(relative) else relative


def _to(address: str, each: Iterable[Args]) -> Iterator[Message]:
    return (Message(address, tuple(args)) for args in each)


def _attributes(node: Node, names: Iterable[str]) -> Iterator[Values]:
    rows = (node.kind.attributes.get(name) for name in names)
    return ((row.name, *row.read(node)) for row in rows if row and row.is_saved(node))


def _first_attributes(node: Node) -> Iterator[Values]:
    return _attributes(node, [name for name in node.kind.attributes if name not in _LAST])


def _maps(node: Node) -> Iterator[Args]:
    if node.kind.map_units and "" not in node.maps:
        yield "map", "del"
    yield from (("map", *each) for each in saved_maps(node))


def _watches(node: Node) -> Iterator[tuple[Argument, ...]]:
    def table(watches: dict[Event, Reactions]) -> Iterator[tuple[Argument, ...]]:
        for event, reactions in watches.items():
            if all(can_be_listed(reaction.message) for reaction in reactions):
                yield "watch", *spell_watch(event, reactions)
            else:
                yield from (("watch+", *spell_watch(event, (each,))) for each in reactions)

    for pushed in node.watches.stack:
        yield from (*table(pushed), ("push",), ("watch",))
    yield from table(node.watches.reactions)
