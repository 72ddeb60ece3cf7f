"""One message on its way into one node."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pyscore.scene.arguments import Args
from pyscore.scene.node import Node
from pyscore.scene.ports import Image, Origin, Problem
from pyscore.scene.text_files import text_of
from pyscore.script import Atom, Location, Message

if TYPE_CHECKING:
    from pyscore.scene.score import Score


@dataclass(slots=True)
class Call:
    score: Score
    node: Node
    args: Args  # those after the method's name
    origin: Origin
    where: Location | None

    @property
    def container(self) -> Node:
        """The node that holds the object."""
        assert self.node.parent
        return self.node.parent

    def reply(self, *args: Atom, address: str | None = None) -> None:
        self.score.reply(Message(address or self.node.address, args), self.origin)

    @property
    def folders(self) -> tuple[Path, ...]:
        roots = (self.node.scene.root_path, self.score.root.root_path)
        return (*filter(None, roots), *self.origin.folders)

    def locate(self, name: str) -> Path:
        return self.score.files.locate(name, self.folders, self.origin.confined)

    def once_read(self, image: Image, show: Callable[[], None]) -> None:
        """Call `show` now or when the file has been read. A fault that is found only then is reported."""

        def finish() -> None:
            if image.fault:
                self.score.outputs.report(Problem(image.fault, self.where), self.origin)
            elif not self.node.deleted:
                show()

        image.once_read(finish)

    def read_text(self, path: Path) -> str:
        return self.text_of(self.score.files.read(path), path)

    def text_of(self, data: bytes, path: Path) -> str:
        name, outputs = self.score.files.display_name(path), self.score.outputs
        return text_of(data, name, lambda warning: outputs.report(warning, self.origin))


Method = Callable[[Call], None]
