"""The order in which a score is played: movement by movement, or by its expansions or its list of parts."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pyscore.notation.dates import Dates
from pyscore.notation.engraving import NotationError
from pyscore.notation.form.unfolding import MAX_SPANS, OPENING_SIGNS, TOO_MANY, Span, unfold
from pyscore.notation.outline import ID, Outline
from pyscore.notation.playing.staves import integer
from pyscore.notation.translation import Sign
from pyscore.notation.xml_trees import remove_children

_DEEPEST_EXPANSION = 20


class Stretch(NamedTuple):
    """A range of written dates. With `is_expanded`, an <expansion> replaces its jumps and last repeat."""

    start: Fraction
    end: Fraction
    is_expanded: bool = False


def played_spans(stretches: Sequence[Stretch], signs: Sequence[Sign]) -> list[Span]:
    """Each stretch takes its own repeats and jumps, and no jump leaves its stretch."""
    spans: list[Span] = []
    unfolded = {stretch: _unfolded(stretch, signs) for stretch in set(stretches)}
    for start, end in (span for stretch in stretches for span in unfolded[stretch]):
        spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
        if len(spans) > MAX_SPANS:
            raise NotationError(TOO_MANY)
    return spans


def _unfolded(stretch: Stretch, signs: Sequence[Sign]) -> list[Span]:
    start, end, is_expanded = stretch
    own = [
        sign._replace(date=sign.date - start, end=min(sign.end, end) - start)
        for sign in signs
        if (start <= sign.date < end if sign.kind in OPENING_SIGNS else start < sign.date <= end)
        and not (is_expanded and (sign.kind not in ("repeatBegin", "repeatEnd") or sign.date == end))
    ]
    return [(first + start, last + start) for first, last in unfold(own, end - start)]


def stretches_in_order(order: Sequence[range], outline: Outline, dates: Dates) -> list[Stretch]:
    """`order` counts every bar of a multi-bar rest, although MEI has one measure for the rest."""
    edges: list[Fraction] = []
    for measure in outline.measures:
        rest = measure.element.find("staff/layer/multiRest")
        count = 1 if rest is None else max(integer(rest, "num", 1), 1)
        start, end = dates.starts[measure.id], dates.ends[measure.id]
        edges += [start + (end - start) * bar / count for bar in range(count)]
    edges.append(dates.length)
    last = len(edges) - 1
    return [Stretch(edges[min(bars.start, last)], edges[min(bars.stop, last)]) for bars in order]


def stretches_of(
    music: Element, expansions: Mapping[Element, Element], movements: Sequence[Fraction], dates: Dates
) -> list[Stretch]:
    """`movements` holds each movement's first date. `expansions` maps an element to its <expansion>."""
    by_id = {element.get(ID): element for element in music.iter()} if expansions else {}
    by_id |= {expansion.get(ID): holder for holder, expansion in expansions.items()}

    def span_of(element: Element) -> Span | None:
        bars = [name for bar in element.iter("measure") if (name := bar.get(ID, "")) in dates.ends]
        return (dates.starts[bars[0]], dates.ends[bars[-1]]) if bars else None

    def listed(element: Element) -> list[Element]:
        names = expansions[element].get("plist", "").split() if element in expansions else []
        return [by_id[key] for name in names if (key := name.rpartition("#")[2]) in by_id]

    def expanded(element: Element, outer: tuple[Element, ...]) -> Iterator[Stretch]:
        if len(outer) > _DEEPEST_EXPANSION:
            raise NotationError(f"expansions are nested more than {_DEEPEST_EXPANSION} deep")
        if (parts := listed(element)) and element not in outer:
            for part in parts:
                yield from expanded(part, (*outer, element))
        else:
            yield Stretch(*(span_of(element) or (Fraction(0), Fraction(0))), is_expanded=True)

    stretches: list[Stretch] = []
    position = Fraction(0)

    def play_on_to(end: Fraction) -> None:
        edges = [position, *(date for date in movements if position < date < end), end]
        stretches.extend(Stretch(*pair) for pair in pairwise(edges) if pair[0] < pair[1])

    for holder in music.iter() if expansions else ():
        if listed(holder) and (span := span_of(holder)) and span[0] >= position:
            play_on_to(span[0])
            stretches += islice(expanded(holder, ()), MAX_SPANS + 1)
            if len(stretches) > MAX_SPANS:
                raise NotationError(TOO_MANY)
            position = span[1]
    play_on_to(dates.length)
    return stretches


def take_expansions(music: Element) -> dict[Element, Element]:
    """Removes the expansions, which Verovio would draw written out, and returns each element's first."""
    found = {}
    for holder in music.findall(".//expansion/.."):
        found[holder] = holder.findall("expansion")[0]
        remove_children(holder, "expansion")
    return found
