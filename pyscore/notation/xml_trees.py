"""XML text to a tree, without fetching anything or expanding large entities, and helpers for trees."""

from collections.abc import Callable, Container
from html.entities import name2codepoint
from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from xml.parsers import expat

from pyscore.notation.engraving import NotationError

SOURCE_LINE = "source.line"  # an attribute of a <measure> or a <staff>: its line in the user's file

_DEEPEST = 100
_LONGEST_ENTITY = 200


class Verbatim:
    """Tells `parse_xml` to keep prefixes and comments and allow any depth. Collects each element's place."""

    def __init__(self) -> None:
        self.places: dict[Element, tuple[int, int]] = {}
        self.outer_comments: list[str] = []


def parse_xml(
    text: str,
    check: Callable[[str, dict[str, str]], str | None] | None = None,
    verbatim: Verbatim | None = None,
    *,
    lined: Container[str] = (),
) -> Element:
    """Tags lose their prefixes, and attributes keep theirs, as in `xml:id`.

    `check` is given each tag with its attributes, and may give a cause to refuse it.
    Elements whose tag is in `lined` are given their `SOURCE_LINE`.
    """
    parser = expat.ParserCreate()
    builder = TreeBuilder(insert_comments=True)
    # Blank lines before the declaration are common in text sent as a message.
    body = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(body))
    depth = 0

    def place() -> tuple[int, int]:
        return parser.CurrentLineNumber + skipped_lines, parser.CurrentColumnNumber + 1

    def fault(cause: str) -> NotationError:
        return NotationError(cause, *place())

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if verbatim:
            verbatim.places[builder.start(tag, attributes)] = place()
            return
        if depth > _DEEPEST:
            raise fault(f"elements are nested more than {_DEEPEST} deep")
        tag = tag.rpartition(":")[2]
        if check and (cause := check(tag, attributes)):
            raise fault(cause)
        if tag in lined:
            attributes[SOURCE_LINE] = str(place()[0])
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag if verbatim else tag.rpartition(":")[2])

    def comment(words: str) -> None:
        if verbatim:
            (builder.comment if depth else verbatim.outer_comments.append)(words)

    def declare(name: str, _is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or "&" in value or "<" in value or len(value) > _LONGEST_ENTITY:
            raise fault(f"the entity {name} is refused: an entity may only be a short plain text")

    def undeclared(name: str, _is_parameter: bool) -> None:
        # MusicXML's DTD, which is not fetched, declares the accented letters that HTML has.
        builder.data(chr(name2codepoint.get(name, 0xFFFD)))

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.CommentHandler = comment
    parser.EntityDeclHandler = declare
    parser.SkippedEntityHandler = undeclared
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise fault(f"malformed XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def nested(path: str, text: object = None, /, **attributes: str) -> Element:
    """Builds the elements of a path such as `a/b/c`. The innermost gets the text and the attributes."""
    outer, *inner = path.split("/")
    root = leaf = Element(outer)
    for tag in inner:
        leaf = SubElement(leaf, tag)
    leaf.text = None if text is None else str(text)
    leaf.attrib = attributes
    return root


def holding(tag: str, /, **children: object) -> Element:
    element = Element(tag)
    element.extend([nested(name.replace("_", "-"), text) for name, text in children.items()])
    return element


def remove_children(parent: Element, *tags: str) -> None:
    parent[:] = [child for child in parent if child.tag not in tags]


def remove_descendants(root: Element, *tags: str) -> None:
    for parent in root.iter():
        if any(child.tag in tags for child in parent):
            remove_children(parent, *tags)


def words_in(element: Element) -> str:
    """All the text in the element, with one space between words and between the texts of its children."""
    return " ".join(" ".join(element.itertext()).split())
