"""The images and long texts that a display has in memory."""

from collections.abc import Callable

from pyscore.display.bitmaps import Bitmap
from pyscore.display.following.cache import Value
from pyscore.net.display_protocol import Content

_COMFORTABLE = 128 << 20  # bytes; beyond this, what is not in use goes
_LARGEST = 2 << 30


class Shelf:
    def __init__(self, comfortable: int = _COMFORTABLE, largest: int = _LARGEST) -> None:
        self.images: dict[str, Bitmap] = {}
        self.texts: dict[str, str] = {}
        self._comfortable, self._largest = comfortable, largest
        self._sizes: dict[Content, int] = {}
        self._total = 0

    def __contains__(self, content: Content) -> bool:
        return content in self._sizes

    @property
    def is_full(self) -> bool:
        return self._total > self._largest

    def add(self, content: Content, value: Value) -> None:
        if content in self:
            return
        if isinstance(value, str):
            self.texts[content.digest] = value
        else:
            self.images[content.digest] = value
        size = self._sizes[content] = len(value) if isinstance(value, str) else value.memory
        self._total += size

    def tidy(self, digests_in_use: Callable[[], set[str]]) -> None:
        """The oldest go first."""
        if self._total <= self._comfortable:
            return
        used = digests_in_use()
        for content in [each for each in self._sizes if each.digest not in used]:
            if self._total > self._comfortable:
                self._total -= self._sizes.pop(content)
                del (self.images if content.is_image else self.texts)[content.digest]
