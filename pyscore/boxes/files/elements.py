"""Reading one XML element. The reader takes the parts that it knows, and the rest are kept as extras."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import TypeVar
from xml.etree.ElementTree import Element, tostring

from pyscore.boxes.model import Extras, PieceError
from pyscore.notation import Remark

Value = TypeVar("Value")


class Findings:
    def __init__(self, places: Mapping[Element, tuple[int, int]]) -> None:
        self.faults: list[Remark] = []
        self.warnings: list[Remark] = []
        self.places = places


class Record:
    """The unread parts of an element. `comments` are the XML comments that stand before the element."""

    def __init__(self, element: Element, findings: Findings, comments: tuple[str, ...] = ()) -> None:
        self.tag, self.place = element.tag, findings.places[element]
        self._findings = findings
        self._attributes = dict(element.attrib)
        self._children = list(element)
        self._comments = list(comments)
        self._text = "".join([element.text or "", *(child.tail or "" for child in element)]).strip()

    @contextmanager
    def reporting(self, subject: str = "") -> Iterator[None]:
        try:
            yield
        except PieceError as error:
            self._report(f"{subject}: {error}" if subject else str(error))

    def warn(self, cause: str) -> None:
        self._findings.warnings.append(Remark(cause, *self.place))

    def required(self, name: str, read: Callable[[str], Value]) -> Value:
        if name not in self._attributes:
            raise PieceError(f"<{self.tag}> needs the attribute {name}")
        try:
            return read(self._attributes.pop(name))
        except PieceError as error:
            raise PieceError(f"{name}: {error}") from None

    def optional(self, name: str, read: Callable[[str], Value]) -> Value | None:
        """A faulty value is reported, and the attribute then counts as absent."""
        with self.reporting():
            return self.required(name, read) if name in self._attributes else None
        return None

    def word(self, name: str) -> str:
        return self._attributes.pop(name, "")

    def text(self) -> str:
        text, self._text = self._text, ""
        return text

    def field(self, *tags: str) -> str:
        """The text of the child that has one of these tags."""
        texts = [leaf.text() for leaf in self.leaves(*tags)]
        if len(texts) > 1:
            self._report(f"<{self.tag}> has more than one <{tags[0]}>")
        return texts[0] if texts else ""

    def leaves(self, *tags: str) -> Iterator["Record"]:
        """Yields children that keep no extras. Their unread children pass to this record."""
        for element in [child for child in self._children if child.tag in tags]:
            self._children.remove(element)
            yield (leaf := Record(element, self._findings))
            self._absorb(leaf)

    def unwrap(self, *tags: str) -> None:
        """Replaces each wrapper such as <boxes> by its children, so that the wrappers are optional."""
        while any(child.tag in tags for child in self._children):
            children, self._children = self._children, []
            for child in children:
                if child.tag in tags:
                    self._absorb(Record(child, self._findings))
                else:
                    self._children.append(child)

    def records(self, tag: str) -> list["Record"]:
        found, rest, comments = [], list[Element](), list[Element]()
        for child in self._children:
            if not isinstance(child.tag, str):
                comments.append(child)
                continue
            if child.tag == tag:
                found.append(Record(child, self._findings, tuple(each.text or "" for each in comments)))
            else:
                rest += [*comments, child]
            comments = []
        self._children = rest + comments
        return found

    def extras(self) -> Extras:
        """Whatever is still unread. Call this after taking every known part."""
        markup, comments = [], self._comments
        for name in self._attributes:
            if not name.startswith("xml"):
                self.warn(f"the attribute {name} of <{self.tag}> is unknown; it is kept, and does nothing")
        for child in self._children:
            if isinstance(child.tag, str):
                Record(child, self._findings).warn(
                    f"<{child.tag}> is unknown here; it is kept, and does nothing"
                )
                with self.reporting():
                    markup.append(_markup(child))
            else:
                comments.append(child.text or "")
        self._refuse_stray_text()
        return Extras(tuple(self._attributes.items()), tuple(markup), tuple(comments))

    def _absorb(self, inner: "Record") -> None:
        self._children += inner._children
        inner._refuse_stray_text()
        for name in inner._attributes:
            inner.warn(f"the attribute {name} of <{inner.tag}> is unknown, and is left out")

    def _refuse_stray_text(self) -> None:
        if self._text:
            self._report(f"<{self.tag}> holds no text, but has '{self._text[:40]}'")

    def _report(self, cause: str) -> None:
        self._findings.faults.append(Remark(cause, *self.place))


def _markup(element: Element) -> str:
    bare = copy(element)
    bare.tail = None
    try:
        return tostring(bare, "unicode")
    except RecursionError:
        raise PieceError(f"<{element.tag}> nests too deep to be kept") from None
