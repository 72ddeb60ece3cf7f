"""`forward` and the `filter` nodes: other machines are sent the messages that this score gets.

A receiver keeps its own time, and fires the watches that it was sent. So neither a running date nor such a
watch sends the receiver anything.
"""

import re
from dataclasses import dataclass, field, replace

from pyscore.scene.arguments import Values, first_choice, to_name
from pyscore.scene.call import Call
from pyscore.scene.errors import BadParameters
from pyscore.scene.node import Node
from pyscore.scene.patterns import matches_address
from pyscore.scene.ports import DEFAULT_PORT, Origin
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.scene.score import Score
from pyscore.scene.state import State
from pyscore.scene.watch_table import KEY_EVENTS, Event
from pyscore.script import HOST, Destination, Message

MOST_DESTINATIONS = 256
_DESTINATION = re.compile(rf"(?:(\w+)://)?({HOST.pattern})(?::(\d{{1,5}}))?", re.ASCII)
# These methods concern this machine, or expand to other messages that are forwarded in their place.
_OWN_METHODS = frozenset(
    """forward get hello quit load eval read preprocess require rootPath save export exportAll browse
    alias edit port outport errport errorAddress display heard""".split()  # noqa: SIM905
)
_OWN_NODES = ("/filter", "/javascript", "/fileWatcher", "/ITL/stats", "/ITL/debug")


@dataclass
class _Route:
    destinations: dict[Destination, None] = field(default_factory=dict)
    items: dict[str, tuple[str, ...]] = field(default_factory=lambda: {"accept": (), "reject": ()})

    def passes(self, message: Message) -> bool:
        def is_listed(name: str) -> bool:
            return any(
                matches_address(item, message.address)
                if item.startswith("/")
                else (item,) == message.args[:1]
                for item in self.items[name]
            )

        return not is_listed("reject") or is_listed("accept")


class _Forwarding:
    def __init__(self, score: Score) -> None:
        self.routes: dict[Node, _Route] = {}
        self._score = score
        score.relays.append(self._relay)

    def _relay(self, message: Message, origin: Origin) -> Origin:
        """Returns the origin that the message has from here on."""
        if (
            not self.routes
            or message.address.endswith(_OWN_NODES)
            or (message.args and message.args[0] in _OWN_METHODS)
        ):
            return origin
        scene = "/".join(message.address.split("/")[:3])
        destinations = dict.fromkeys(
            destination
            for node, route in self.routes.items()
            if (node is self._score.root or matches_address(scene, node.address)) and route.passes(message)
            for destination in route.destinations
            if destination not in origin.forwarded_to and self._can_work_out(destination, message)
        )
        for destination in destinations:
            self._score.outputs.forward(self._score.now, replace(message, to=destination), origin)
        return (
            replace(origin, forwarded_to=origin.forwarded_to.union(destinations)) if destinations else origin
        )

    def _can_work_out(self, destination: Destination, message: Message) -> bool:
        """A receiver that was not sent an event's watch gets the watch's messages in place of the event."""
        match message.args:
            case ["event", str(name), *_] if name not in KEY_EVENTS and (
                node := self._score.find(message.address)
            ):
                reactions = node.watches.reactions.get(Event(name), ())
            case ["event", str(name), *_] | [str(name), *_] if name in KEY_EVENTS:
                tables = (node.watches for node in self._score.events.key_watchers)
                reactions = tuple(
                    each for table in tables for key in table.keys for each in table.reactions[key]
                )
            case _:
                return True
        return not reactions or any(destination in reaction.origin.forwarded_to for reaction in reactions)


_forwarding_of: State[Score, _Forwarding] = State(_Forwarding)


def _forward(call: Call) -> None:
    route = _forwarding_of(call.score).routes.setdefault(call.node, _Route())
    destinations = dict.fromkeys(_read_destination(to_name(argument)) for argument in call.args)
    if len(route.destinations | destinations) > MOST_DESTINATIONS:
        raise BadParameters(f"messages are forwarded to at most {MOST_DESTINATIONS} destinations")
    route.destinations = route.destinations | destinations if destinations else {}


def _use_filter(call: Call) -> None:
    route = _forwarding_of(call.score).routes.setdefault(call.node, _Route())
    method = first_choice(call.args, [*route.items, "get"])
    items = tuple(map(to_name, call.args[1:]))
    if method != "get":
        for item in items:  # A pattern that is too large is refused now, and not at every message.
            matches_address(item, item)
        route.items[method] = items
        return
    for name in route.items:
        if name in items or not items:
            call.reply(name, *route.items[name], address=f"{call.node.address}/filter")


def _read_destination(text: str) -> Destination:
    found = _DESTINATION.fullmatch(text)
    if not found or not 0 < int(found[3] or DEFAULT_PORT) < 65536:
        raise BadParameters(f"'{text}' is neither host nor host:port")
    if found[1] not in (None, "osc"):
        raise BadParameters(f"forwarding by {found[1]} is not supported")
    if found[2].endswith(".255"):
        raise BadParameters("messages cannot be forwarded to a broadcast address")
    return Destination(found[2], int(found[3] or DEFAULT_PORT))


def _routes(call: Call) -> dict[Node, _Route]:
    """A score that has never forwarded gets no relay, which would slow every message."""
    forwarding = _forwarding_of.find(call.score)
    return forwarding.routes if forwarding else {}


def _destinations(call: Call) -> list[Values]:
    return [tuple(map(str, _routes(call).get(call.node, _Route()).destinations))]


REGISTRATION = Registration(
    messages=(
        Messages(
            Level.APPLICATION | Level.SCENE,
            {"forward": _forward},
            {"forward": _destinations},
            {"filter": _use_filter},
        ),
    ),
    on_removal=lambda call: _routes(call).pop(call.node, None),
    on_reset=lambda call: _routes(call).clear(),
)
