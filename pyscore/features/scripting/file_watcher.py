"""The `fileWatcher` node of a scene. The service looks at the files, and sends `changed` with a name."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pyscore.scene.arguments import expect, first_choice, to_name
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.patterns import saved_path
from pyscore.scene.registry import Level, Messages, Registration, Saved
from pyscore.scene.state import State
from pyscore.scene.watch_table import Reactions, added, listed
from pyscore.scene.watching import reactions_in
from pyscore.script import Message, flatten

MOST_WATCHED_FILES = 1000


class FileWatch(NamedTuple):
    path: Path
    reactions: Reactions


# Each scene has its watches, by the file's name as written.
file_watches_of: State[Node, dict[str, FileWatch]] = State(lambda _: {})


def _use_file_watcher(call: Call) -> None:
    watches, rest = file_watches_of(call.node), call.args[1:]
    match first_choice(call.args, ("watch", "watch+", "get", "changed")), len(rest):
        case "get", _:
            for name, watch in watches.items():
                messages = flatten([listed(watch.reactions)])
                call.reply("watch", name, *messages, address=f"{call.node.address}/fileWatcher")
        case "changed", _:
            if found := watches.get(name := to_name(expect(rest, 1)[0])):
                call.score.events.react(call.node, f"fileWatcher {name}", found.reactions)
        case "watch", 0:
            watches.clear()
        case "watch", 1:
            watches.pop(to_name(rest[0]), None)
        case method, count if count > 1:
            name = to_name(rest[0])
            former = watches[name].reactions if method == "watch+" and name in watches else ()
            if len({*watches, name}) > MOST_WATCHED_FILES:
                raise BadParameters(f"a scene watches at most {MOST_WATCHED_FILES:,} files")
            watches[name] = FileWatch(call.locate(name), added(former, reactions_in(call, rest[1:])))
        case _:
            raise BadParameters("a path and its messages are expected")


def _saved(call: Call, folder: Path | None) -> Iterator[Message]:
    for name, watch in (file_watches_of.find(call.node) or {}).items():
        args = "watch", saved_path(name, watch.path, folder), listed(watch.reactions)
        yield Message(f"{call.node.address}/fileWatcher", args)


REGISTRATION = Registration(
    messages=(Messages(Level.SCENE, nodes={"fileWatcher": _use_file_watcher}),),
    saved=(Saved("watches", _saved),),
    on_scene_reset=lambda call: file_watches_of(call.node).clear(),
)
