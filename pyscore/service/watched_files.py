"""Looks at the files that the scenes' `fileWatcher` nodes name."""

from collections.abc import Iterator
from pathlib import Path

from pyscore.scene import Score
from pyscore.script import Message
from pyscore.service.file_stamps import Lookout, Stamp, stamp_of
from pyscore.service.files import LocalFiles


class WatchedFiles:
    def __init__(self, score: Score, files: LocalFiles) -> None:
        self._score, self._files = score, files
        self._known: dict[Path, Stamp] = {}
        self._lookout = Lookout()

    def news(self) -> Iterator[Message]:
        """Each is an input like any other, so that a replay has it too."""
        watches = [
            (scene, *each) for scene, named in self._score.file_watches.items() for each in named.items()
        ]
        self._known = {watch.path: self._stamp(watch.path) for _, _, watch in watches}
        changed = self._lookout.changed(self._known)
        self._known |= changed
        for scene, name, watch in watches:
            if changed.get(watch.path):
                yield Message(f"{scene.address}/fileWatcher", ("changed", name))

    def _stamp(self, path: Path) -> Stamp:
        return self._known[path] if path in self._known else self._files.seen.get(path) or stamp_of(path)
