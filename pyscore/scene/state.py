"""State that a feature keeps on a node or on a score."""

from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

Holder = TypeVar("Holder", bound="HasStates")
Value = TypeVar("Value")


class HasStates(Protocol):
    states: dict[object, Any]


class State(Generic[Holder, Value]):
    """A typed place on every node or every score, so that the core needs no field for a feature.

    With `maps_of: State[Node, dict[str, Map]] = State(lambda _: {})`, `maps_of(node)` is that node's maps.
    `make` makes the value at its first use. With no `make`, the value must be `put` first.
    """

    def __init__(self, make: Callable[[Holder], Value] | None = None) -> None:
        self._make = make

    def __call__(self, holder: Holder) -> Value:
        value: Value | None = holder.states.get(self)
        if value is None:
            assert self._make
            value = holder.states[self] = self._make(holder)
        return value

    def find(self, holder: Holder) -> Value | None:
        """The value, if it has been made."""
        return holder.states.get(self)

    def put(self, holder: Holder, value: Value) -> None:
        holder.states[self] = value

    def drop(self, holder: Holder) -> Value | None:
        value: Value | None = holder.states.pop(self, None)
        return value
