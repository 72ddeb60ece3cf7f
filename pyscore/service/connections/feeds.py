"""Streams the score to its displays: a snapshot for each display that needs one, and updates for all."""

import socket
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.scene import Score, Update, snapshot, take_changes
from pyscore.script import Message, flatten
from pyscore.service.connections.contents import ContentStore, Stored, stored_text
from pyscore.service.connections.peers import Peer

LONGEST_QUEUE = 1 << 20  # bytes in a display's queue, not counting its largest packet
_SYSTEM_QUEUE = 1 << 17
_UPDATE_SECONDS = Fraction(1, 250)
_NODES_A_TURN = 20
_NODES_AN_UPDATE = 200

_LONGEST_INLINE = 2048  # characters


@dataclass
class _Feed:
    version: int
    is_behind: bool = False
    largest_queued: int = 0
    images: set[str] = field(default_factory=set)  # the images already sent, if the display speaks version 1


class Feeds:
    """A display that falls behind gets no more updates, and a fresh snapshot once it has read its queue."""

    def __init__(self, score: Score, contents: ContentStore) -> None:
        self._score = score
        self._encoded = EncodedScore(contents)
        self._feeds: dict[Peer, _Feed] = {}
        self._waiting: dict[Peer, _Feed] = {}  # the displays that need a snapshot
        # How many nodes at the front of the score's changes are only to be encoded, and not sent.
        self._unencoded = 0
        self._next_update = 0.0
        self._last_instant = Fraction(-1)

    def is_behind(self, display: Peer) -> bool:
        return self._feeds[display].is_behind

    def add(self, display: Peer, version: int) -> None:
        display.connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SYSTEM_QUEUE)
        self._feeds[display] = self._waiting[display] = _Feed(version)
        if not (changes := self._score.changes).wanted:
            changes.wanted, changes.altered = True, dict.fromkeys(self._score.root.descendants())
            self._unencoded = len(changes.altered)

    def remove(self, display: Peer) -> None:
        self._waiting.pop(display, None)
        if self._feeds.pop(display, None) and not self._feeds:
            self._score.changes.wanted, self._unencoded = False, 0
            self._score.changes.clear()
            self._encoded.clear()

    def update(self, *, is_urgent: bool = False) -> float | None:
        """Do one small step of encoding or sending. Returns the seconds until the next step, if any."""
        if self._unencoded:  # a large score is encoded in steps, so that no cue waits for it
            self._encoded.take(take_changes(self._score, _NODES_A_TURN))
            self._unencoded = max(self._unencoded - _NODES_A_TURN, 0)
            return 0.0
        if ready := next((display for display in self._waiting if not display.backlog), None):
            self._send_snapshot(ready)
            return 0.0
        if not self._score.changes:
            return None
        if (wait := self._next_update - time.monotonic()) > 0 and not is_urgent:
            return wait
        self.broadcast()
        return 0.0 if self._has_backlog else None

    def before(self, instant: Fraction) -> None:
        """Call before the score advances to `instant`, so that earlier changes keep their own instant."""
        if self._score.changes and instant - self._last_instant > 2 * _UPDATE_SECONDS:
            self.broadcast()

    def broadcast(self, instant: Fraction | None = None) -> None:
        """Send the changes, or the first of many. Displays show them from `instant`, if that is given."""
        if self._unencoded or not self._score.changes:
            return
        if not (update := take_changes(self._score, _NODES_AN_UPDATE)).messages:
            return
        self._last_instant = update.instant
        self._next_update = 0.0 if self._has_backlog else time.monotonic() + _UPDATE_SECONDS
        update = update if instant is None else update._replace(instant=instant)
        packets = {protocol.VERSION: self._encoded.take(update)}
        for display, feed in list(self._feeds.items()):
            if display in self._waiting:
                continue
            if not display.backlog:
                feed.largest_queued = 0
            if display.backlog_size > LONGEST_QUEUE + feed.largest_queued:
                feed.is_behind = True
                self._waiting[display] = feed
                continue
            if feed.version not in packets:
                packets[feed.version] = _inline(protocol.UPDATE, update)
            self._post(display, feed, update, packets[feed.version])

    @property
    def _has_backlog(self) -> bool:
        return bool(self._score.changes) and not self._score.pauses.is_in_script

    def _send_snapshot(self, display: Peer) -> None:
        self.broadcast()  # pending changes go first, since the snapshot will hold them already
        if not (feed := self._waiting.pop(display, None)):
            return
        feed.is_behind = False
        if feed.version == protocol.FIRST_VERSION:
            state = snapshot(self._score)
            self._post(display, feed, state, _inline(protocol.SNAPSHOT, state))
        else:
            self._post(display, feed, None, self._encoded.snapshot(float(self._score.now)))

    def _post(self, display: Peer, feed: _Feed, update: Update | None, packet: bytes) -> None:
        before = display.backlog_size
        if update and feed.version == protocol.FIRST_VERSION:
            for digest in update.images.keys() - feed.images:
                feed.images.add(digest)
                display.post(*protocol.with_blob(protocol.IMAGE, (digest,), update.images[digest].data))
        display.post(packet)
        feed.largest_queued = max(feed.largest_queued, display.backlog_size - before)


def _inline(address: str, update: Update) -> bytes:
    """Encode an update for version 1, which carries long texts inside the packet."""
    elements = (protocol.packet(message.address, *flatten(message.args)) for message in update.messages)
    return protocol.bundle(protocol.packet(address, float(update.instant)), elements)


class _Entry(NamedTuple):
    encoded: bytes
    contents: tuple[Stored, ...] = ()


class EncodedScore:
    """The score as displays get it. It is kept encoded, so that a snapshot costs next to nothing."""

    def __init__(self, contents: ContentStore) -> None:
        self._contents = contents
        self._entries: dict[str, dict[str, _Entry]] = {}  # by address, then by key
        self._joined: dict[str, bytes] = {}  # the entries of each address, joined

    def take(self, update: Update) -> bytes:
        """Apply an update to the encoded score, and return the update's packet."""
        elements, touched = [], dict[str, dict[str, _Entry]]()
        for address, key, entry in _entries(update):
            elements.append(entry.encoded)
            if entry.contents:
                self._contents.hold(entry.contents)
            if key in ("set", "del"):
                self._empty(address)
            if key == "del":
                self._joined.pop(address, None)
                touched.pop(address, None)
                continue
            entries = touched[address] = self._entries.setdefault(address, {})
            if (former := entries.get(key)) and former.contents:
                self._contents.release(former.contents)
            entries[key] = entry
        # A dict keeps its order, so parents and earlier siblings stay in front.
        for address, entries in touched.items():
            self._joined[address] = b"".join([entry.encoded for entry in entries.values()])
        return protocol.bundle(protocol.packet(protocol.UPDATE, float(update.instant)), elements)

    def snapshot(self, instant: float) -> bytes:
        return protocol.bundle(protocol.packet(protocol.SNAPSHOT, instant), self._joined.values())

    def clear(self) -> None:
        self._entries, self._joined = {}, {}
        self._contents.clear()

    def _empty(self, address: str) -> None:
        for entry in self._entries.pop(address, {}).values():
            self._contents.release(entry.contents)


def _entries(update: Update) -> Iterator[tuple[str, str, _Entry]]:
    for message in update.messages:
        key = str(message.args[0])
        if len(message.args) == 2 and type(number := message.args[1]) is float:
            yield message.address, key, _Entry(protocol.number_packet(message.address, key, number))
        elif key in protocol.CONTENT_KEYS:
            yield message.address, key, _by_name(message, update)
        else:
            yield message.address, key, _Entry(protocol.packet(message.address, *flatten(message.args)))
    for address, texts in update.ahead.items():
        contents = tuple(stored_text(text) for text in texts if len(text) > _LONGEST_INLINE)
        names = (atom for digest, data in contents for atom in (digest, len(data)))
        yield address, protocol.AHEAD, _Entry(protocol.packet(protocol.AHEAD, address, *names), contents)


def _by_name(message: Message, update: Update) -> _Entry:
    key, *values = flatten(message.args)
    names, contents = [], []
    for index, value in enumerate(values):
        if isinstance(value, str) and len(value) > _LONGEST_INLINE:
            text, values[index] = stored_text(value), ""
            names.append(protocol.packet(protocol.TEXT, text.digest, len(text.data), index))
            contents.append(text)
        elif key in ("image", "skins") and (image := update.images.get(str(value))):
            names.append(protocol.packet(protocol.FILE, image.digest, len(image.data)))
            contents.append(Stored(image.digest, image.data))
    return _Entry(b"".join([*names, protocol.packet(message.address, key, *values)]), tuple(contents))
