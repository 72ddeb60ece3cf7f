"""Gives each object of each host the link to the service that it wants."""

import asyncio
import time

from pyscore.bridge import lines
from pyscore.bridge.host import Host
from pyscore.bridge.lines import Line
from pyscore.bridge.link import Link
from pyscore.bridge.objects import PatchObject, ScoreObject, SignalObject
from pyscore.bridge.settings import Target, text_of
from pyscore.net.finder import Finder

_CLASSES = {"pyscore": ScoreObject, "pyscore.signal~": SignalObject}
_LINGER_SECONDS = 0.3  # retyping an object deletes it and makes it again


class Switchboard:
    def __init__(self) -> None:
        self.has_no_hosts = asyncio.Event()
        self._hosts: dict[Host, dict[int, PatchObject]] = {}
        self._links: dict[Target, Link] = {}
        self._closing: set[asyncio.Task[None]] = set()
        self._finder = Finder()

    def hear(self, host: Host, line: Line) -> None:
        objects = self._hosts.setdefault(host, {})
        self.has_no_hosts.clear()
        known = objects.get(line.number)
        try:
            match line.kind, line.atoms:
                case lines.TICK, _:
                    self._adjust_clocks(host)
                case lines.IN, atoms if known:
                    target = known.settings.target
                    known.take(line.seconds, atoms)
                    if known.settings.target != target:
                        self._rewire()
                case lines.NEW, [str(kind), patch, str(folder), *arguments] if kind in _CLASSES and not known:
                    objects[line.number] = _CLASSES[kind](
                        host, line.number, text_of([patch]), folder, arguments
                    )
                    self._rewire()
                case lines.FOLDER, [str(folder)] if known:
                    known.move_to(folder)
                case lines.FREE, _ if known:
                    self._plug(objects.pop(line.number), None)
                    self._rewire()
        except Exception as fault:  # one bad line must not cost the other lines
            cause = str(fault) if isinstance(fault, ValueError) else f"internal error {fault!r}"
            host.say(Line(lines.ERROR, line.number, 0, [cause]))

    def lose(self, host: Host) -> None:
        for member in self._hosts.pop(host, {}).values():
            self._plug(member, None)
        for link in self._links.values():
            if link.session:
                link.session.forget(host.clock)
        self._rewire()
        if not self._hosts:
            self.has_no_hosts.set()

    async def close(self) -> None:
        await asyncio.gather(*self._closing, *(link.close() for link in self._links.values()))

    def _adjust_clocks(self, host: Host) -> None:
        now = time.perf_counter()
        for link in self._links.values():
            if link.session:
                link.session.timebase(host.clock).adjust(now)

    def _all_objects(self) -> list[PatchObject]:
        return [member for objects in self._hosts.values() for member in objects.values()]

    def _rewire(self) -> None:
        objects = self._all_objects()
        score_objects = [member for member in objects if isinstance(member, ScoreObject)]
        nearest = {score_object.patch: score_object for score_object in reversed(score_objects)}
        for member in objects:
            shares_link = score_objects and not member.chooses_service
            self._plug(
                member,
                (nearest.get(member.patch, score_objects[0]) if shares_link else member).settings.target,
            )
        asyncio.get_running_loop().call_later(_LINGER_SECONDS, self._close_unused)

    def _plug(self, member: PatchObject, target: Target | None) -> None:
        if target and target not in self._links:
            self._links[target] = Link(target, self._finder)
        link = self._links[target] if target else None
        if link is not member.link:
            if member.link:
                member.link.remove(member)
            member.link = link
            if link:
                link.add(member)

    def _close_unused(self) -> None:
        used = {link for member in self._all_objects() for link in (member.link, *member.launched)}
        for target in [target for target, link in self._links.items() if link not in used]:
            closing = asyncio.create_task(self._links.pop(target).close())
            self._closing.add(closing)
            closing.add_done_callback(self._closing.discard)
