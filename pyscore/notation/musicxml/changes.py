"""Changes along a MusicXML part that Verovio misreads or ignores: endings, hidden staves, staff lines."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.mei import put_before_bar
from pyscore.notation.musicxml.parts import add_barline, is_repeated, number_in
from pyscore.notation.musicxml.rhythm import Part

_MOST_LINES = 12


def pair_endings(part: Element) -> None:
    """Verovio draws an ending only if it has both its start and its stop."""
    opened: str | None = None
    for index, measure in enumerate(part):
        start = measure.find("barline/ending[@type='start']")
        stops = [ending for ending in measure.iterfind("barline/ending") if ending.get("type") != "start"]
        if start is not None:
            opened = start.get("number", "1")
        elif stops and opened is None:
            number = stops[0].get("number", "").strip() or "1"
            following = part[index + 1 : index + 2]
            if any(each.find("barline/ending[@type='start'][@number='2']") is not None for each in following):
                number = "1"  # some programs give this stop the number of the next ending
            stops[0].set("number", number)
            add_barline(measure, "left", "ending", type="start", number=number)
        if stops:
            opened = None
        elif opened is not None and (is_repeated(measure) or not _runs_on(part, index + 1)):
            how = "stop" if is_repeated(measure) else "discontinue"
            add_barline(measure, "right", "ending", type=how, number=opened)
            opened = None


def _runs_on(part: Element, start: int) -> bool:
    """Whether an open ending is closed from this bar on, before anything else opens."""
    for index in range(start, len(part)):
        for mark in part[index].iterfind("barline/*"):
            if mark.tag in ("ending", "repeat"):
                return mark.get("type") != "start" and mark.get("direction") != "forward"
    return False


def take_hidden_staves(part: Element) -> bool:
    """Whether the part hides a staff anywhere. Verovio would hide one bar of it, and leave a hole."""
    details = part.findall("measure/attributes/staff-details[@print-object]")
    return "no" in [each.attrib.pop("print-object") for each in details]


def place_line_changes(mei: Element, parts: Sequence[Part]) -> None:
    """A bar in which the number of staff lines changes is drawn with the greater number."""
    measures = list(mei.iter("measure"))
    changes: dict[Element, Element] = {}
    for bar, staff, lines in _line_changes(parts):
        if bar == 0:
            for definition in mei.findall(f".//staffDef[@n='{staff}']")[:1]:
                definition.set("lines", str(lines))
        elif bar < len(measures):
            change = changes.setdefault(measures[bar], Element("scoreDef"))
            group = change[0] if len(change) else SubElement(change, "staffGrp")
            SubElement(group, "staffDef", n=str(staff), lines=str(lines))
    put_before_bar(mei, changes)


def _line_changes(parts: Sequence[Part]) -> Iterator[tuple[int, int, int]]:
    """The bar, the staff of the score, and its number of lines."""
    for part in parts:
        staves = {str(place): staff for place, staff in enumerate(part.staves, 1)}
        current: dict[int, int] = {}
        for bar, measure in enumerate(part.element):
            for attributes in measure.iterfind("attributes"):
                is_late = any(child.tag == "note" for child in measure[: list(measure).index(attributes)])
                for details in attributes.iterfind("staff-details[staff-lines]"):
                    staff = staves.get(details.get("number", ""), part.staves[0])
                    lines = min(max(int(number_in(details, "staff-lines", 5)), 0), _MOST_LINES)
                    if current.get(staff, 5) != lines:
                        yield bar + (is_late and lines < current.get(staff, 5)), staff, lines
                    current[staff] = lines
