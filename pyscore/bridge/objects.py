"""[pyscore] and [pyscore.signal~]: how each object handles its messages, and the service's answers."""

import itertools
import math
from collections.abc import Sequence

from pyscore.bridge import lines
from pyscore.bridge.host import Host
from pyscore.bridge.lines import Line
from pyscore.bridge.link import Link
from pyscore.bridge.session import Session
from pyscore.bridge.settings import SETTERS, Settings, split_options, text_of
from pyscore.net import patch_protocol as protocol
from pyscore.script import Atom, Message, as_typed, flatten, looks_like_address, read_words

MOST_HELD = 10_000
_LONGEST_MESSAGE = protocol.LARGEST_FROM_BRIDGE // 8  # characters, each of which may take several bytes
_COMMANDS = ("start", "display", "stop")
_SERIALS = itertools.count(1)


class PatchObject:
    """The host knows the object by `number`, and the service knows it by `serial`."""

    def __init__(self, host: Host, number: int, patch: str, folder: str, arguments: Sequence[Atom]) -> None:
        self.host, self.patch, self.serial = host, patch, next(_SERIALS)
        self.link: Link | None = None
        # Links on which the object has launched programs, kept after it leaves.
        self.launched: set[Link] = set()
        self.settings = Settings()
        self._number, self._folder = number, folder
        self._session: Session | None = None
        self._plain, options = split_options(arguments)
        self.chooses_service = any(option in ("find", "connect") for option, _ in options)
        for option, values in [*self._implied_options(self._plain), *options]:
            try:
                self.settings = self.settings.changed(option, values)
            except ValueError as error:
                self.complain(str(error))

    def take(self, seconds: float, atoms: Sequence[Atom]) -> None:
        """Handle a message at the object's inlet. Raises ValueError with the cause."""
        raise NotImplementedError

    def move_to(self, folder: str) -> None:
        self._folder = folder
        self._announce()

    def join(self, session: Session) -> None:
        self._session = session
        self._announce()
        former_run, self.settings = self.settings.met, self.settings._replace(met=session.run)
        self._save_settings()
        self._joined(session, former_run)

    def leave(self) -> None:
        if self._session:
            self._session.send(protocol.LEAVE, self.serial)
            self._session = None
            self._say(lines.STATUS, "connected", 0)

    def answer(self, kind: str, atoms: Sequence[Atom]) -> None:
        match kind, atoms:
            case protocol.CUE, [float(instant), *message] if self._session:
                due = self._session.timebase(self.host.clock).to_host(instant) - self.settings.lead / 1000
                self.host.say(Line(lines.OUT, self._number, due, message))
            case protocol.REPLY, _:
                self._say(lines.OUT, *atoms)
            case protocol.ERROR, [str(text)]:
                self.complain(text)

    def post(self, text: str) -> None:
        self._say(lines.POST, text)

    def complain(self, text: str) -> None:
        self._say(lines.ERROR, text)

    @property
    def _name_for_cues(self) -> str:
        return ""

    def _implied_options(self, plain: Sequence[Atom]) -> list[tuple[str, list[Atom]]]:
        return []

    def _joined(self, session: Session, former_run: str) -> None:
        raise NotImplementedError

    def _say(self, kind: str, *atoms: Atom) -> None:
        self.host.say(Line(kind, self._number, 0, atoms))

    def _announce(self) -> None:
        if self._session:
            self._session.send(protocol.OBJECT, self.serial, self._name_for_cues, self._folder)

    def _save_settings(self) -> None:
        self._say(lines.KEEP, *self._plain, *self.settings.as_options(with_target=self.chooses_service))

    def _send(self, session: Session, seconds: float, message: Message) -> None:
        instant = session.timebase(self.host.clock).to_score(seconds)
        session.send(protocol.SEND, self.serial, instant, message.full_address, *flatten(message.args))


class ScoreObject(PatchObject):
    """[pyscore]. While the object has no service, it holds its messages."""

    def __init__(self, host: Host, number: int, patch: str, folder: str, arguments: Sequence[Atom]) -> None:
        super().__init__(host, number, patch, folder, arguments)
        self.chooses_service = True
        self._held: list[Message] = []
        self._is_dropping = False

    def take(self, seconds: float, atoms: Sequence[Atom]) -> None:
        match atoms:
            case ["list" | "symbol", *rest]:
                self.take(seconds, rest)
            case [str(address), *_] if looks_like_address(address):
                self._pass_on(seconds, read_words(atoms))
            case ["load", *path] if path:
                self._pass_on(seconds, Message("/ITL", ("load", _unquoted(text_of(path)))))
            case [str(setter), *values] if setter in SETTERS:
                self.settings = self.settings.changed(setter, values)
                self._announce()
                self._save_settings()
            case ["start" | "display" as command, *arguments]:
                if not self.link:
                    raise ValueError(f"{command} needs find or connect first, after a disconnect")
                launch = self.link.start if command == "start" else self.link.display
                launch([text_of([each]) for each in arguments], self._folder)
                self.launched.add(self.link)
            case ["stop"]:
                for link in filter(None, {*self.launched, self.link}):
                    link.stop()
            case [] | ["bang"]:
                self._tell_status()
            case _:
                starts = ", ".join(("an address such as /ITL/scene/a", "load FILE", *SETTERS, *_COMMANDS))
                raise ValueError(f"'{text_of(atoms)[:60]}' is no message; the object takes {starts}")

    @property
    def _name_for_cues(self) -> str:
        return self.settings.name

    def _implied_options(self, plain: Sequence[Atom]) -> list[tuple[str, list[Atom]]]:
        return [("find", list(plain))]

    def _joined(self, session: Session, former_run: str) -> None:
        held, self._held = self._held, []
        if former_run in ("", session.run):
            for message in held:
                self._send(session, 0, message)
        elif held:
            self.post(f"this is another run of the service, so {len(held)} waiting messages are dropped")
        if former_run != session.run:
            self._say(lines.STATUS, "fresh")
        self._tell_status()

    def _tell_status(self) -> None:
        if self._session:
            self._say(lines.STATUS, "service", self._session.name, *self._session.address)
        self._say(lines.STATUS, "connected", int(bool(self._session)))

    def _pass_on(self, seconds: float, message: Message) -> None:
        if sum(len(each) if isinstance(each, str) else 3 for each in message.args) > _LONGEST_MESSAGE:
            raise ValueError(f"the message to {message.address} is too long; put it in a file")
        has_room = not self._session.is_congested if self._session else len(self._held) < MOST_HELD
        if not has_room and not self._is_dropping:
            self.complain("too many messages are waiting for the service; the next ones are dropped")
        self._is_dropping = not has_room
        if has_room and self._session:
            self._send(self._session, seconds, message)
        elif has_room:
            self._held.append(message)


class SignalObject(PatchObject):
    """[pyscore.signal~]. Its arguments are a signal's name, a rate that the host applies, and a size."""

    def __init__(self, host: Host, number: int, patch: str, folder: str, arguments: Sequence[Atom]) -> None:
        self._printed: set[str] = set()
        super().__init__(host, number, patch, folder, arguments)
        self._address = ""
        match self._plain:
            case [str(name), *numbers] if len(numbers) <= 2 and all(
                isinstance(each, float) for each in numbers
            ):
                self._address = name if name.startswith("/") else f"/ITL/scene/signal/{name}"
            case _:
                self.complain(
                    "pyscore.signal~ takes the name of a signal, and then perhaps a rate and a size"
                )

    def take(self, seconds: float, atoms: Sequence[Atom]) -> None:
        if self._session and self._address and not self._session.is_congested:
            numbers = (each for each in atoms if isinstance(each, float))
            if values := tuple(as_typed(each) if math.isfinite(each) else 0.0 for each in numbers):
                self._send(self._session, seconds, Message(self._address, values))

    def complain(self, text: str) -> None:
        """Print each error once, since every batch of values would repeat it."""
        if text not in self._printed and len(self._printed) < 10:
            self._printed.add(text)
            super().complain(text)

    def _joined(self, session: Session, former_run: str) -> None:
        self._printed.clear()
        if self._address and self._plain[2:] and former_run != session.run:
            self._send(session, 0, Message(self._address, ("size", self._plain[2])))
        self._say(lines.STATUS, "connected", 1)


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] and text[0] in "\"'" else text
