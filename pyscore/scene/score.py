"""The score: a tree of nodes on a logical clock."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from random import Random

from pyscore.scene import routing
from pyscore.scene.aliases import Aliases
from pyscore.scene.call import Method
from pyscore.scene.effort import Effort
from pyscore.scene.events import Events
from pyscore.scene.file_watching import FileWatch
from pyscore.scene.forwarding import Forwarding
from pyscore.scene.javascript import JavaScript
from pyscore.scene.kinds import SCENE
from pyscore.scene.log_node import Log
from pyscore.scene.node import Changes, Node
from pyscore.scene.pauses import Pauses
from pyscore.scene.ports import BadParameters, Files, Origin, Outputs, Problem, Refusal, Workers
from pyscore.scene.roster import Roster
from pyscore.scene.settings import ApplicationSettings
from pyscore.scene.sounds.commands import ProcessSpec
from pyscore.scene.timelines.timeline import Timeline
from pyscore.scene.timelines.transport import take_control
from pyscore.script import Message
from pyscore.timing import Scheduler

_LONGEST_QUOTATION = 200
_LOCAL = Origin()


class Score:
    """Messages go in through `receive`, time through `advance`, and all else comes out through `outputs`."""

    OWN_NODES = frozenset(routing.SCENE_NODES)  # no object in a scene can have these names

    def __init__(
        self,
        outputs: Outputs,
        files: Files,
        processes: Mapping[str, ProcessSpec],
        workers: Workers,
        settings: ApplicationSettings | None = None,
    ) -> None:
        self.outputs, self.files, self.processes, self.workers = outputs, files, processes, workers
        self.settings: ApplicationSettings = settings or ApplicationSettings()
        self.sound_load: tuple[int, int] = (0, 0)  # voices and pyo streams, as the engine last told
        self.hooks: dict[str, Callable[[Message], None]] = {}  # a host program's functions, by address
        self.timelines: dict[Node, Timeline] = {}
        self.listen_on: Callable[[set[int]], None] = lambda _: None  # is told of other ports to receive on
        self.listening = {self.settings.port}  # the ports that the service has had from its start
        self.seed: int = 0
        self.chance: Random = Random(0)
        self.events: Events = Events(self)
        self.scheduler = Scheduler(settle=self.events.settle)
        self.effort = Effort(self.scheduler)
        self.changes = Changes(self.scheduler)
        self.roster: Roster = Roster()
        self.aliases: Aliases = Aliases()
        self.forwarding: Forwarding = Forwarding(self)
        self.javascript: JavaScript = JavaScript(workers.interpreter)
        self.log: Log = Log()
        self.key_watchers: dict[Node, None] = {}
        self.file_watches: dict[Node, dict[str, FileWatch]] = {}  # by scene and by the name as written
        self.root: Node = Node("ITL", None, SCENE, self.scheduler, self.changes, self.events.cross_running)
        self.nodes: dict[str, Node] = {self.root.address: self.root}  # by address
        self.pauses: Pauses = Pauses(self)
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
        """The node with just that address, which is no pattern."""
        return self.nodes.get(address)

    def forget(self, node: Node) -> None:
        """Call when it is removed."""
        del self.nodes[node.address]
        self.aliases.remove(node.address)
        self.forwarding.routes.pop(node, None)

    def tell_ports(self) -> None:
        ports = {port for each in self.timelines.values() if (port := each.piece.heading.port)}
        self.listen_on(ports | {self.settings.port})

    def advance(self, until: Fraction) -> None:
        self.scheduler.advance(until)

    def receive(self, message: Message, origin: Origin = _LOCAL, at: Fraction | None = None) -> None:
        """Run a message from outside with all that it triggers: now, or when `at` is reached."""
        if at is not None and at > self.now:
            self.scheduler.at(at, lambda: self.take(message, origin), is_input=True)
            return
        self.take(message, origin)
        self.events.settle()
        self.scheduler.finish_instant()

    def take(self, message: Message, origin: Origin) -> None:
        """As `execute`, for a message from outside."""
        self.effort.renew()
        pauses = self.pauses
        former, pauses.is_in_input = pauses.is_in_input, True
        try:
            self.execute(message, origin)
        finally:
            pauses.is_in_input = former

    def execute(self, message: Message, origin: Origin) -> None:
        """Run one message. What it triggers is only queued, and a fault is reported, never raised."""
        self.settings.handled += 1
        try:
            if self.pauses.is_free:
                self.pauses.look_at(message)
            if message.to:
                self.outputs.cue(self.now, message)
            elif message.address in self.hooks and not origin.confined:
                with self.pauses.barred():
                    self.hooks[message.address](message)
            elif message.address in self.aliases:
                take_control(self, message, origin)
                for meant in self.aliases.expand(message):
                    self._run(meant, origin)
            else:
                self._run(message, origin)
        except Refusal as refusal:
            self.refuse(refusal, message, origin)
        except Exception as fault:  # a fault of ours must not end a performance
            self.refuse(Refusal(f"internal error {fault!r} in: {_quoted(message)}"), message, origin)

    def stop_timelines(self) -> None:
        """Before the end, so that no other application is left sounding."""
        for node in list(self.timelines):
            self.execute(Message(node.address, ("stop",)), _LOCAL)

    def ask(self, query: Message, origin: Origin = _LOCAL) -> list[Message]:
        """The replies to a `get`, which are not sent."""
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

    def method(self, node: Node, name: str) -> Method | None:
        return routing.method_of(node, name)

    def write_log(self, text: str) -> None:
        self.log.keep(text)
        self.outputs.write_log(text)

    def report(self, problem: Problem, origin: Origin) -> None:
        self.log.keep(str(problem))
        self.outputs.report(problem, origin)
        if not (problem.is_warning or self.is_asking or self.events.is_within(self.root, "error")):
            self.events.fire(self.root, "error", (str(problem),))

    def refuse(self, refusal: Refusal, message: Message, origin: Origin) -> None:
        cause = _shortened(str(refusal), 2 * _LONGEST_QUOTATION)
        if isinstance(refusal, BadParameters):
            cause = f"incorrect parameters: {_quoted(message)} ({cause})"
        elif not (refusal.where or message.where) and message.address.count("/") > 2:
            cause += (
                "" if message.address in cause else f" (for {message.address})"
            )  # there is no line to name
        self.report(Problem(cause, refusal.where or message.where), origin)

    def _run(self, message: Message, origin: Origin) -> None:
        if self.forwarding.routes:
            origin = self.forwarding.relay(message, origin)
        if message.address.startswith("/ITL") or not take_control(self, message, origin):
            routing.route(self, message, origin)


def _quoted(message: Message) -> str:
    return _shortened(" ".join(str(message).split()), _LONGEST_QUOTATION)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}..."
