"""One message on its way into one node."""

from __future__ import annotations

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from pyscore.scene.arguments import Args, Values, expect, to_name
from pyscore.scene.errors import BadParameters, Problem, Refusal, text_of
from pyscore.scene.node import Node
from pyscore.scene.ports import FileFormat, Image, Origin
from pyscore.script import Atom, Location, Message, gather_messages

if TYPE_CHECKING:
    from pyscore.scene.score import Score

Result = TypeVar("Result")
LONG_TEXT = 1000


@dataclass(slots=True)
class Call:
    score: Score
    node: Node
    args: Args  # The method's name is not among the arguments.
    origin: Origin
    where: Location | None

    def on(self, node: Node) -> Call:
        """The same call, for another node."""
        return replace(self, node=node)

    def only_name(self) -> str:
        """The argument of a message that takes one name, path or text."""
        return to_name(expect(self.args, 1)[0])

    def reply(self, *args: Atom, address: str | None = None) -> None:
        self.score.reply(Message(address or self.node.address, args), self.origin)

    @property
    def folders(self) -> tuple[Path, ...]:
        roots = (self.node.scene.root_path, self.score.root.root_path)
        return (*filter(None, roots), *self.origin.folders)

    def locate(self, name: str) -> Path:
        return self.score.files.locate(name, self.folders, self.origin)

    def locate_new(self, name: str, written: FileFormat) -> Path:
        path = self.score.files.locate_new(name, self.folders, self.origin)
        self.score.files.require_writable(path, written, self.origin)
        return path

    def inside_file(self, path: Path) -> Call:
        """A file that a score loads gains no right to its own folder, since the score may have written it."""
        origin = self.origin
        folders, score_folder = dict.fromkeys((path.parent, *origin.folders)), origin.score_folder
        return replace(
            self, origin=replace(origin, folders=tuple(folders), score_folder=score_folder or path.parent)
        )

    def report(self, cause: str, *, is_warning: bool = False) -> None:
        """Report a fault that does not stop the message."""
        self.score.report(Problem(cause, self.where, is_warning), self.origin)

    def once_read(self, image: Image, show: Callable[[], None]) -> None:
        """Call `show` now or when the file has been read. A fault that is found only then is reported."""

        def finish() -> None:
            if image.fault:
                self.report(image.fault)
            elif not self.node.deleted:
                show()

        image.once_read(finish)

    def meanwhile(self, work: Callable[[], Result], size: int) -> Result:
        """Do `work` on a text of `size` characters. The score may play on, so `work` must not touch it."""
        if size < LONG_TEXT:
            return work()
        result = self.score.pauses.during(work, self.origin)
        self.require_node()
        return result

    def require_node(self) -> None:
        """Call after time may have passed, since an event may have deleted the node."""
        if self.node.deleted:
            raise Refusal(f"{self.node.address} was deleted while this was read")

    def read_text(self, path: Path) -> str:
        return self.text_of(self.score.files.read(path), path)

    def text_of(self, data: bytes, path: Path) -> str:
        name = self.score.files.display_name(path)
        return text_of(data, name, lambda warning: self.score.report(warning, self.origin))


Method = Callable[[Call], object]
Query = Callable[[Call], list[Values]]  # The values of each reply to a `get`.


def messages_in(call: Call, args: Args) -> list[Message]:
    try:
        return gather_messages(args, call.where)
    except ValueError as error:
        raise BadParameters(str(error)) from None


def object_at(call: Call, container: Node, path: str) -> Node | None:
    """The object with that address, or with that path from the container, such as `../name`."""
    found = call.score.find(posixpath.normpath(posixpath.join(container.address, path)))
    return found if found and found.parent else None
