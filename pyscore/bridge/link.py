"""The link that all objects which want the same service share. It finds, joins and rejoins that service."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from pyscore.bridge.launcher import Launcher
from pyscore.bridge.session import Session
from pyscore.bridge.settings import Target
from pyscore.net.access import is_loopback
from pyscore.net.finder import Finder, Found
from pyscore.net.stream import Refused
from pyscore.script import flatten

if TYPE_CHECKING:
    from pyscore.bridge.objects import PatchObject

_RETRY_SECONDS = 0.2
_REFUSED_SECONDS = 3.0


class Link:
    def __init__(self, target: Target, finder: Finder) -> None:
        self.session: Session | None = None
        self.members: dict[int, PatchObject] = {}
        self._target, self._finder = target, finder
        self._launcher = Launcher(self._post, self._complain)
        self._joined, self._has_searched = asyncio.Event(), asyncio.Event()
        self._former = ""
        self._other_pieces: set[str] = set()
        self._last_report = ""
        self._joining = asyncio.create_task(self._keep_joined())

    def add(self, member: PatchObject) -> None:
        self.members[member.serial] = member
        if self.session:
            member.join(self.session)

    def remove(self, member: PatchObject) -> None:
        del self.members[member.serial]
        member.leave()

    def start(self, arguments: Sequence[str], folder: str) -> None:
        address = self._target.address
        if address and address.host != "localhost" and not is_loopback(address.host):
            raise ValueError(f"start is for this machine, and the object is to connect to {address}")
        if not self._launcher.begin("serve", lambda: self._serve(arguments, folder)):
            self._post("a service was started already; stop ends it")

    def display(self, arguments: Sequence[str], folder: str) -> None:
        """Open a display. Repeating a request opens no second window."""
        self._launcher.begin(f"display {arguments}", lambda: self._display(arguments, folder))

    def stop(self) -> None:
        """End the programs that `start` and `display` have launched."""
        self._launcher.stop()

    async def close(self) -> None:
        self._joining.cancel()
        await self._launcher.close()

    async def _serve(self, arguments: Sequence[str], folder: str) -> None:
        await self._has_searched.wait()
        if self.session:
            self._post(f"{self.session.name} is running already")
            return
        name, address = self._target
        naming = [f"--name={name}"] if name else []
        await self._launcher.serve(address and address.port, [*naming, *arguments], folder)

    async def _display(self, arguments: Sequence[str], folder: str) -> None:
        while not self.session:
            await self._joined.wait()
        is_advertised = not (self._target.address or self._launcher.address)
        service = f"--service={self.session.name}" if is_advertised else f"--connect={self.session.address}"
        await self._launcher.display([service, *arguments], folder)

    async def _keep_joined(self) -> None:
        await asyncio.sleep(0.05)  # a loadbang may be about to name another service
        while True:
            pause = _RETRY_SECONDS
            if found := await self._locate():
                try:
                    await self._stay_joined(found)
                except Refused as reason:
                    self._report(f"{found.address} refuses this patch: {reason}")
                    pause = _REFUSED_SECONDS
                except (OSError, UnicodeError):
                    self._report(f"waiting for a service at {found.address}", is_fault=False)
                except Exception as fault:  # a bug in pyscore must not end the search
                    self._report(f"internal error {fault!r}")
            self._has_searched.set()
            await asyncio.sleep(pause)

    async def _locate(self) -> Found | None:
        name, address = self._target
        if address := self._launcher.address or address:
            return Found("", address)
        try:
            found = await self._finder.look(name)
        except OSError as error:
            self._report(f"zeroconf does not start ({error}); send connect HOST PORT")
            return None
        candidates = candidates_among(found, self._former, self._other_pieces)
        if len(candidates) > 1:
            names = ", ".join(each.name for each in candidates)
            self._report(f"several services are in sight ({names}); choose one, as in [pyscore NAME]")
        elif not candidates:
            self._report(f"looking for {name or 'a service'}; start launches one", is_fault=False)
        return candidates[0] if len(candidates) == 1 else None

    async def _stay_joined(self, found: Found) -> None:
        async with Session.opened(found.address) as session:
            if found.may_be(session.name):
                session.name = found.name
            elif self._target.name and found.name:
                return  # the advertised service is dead, and another service has its port
            self.session, self._former, self._last_report = session, session.name, ""
            self._joined.set()
            self._has_searched.set()
            self._post(f"joined {session.name} at {session.address}")
            try:
                for member in self.members.values():
                    member.join(session)
                await self._listen(session)
            finally:
                self.session = None
                self._joined.clear()
                self._has_searched.clear()
                for member in self.members.values():
                    member.leave()
        self._post(f"lost {session.name}")
        if found.name:
            with contextlib.suppress(OSError):
                others = await self._finder.look()
                self._other_pieces = {each.name for each in others if each.address != found.address} - {
                    session.name
                }

    async def _listen(self, session: Session) -> None:
        with contextlib.suppress(OSError):
            while message := await session.receive():
                serial, *atoms = flatten(message.args) or [0]
                if isinstance(serial, int) and serial in self.members:
                    self.members[serial].answer(message.address, atoms)

    def _report(self, trouble: str, *, is_fault: bool = True) -> None:
        """Print the trouble, unless it is the same as the last."""
        if trouble != self._last_report:
            self._last_report = trouble
            (self._complain if is_fault else self._post)(trouble)

    def _post(self, text: str) -> None:
        for speaker in self._speakers():
            speaker.post(text)

    def _complain(self, text: str) -> None:
        for speaker in self._speakers():
            speaker.complain(text)

    def _speakers(self) -> list[PatchObject]:
        """The one object that prints for the link. An object that chose this service itself is preferred."""
        return sorted(self.members.values(), key=lambda member: not member.chooses_service)[:1]


def candidates_among(found: list[Found], former: str, other_pieces: set[str]) -> list[Found]:
    """The services that an object with no name could mean. The object joins only if there is just one.

    `other_pieces` names the services that were playing when the `former` service was lost.
    """
    # The advertisement of a dead service lingers, and may point to the port of a live one.
    avoided = {each.address for each in found if each.name in other_pieces}
    free = [each for each in found if each.address not in avoided]
    best = (
        [each for each in free if each.name == former]
        or [each for each in free if is_loopback(each.address.host)]
        or free
    )
    return list({each.address: each for each in best}.values())
