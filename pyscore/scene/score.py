"""The score: a tree of nodes on a logical clock, and the routing of messages into it."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from random import Random

from pyscore.scene import lifecycle, loading, queries, unsupported
from pyscore.scene.application import APPLICATION_METHODS, use_log
from pyscore.scene.arguments import expect
from pyscore.scene.call import Call, Method
from pyscore.scene.debugging import use_debug
from pyscore.scene.events import Events
from pyscore.scene.kinds import SCENE
from pyscore.scene.maps import MAP_METHODS
from pyscore.scene.node import Changes, Node
from pyscore.scene.page_turning import turn_by_hand
from pyscore.scene.patterns import is_pattern
from pyscore.scene.ports import LOOPBACK, BadParameters, Engraver, Files, Origin, Outputs, Problem, Refusal
from pyscore.scene.roster import Roster
from pyscore.scene.signal_messages import use_signal_node, use_signals
from pyscore.scene.sounds.commands import ProcessSpec
from pyscore.scene.sync import synchronise
from pyscore.scene.timelines.timeline import Timeline
from pyscore.scene.timelines.transport import take_control
from pyscore.scene.watching import WATCH_METHODS
from pyscore.script import Message
from pyscore.timing import Scheduler

DEFAULT_PORT = 7000
_LONGEST_QUOTATION = 200
_LOCAL = Origin()


def _renew_scene(call: Call) -> None:
    expect(call.args, 0)  # `new` on a scene that exists is no error, so that a score can be loaded twice


_NODE_METHODS: dict[str, Method] = {
    "get": queries.get,
    "del": lifecycle.delete,
    "eval": loading.evaluate,
    "load": loading.load,
    **WATCH_METHODS,
}
_OBJECT_METHODS: dict[str, Method] = {**_NODE_METHODS, **MAP_METHODS, "set": lifecycle.set_content}
_SCENE_METHODS: dict[str, Method] = {
    **_NODE_METHODS,
    "new": _renew_scene,
    "reset": lifecycle.reset_scene,
    "rootPath": loading.set_root_path,
    "turn": turn_by_hand,
}
_APPLICATION_NODES: dict[str, Method] = {"log": use_log}
_CONTAINER_NODES: dict[str, Method] = {"sync": synchronise, "debug": use_debug, "signal": use_signal_node}


class Score:
    """Messages go in through `receive`, time through `advance`, and all else comes out through `outputs`."""

    OWN_NODES = frozenset((*_CONTAINER_NODES, *unsupported.SCENE_NODES))  # no object can have these names

    def __init__(
        self, outputs: Outputs, files: Files, processes: Mapping[str, ProcessSpec], engraver: Engraver
    ) -> None:
        self.outputs = outputs
        self.files = files
        self.processes = processes
        self.engraver = engraver
        self.host: str = LOOPBACK  # what `hello` answers
        self.port: int = DEFAULT_PORT
        self.sound_load: tuple[int, int] = (0, 0)  # voices and pyo streams, as the engine last told
        self.hooks: dict[str, Callable[[Message], None]] = {}  # a host program's functions, by address
        self.timelines: dict[Node, Timeline] = {}
        self.listen_on: Callable[[set[int]], None] = lambda _: None  # is told their receiving ports
        self.seed: int = 0
        self.chance: Random = Random(0)
        self.events: Events = Events(self)
        self.scheduler = Scheduler(settle=self.events.settle)
        self.changes = Changes(self.scheduler)
        self.roster: Roster = Roster()
        self.root: Node = Node("ITL", None, SCENE, self.scheduler, self.changes, self.events.cross_running)
        self.loading: list[object] = []
        self._answers: list[Message] | None = None
        self.execute(Message("/ITL/scene", ("new",)), _LOCAL)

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
        node: Node | None = self.root
        for name in address.split("/")[2:]:
            node = node and node.children.get(name)
        return node if node and node.address == address else None

    def advance(self, until: Fraction) -> None:
        self.scheduler.advance(until)

    def receive(self, message: Message, origin: Origin = _LOCAL, at: Fraction | None = None) -> None:
        """Run a message from outside with all that it triggers: now, or when `at` is reached."""
        if at is not None and at > self.now:
            self.scheduler.at(at, lambda: self.execute(message, origin), is_input=True)
            return
        self.execute(message, origin)
        self.events.settle()
        self.advance(self.now)

    def execute(self, message: Message, origin: Origin) -> None:
        """Run one message. What it triggers is only queued, and a fault is reported, never raised."""
        try:
            if message.to:
                self.outputs.cue(self.now, message)
            elif message.address in self.hooks and not origin.confined:
                self.hooks[message.address](message)
            elif message.address.startswith("/ITL") or not take_control(self, message, origin):
                self._route(message, origin)
        except Refusal as refusal:
            self._report(refusal, message, origin)
        except Exception as fault:  # a fault of ours must not end a performance
            self._report(Refusal(f"internal error {fault!r} in: {_quoted(message)}"), message, origin)

    def stop_timelines(self) -> None:
        """Before the end, so that no other application is left sounding."""
        for node in list(self.timelines):
            self.execute(Message(node.address, ("stop",)), _LOCAL)

    def ask(self, query: Message) -> list[Message]:
        """The replies to a `get`, which are not sent."""
        answers: list[Message] = []
        self._answers = answers
        try:
            self._route(query, _LOCAL)
        finally:
            self._answers = None
        return answers

    def reply(self, message: Message, origin: Origin) -> None:
        if self._answers is None:
            self.outputs.reply(self.now, message, origin)
        else:
            self._answers.append(message)

    def method(self, node: Node, name: str) -> Method | None:
        if node is self.root:
            return APPLICATION_METHODS.get(name)
        general = _SCENE_METHODS if node.kind is SCENE else _OBJECT_METHODS
        return node.kind.methods.get(name) or general.get(name)

    def _route(self, message: Message, origin: Origin) -> None:
        if message.address == self.root.address:
            self._invoke(self.root, message, origin)
            return
        top, *names = message.address.split("/")[1:] or [""]
        if top != self.root.name or not message.address.startswith("/"):
            raise Refusal(f"incorrect OSC address: {message.address}")
        is_for_signal = len(names) > 2 and names[-2] == "signal"
        deliver = self._deliver_to_signals if is_for_signal else self._deliver
        parents = [self.root]
        for name in names[: -2 if is_for_signal else -1]:
            if parents:
                self._refuse_unsupported(parents[0], name)
            parents = [child for parent in parents for child in parent.matching(name)]
        reached = False
        for parent in parents:
            try:
                reached |= deliver(parent, names[-1], message, origin)
            except Refusal as refusal:
                reached = True
                self._report(refusal, message, origin)
        if not reached and not is_pattern(message.address):
            raise Refusal(f"incorrect OSC address: {message.address}")

    def _deliver_to_signals(self, parent: Node, name: str, message: Message, origin: Origin) -> bool:
        return use_signals(Call(self, parent, message.args, origin, message.where), name)

    def _deliver(self, parent: Node, name: str, message: Message, origin: Origin) -> bool:
        """False if `parent` has nothing of that name."""
        if parent.deleted:
            return True
        if targets := parent.matching(name):
            for node in targets:
                try:
                    self._invoke(node, message, origin)
                except Refusal as refusal:  # the other matches still get the message
                    self._report(refusal, message, origin)
            return True
        at_top = parent is self.root
        if use := (_APPLICATION_NODES if at_top else _CONTAINER_NODES).get(name):
            use(Call(self, parent, message.args, origin, message.where))
            return True
        self._refuse_unsupported(parent, name)
        if is_pattern(name) or message.args[:1] != ("new" if at_top else "set",):
            return False
        create = lifecycle.create_scene if at_top else lifecycle.create_object
        create(Call(self, parent, message.args[1:], origin, message.where), name)
        return True

    def _invoke(self, node: Node, message: Message, origin: Origin) -> None:
        if node.deleted:
            return
        name = message.args[0] if message.args else None
        if not isinstance(name, str):
            raise BadParameters("the first argument must be a method, such as set or x")
        method = self.method(node, name)
        if not method:
            if name in unsupported.METHODS:
                raise BadParameters(f"{name} is not supported")
            raise BadParameters(f"{'/ITL' if node is self.root else node.kind.name} has no method {name}")
        method(Call(self, node, message.args[1:], origin, message.where))
        if node.watches.reactions and not self.is_asking:
            self.events.fire(node, name, message.args[1:])

    def _refuse_unsupported(self, parent: Node, name: str) -> None:
        if name in (unsupported.APPLICATION_NODES if parent is self.root else unsupported.SCENE_NODES):
            raise Refusal(
                f"incorrect OSC address: {parent.address}/{name} (the {name} node is not supported)"
            )

    def _report(self, refusal: Refusal, message: Message, origin: Origin) -> None:
        cause = _shortened(str(refusal), 2 * _LONGEST_QUOTATION)
        if isinstance(refusal, BadParameters):
            cause = f"incorrect parameters: {_quoted(message)} ({cause})"
        self.outputs.report(Problem(cause, refusal.where or message.where), origin)


def _quoted(message: Message) -> str:
    return _shortened(" ".join(str(message).split()), _LONGEST_QUOTATION)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}..."
