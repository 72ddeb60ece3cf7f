"""What a script that is run from Python can ask of its score, which may be in another program."""

from collections.abc import Sequence

from pyscore.api.channel import Channel
from pyscore.scene.event_variables import values_in
from pyscore.scene.loading import located
from pyscore.scene.message_lists import readdressed
from pyscore.script import (
    Argument,
    JavaScriptValue,
    Location,
    Message,
    ScriptError,
    Variables,
    write_message,
)


class ScriptSurroundings:
    def __init__(self, channel: Channel, scene: str) -> None:
        self._channel, self._scene = channel, scene

    def ask(self, query: Message) -> Sequence[Argument]:
        assert query.where
        replies = self._channel.call(readdressed(query, self._scene, None), wants_reply=True)
        with located(query.where):
            return values_in(replies, query)

    def evaluate(self, code: str, where: Location, variables: Variables) -> JavaScriptValue:
        raise ScriptError(where, "JavaScript as a value needs a file; use load")

    def perform(self, code: str, where: Location, variables: Variables) -> None:
        assignments = (
            write_message(Message(f"{name} =", tuple(values))) for name, values in variables.items()
        )
        script = f"{';'.join(assignments)}; <?javascript{code}?>"
        self._channel.call(Message(self._scene, ("read", script), where=where))
