"""The immutable parts of a piece. Dates and constraints are kept elsewhere."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, Self, get_args

from pyscore.notation.notes import HIGHEST_PITCH, LOUDEST, MEZZO_FORTE
from pyscore.script import Destination, Message

START, END = 0, 1  # as in the files
EDGES = ("start", "end")
TOP = ""  # the structure that holds all the others
ANY_POINT_KEY = "space"  # fires the points that have no key of their own
Strategy = Literal["fermata", "tempo", "rubato"]
STRATEGIES: tuple[Strategy, ...] = get_args(Strategy)


class PieceError(Exception):
    """A request is refused, and the piece is unchanged."""


class Point(NamedTuple):
    """A control point: the start or the end of a box."""

    box: str
    edge: int

    def __str__(self) -> str:
        return f"{self.box}.{EDGES[self.edge]}" if self.box else EDGES[self.edge]

    @classmethod
    def named(cls, text: str) -> Self:
        box, _, edge = text.rpartition(".")
        if edge not in EDGES or not (box or text == EDGES[START]):
            raise PieceError(
                f"'{text}' is no point; write BOX.start, BOX.end, or start for that of the piece"
            )
        return cls(box, EDGES.index(edge))


ORIGIN = Point(TOP, START)


class Extras(NamedTuple):
    """The parts of an XML element that our format does not know. They are written back unchanged."""

    attributes: tuple[tuple[str, str], ...] = ()
    markup: tuple[str, ...] = ()  # unknown child elements
    comments: tuple[str, ...] = ()  # before the element, or among its plain children


@dataclass(frozen=True, slots=True)
class Application:
    id: str
    name: str
    address: Destination
    extras: Extras = field(default=Extras(), compare=False)


class Cue(NamedTuple):
    """With `application` None the message goes to the box's application, and with "" to the score."""

    message: Message
    application: str | None = None


@dataclass(frozen=True, slots=True)
class Interaction:
    """The point waits at most `maximum` past its date. With `hurry`, an early trigger brings it forward."""

    control: Message | None = None
    key: str = ""
    strategy: Strategy = "fermata"
    until: Point | None = None  # the point by which a rubato has caught up
    maximum: int | None = None
    hurry: bool = False
    extras: Extras = field(default=Extras(), compare=False)

    def answers(self, message: Message) -> bool:
        """Whether the message triggers this point. Further arguments at its end are ignored."""
        control = self.control
        return bool(
            control
            and control.address == message.address
            and control.args == message.args[: len(control.args)]
        )


class Tone(NamedTuple):
    """The sound that a box plays. With a pitch, the box plays one note of that sound."""

    sound: str
    pitch: float | None = None
    velocity: float = MEZZO_FORTE

    def checked(self) -> Self:
        if not (0 <= (self.pitch or 0) <= HIGHEST_PITCH and 0 <= self.velocity <= LOUDEST):
            raise PieceError(f"a pitch runs from 0 to {HIGHEST_PITCH}, and a velocity from 0 to {LOUDEST}")
        return self


class Lead(NamedTuple):
    """While the box runs, the object named `cursor` moves from `first` to `last`, in whole notes."""

    cursor: str
    first: Fraction
    last: Fraction


@dataclass(frozen=True, slots=True)
class Box:
    """`posy` is the top of the box, counted upwards. `posy` and `height` are percentages of its structure."""

    id: str
    parent: str = TOP
    name: str = ""
    application: str = ""
    cues: tuple[tuple[Cue, ...], tuple[Cue, ...]] = ((), ())  # by edge
    interactions: tuple[Interaction | None, Interaction | None] = (None, None)
    tone: Tone | None = None
    lead: Lead | None = None
    posy: float | None = None
    height: float | None = None
    color: str = ""
    image: str = ""
    extras: Extras = field(default=Extras(), compare=False)

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def points(self) -> tuple[Point, Point]:
        return Point(self.id, START), Point(self.id, END)


@dataclass(frozen=True, slots=True)
class Heading:
    """The settings of the whole piece. `sounds` holds the arguments of `set sound` for each sound."""

    title: str = ""
    composer: str = ""
    date: str = ""
    port: int | None = None
    applications: dict[str, Application] = field(default_factory=dict)
    sounds: dict[str, Message] = field(default_factory=dict)
    extras: Extras = field(default=Extras(), compare=False)
