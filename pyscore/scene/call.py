"""One message on its way into one node."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pyscore.scene.arguments import Args
from pyscore.scene.node import Node
from pyscore.scene.ports import Origin, Problem, Refusal
from pyscore.script import Atom, Location, Message, UnreadableText, decode_text

if TYPE_CHECKING:
    from pyscore.scene.score import Score


@dataclass(slots=True)
class Call:
    score: Score
    node: Node
    args: Args  # those after the method's name
    origin: Origin
    where: Location | None

    def reply(self, *args: Atom, address: str | None = None) -> None:
        self.score.reply(Message(address or self.node.address, args), self.origin)

    def locate(self, name: str) -> Path:
        roots = (self.node.scene.root_path, self.score.root.root_path)
        folders = (*filter(None, roots), *self.origin.folders)
        return self.score.files.locate(name, folders, self.origin.confined)

    def read_text(self, path: Path) -> str:
        name = self.score.files.display_name(path)
        try:
            decoded = decode_text(self.score.files.read(path))
        except UnreadableText as error:
            raise Refusal(f"cannot read {name}: {error}") from None
        if decoded.warning:
            warning = Problem(decoded.warning, Location(name, decoded.line, 1), is_warning=True)
            self.score.outputs.report(warning, self.origin)
        return decoded.text


Method = Callable[[Call], None]
