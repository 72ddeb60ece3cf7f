"""The score as displays get it, kept encoded, so that a snapshot costs the score next to nothing."""

from collections.abc import Iterator
from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.scene import Update
from pyscore.script import Message, flatten
from pyscore.service.contents import Contents, Stored, stored_text

_LONGEST_INLINE = 2048  # characters


class _Entry(NamedTuple):
    encoded: bytes
    contents: tuple[Stored, ...] = ()


class Mirror:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._entries: dict[str, dict[str, _Entry]] = {}  # by address, then by key
        self._joined: dict[str, bytes] = {}  # the same for each address, in one piece

    def take(self, update: Update) -> bytes:
        """Returns its packet."""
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
        for address, entries in touched.items():  # parents and elder siblings stay in front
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
