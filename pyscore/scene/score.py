"""The score: a tree of nodes on a logical clock."""

from collections import deque
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

from pyscore.scene import routing
from pyscore.scene.errors import BadParameters, Problem, Refusal
from pyscore.scene.events import Events
from pyscore.scene.node import Changes, Node
from pyscore.scene.pauses import Pauses
from pyscore.scene.ports import ApplicationSettings, Files, Origin, Outputs
from pyscore.scene.registry import Registry
from pyscore.script import Message
from pyscore.timing import Scheduler

_LONGEST_QUOTATION = 200
_MOST_LOG_LINES, _LONGEST_LOG_LINE = 10_000, 10_000
_LOCAL = Origin()


class Score:
    """Messages go in through `receive`, time through `advance`, and all else comes out through `outputs`."""

    def __init__(
        self, registry: Registry, outputs: Outputs, files: Files, settings: ApplicationSettings | None = None
    ) -> None:
        self.registry, self.outputs, self.files = registry, outputs, files
        self.settings: ApplicationSettings = settings or ApplicationSettings()
        self.states: dict[object, Any] = {}  # Features keep their own data here, through `State`.
        self.hooks: dict[str, Callable[[Message], None]] = {}  # A host program's functions, by address.
        self.receivers: dict[str, Callable[[Message, Origin], None]] = {}  # Features add these addresses.
        # A relay sees each message on its way to the tree, and returns the origin that it has from there on.
        self.relays: list[Callable[[Message, Origin], Origin]] = []
        self.quit_at: Fraction | None = None  # Whatever drives the score stops at this instant.
        self.seed: int = 0
        self.chance: Random = Random(0)
        self.events: Events = Events(self)
        self.scheduler = Scheduler(settle=self.events.settle)
        self.changes = Changes(self.scheduler)
        self.log: deque[str] = deque(maxlen=_MOST_LOG_LINES)
        self.root: Node = Node(
            "ITL", None, registry.scene, self.scheduler, self.changes, self.events.cross_running
        )
        self.nodes: dict[str, Node] = {self.root.address: self.root}
        self.pauses: Pauses = registry.pauses(self)
        self._answers: list[Message] | None = None
        routing.route(self, Message("/ITL/scene", ("new",)), _LOCAL)

    @property
    def now(self) -> Fraction:
        return self.scheduler.now

    @property
    def is_asking(self) -> bool:
        """Whether replies are wanted at once, by `ask`."""
        return self._answers is not None

    def reseed(self, seed: int) -> None:
        self.seed = seed
        self.chance.seed(seed)

    def find(self, address: str) -> Node | None:
        """The node with exactly that address. A pattern finds nothing."""
        return self.nodes.get(address)

    def advance(self, until: Fraction) -> None:
        self.scheduler.advance(until)

    def receive(self, message: Message, origin: Origin = _LOCAL, at: Fraction | None = None) -> None:
        """Run a message from outside with all that it triggers: now, or when `at` is reached."""
        if at is not None and at > self.now:
            self.scheduler.at(at, lambda: self.pauses.run_input(message, origin), is_input=True)
            return
        self.pauses.run_input(message, origin)
        self.events.settle()
        self.scheduler.finish_instant()

    def execute(self, message: Message, origin: Origin) -> None:
        """Run one message. Triggered messages are only queued, and a fault is reported and never raised."""
        self.settings.handled += 1
        try:
            self.pauses.before_message(message)
            if message.to:
                self.outputs.cue(self.now, message)
            elif message.address in self.hooks and not origin.confined:
                with self.pauses.one_instant():
                    self.hooks[message.address](message)
            elif message.address in self.receivers:
                self.receivers[message.address](message, origin)
            else:
                self.dispatch(message, origin)
        except Refusal as refusal:
            self.refuse(refusal, message, origin)
        except Exception as fault:  # A bug of ours must not end a performance.
            self.refuse(Refusal(f"internal error {fault!r} in: {_quoted(message)}"), message, origin)

    def dispatch(self, message: Message, origin: Origin) -> None:
        """Send a message to the tree, or to a feature that knows its address. Raises `Refusal`."""
        for relay in self.relays:
            origin = relay(message, origin)
        if message.address.startswith("/ITL") or not self.offer(message, origin):
            routing.route(self, message, origin)

    def offer(self, message: Message, origin: Origin) -> bool:
        """Show the features a message from outside the tree. Returns whether any knows the address."""
        answers = [take(self, message, origin) for take in self.registry.on_outside_message]
        return any(answers)

    def finish(self) -> None:
        """Call before the program ends, so that no other application is left sounding."""
        for hook in self.registry.on_quit:
            hook(self)

    def ask(self, query: Message, origin: Origin = _LOCAL) -> list[Message]:
        """Return the replies to a `get`, in place of sending them."""
        answers: list[Message] = []
        former, self._answers = self._answers, answers
        try:
            routing.route(self, query, origin)
        finally:
            self._answers = former
        return answers

    def reply(self, message: Message, origin: Origin) -> None:
        if self._answers is None:
            self.outputs.reply(self.now, message, origin)
        else:
            self._answers.append(message)

    def write_log(self, text: str) -> None:
        self.log.append(text[:_LONGEST_LOG_LINE])
        self.outputs.write_log(text)

    def report(self, problem: Problem, origin: Origin) -> None:
        self.log.append(str(problem)[:_LONGEST_LOG_LINE])
        self.outputs.report(problem, origin)
        if not (problem.is_warning or self.is_asking or self.events.is_within(self.root, "error")):
            self.events.fire(self.root, "error", (str(problem),))

    def refuse(self, refusal: Refusal, message: Message, origin: Origin) -> None:
        cause = _shortened(str(refusal), 2 * _LONGEST_QUOTATION)
        if isinstance(refusal, BadParameters):
            cause = f"incorrect parameters: {_quoted(message)} ({cause})"
        elif not (refusal.where or message.where) and message.address.count("/") > 2:
            # With no line to name, the address says where the fault is.
            cause += "" if message.address in cause else f" (for {message.address})"
        self.report(Problem(cause, refusal.where or message.where), origin)


def _quoted(message: Message) -> str:
    return _shortened(" ".join(str(message).split()), _LONGEST_QUOTATION)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}..."
