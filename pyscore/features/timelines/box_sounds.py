"""The sounds that boxes play for as long as they run."""

from pyscore.boxes.model import Box
from pyscore.features.sounds import playing
from pyscore.features.sounds.sound import Sound, send, strike
from pyscore.features.timelines.timeline import Timeline
from pyscore.scene.call import Call
from pyscore.scene.errors import Problem, Refusal
from pyscore.scene.node import Node


def sound_named(timeline: Node, name: str) -> Node | None:
    """A sound beside the timeline takes the place of the piece's own sound of that name."""
    found = (holder.children.get(name) for holder in (timeline.parent, timeline) if holder)
    return next((node for node in found if node and isinstance(node.content, Sound)), None)


class BoxSounds:
    def __init__(self, call: Call, timeline: Timeline) -> None:
        self._call, self._timeline = call, timeline
        self._notes: dict[str, tuple[Node, int]] = {}  # Each box has its note.
        self._owners: dict[Node, str] = {}  # Only the box that last started a sound may stop the sound.

    def report_missing(self) -> None:
        users = {box.tone.sound: box for box in reversed(self._timeline.piece.boxes.values()) if box.tone}
        for name, box in users.items():
            if not sound_named(self._call.node, name):
                self._report(box, f"there is no sound {name}, in the piece or beside it")

    def start(self, box: Box, age: float) -> None:
        if not box.tone or not (node := sound_named(self._call.node, box.tone.sound)):
            return
        call = self._call.on(node)
        try:
            if box.tone.pitch is None:
                playing.begin(call, age)
                self._owners[node] = box.id
            else:
                self._notes[box.id] = node, strike(call, box.tone.pitch, box.tone.velocity)
        except Refusal as refusal:
            self._report(box, str(refusal))

    def end(self, box: Box) -> None:
        if box.id in self._notes:
            self._stop(*self._notes.pop(box.id))
        for node in [node for node, owner in self._owners.items() if owner == box.id]:
            del self._owners[node]
            self._stop(node)

    def silence(self) -> None:
        for node, note in (*self._notes.values(), *((node, None) for node in self._owners)):
            self._stop(node, note)
        self._notes, self._owners = {}, {}

    def _stop(self, node: Node, note: int | None = None) -> None:
        if isinstance(node.content, Sound) and not node.deleted:
            call = self._call.on(node)
            playing.halt(call, node.content) if note is None else send(call, "stop", note=note)

    def _report(self, box: Box, cause: str) -> None:
        where = self._timeline.places.get(box.id, self._call.where)
        self._call.score.report(Problem(f"{box.id} cannot sound: {cause}", where), self._call.origin)
