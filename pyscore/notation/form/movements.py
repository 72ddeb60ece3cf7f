"""Finds where the movements of an MEI score start: at an <mdiv>, or by bar lines, headings and numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.form.signs import kinds_in
from pyscore.notation.signatures import Signatures, drop_signatures, signatures_by_bar

_NUMERAL = re.compile(r"(?:[IVX]{1,5}|No\.? ?\d+|\d{1,2}\.)(?:\.|\s|$)")
_GOES_ON = re.compile(
    r"\b(trio|coda|alternativo|minore|maggiore|musette|var|variation|variazione)\b"
    r"|\b(m[ei]nuet\w*|gavott\w+|bourr\w+|passepied|rigaudon) +(ii|2|2do|secondo)\b",
    re.IGNORECASE,
)
_MOVEMENT_NAME = re.compile(
    r"adagi|allegr|andant|finale|grave|larg[oh]|lento|m[ei]nuet|moderato|prest|rond|scherz|vivac",
    re.IGNORECASE,
)
_JUMPS = {"daCapo", "dalSegno"}
_LONGEST_INTRODUCTION = 48  # bars


class Start(NamedTuple):
    """The first bar of a movement. A start that is not `is_headed` is known only by a final bar line."""

    bar: int
    is_headed: bool


class Movements(NamedTuple):
    starts: list[Start]
    fines: list[int]  # the bars before which a D.C. or D.S. ends, though no Fine is written


def find_movements(music: Element) -> Movements:
    bars, signatures = zip(*signatures_by_bar(music), strict=True)
    candidates = list(_candidates(music, bars, signatures))
    kinds = [kinds_in(bar) for bar in bars] if candidates else []
    found = Movements([Start(0, True)], [])
    edges = [*(start.bar for start, _ in candidates), len(bars)]
    before = [kind for each in kinds[: edges[0]] for kind in each]
    for (start, is_sequel), end in zip(candidates, edges[1:], strict=True):
        own = [kind for each in kinds[start.bar : end] for kind in each]
        jump = next((kind for kind in own if kind in _JUMPS), None)
        has_end = bool({"fine", "toCoda", "coda"} & set(own[: own.index(jump)])) if jump else False
        is_awaited = "fine" in _since_last_jump(before)
        leads_back = (jump == "dalSegno" and "segno" not in own) or (
            jump and not has_end and (is_awaited or not start.is_headed)
        )
        is_coda = own[:1] == ["coda"] and _JUMPS & set(before)
        if is_sequel or leads_back or is_coda or (is_awaited and not start.is_headed):
            if jump and not has_end and not {"fine", "toCoda", "coda"} & {*before, *own}:
                found.fines.append(start.bar)
            before += own
        else:
            found.starts.append(start)
            before = own
    return found


def _since_last_jump(kinds: Sequence[str]) -> Sequence[str]:
    return kinds[max((place for place, kind in enumerate(kinds) if kind in _JUMPS), default=-1) + 1 :]


def _candidates(
    music: Element, bars: Sequence[Element], signatures: Sequence[Mapping[str, Signatures]]
) -> Iterator[tuple[Start, bool]]:
    """Yields each possible start, and whether its name continues the music before it, as a trio's does."""
    labels = {
        first: division.get("label", "")
        for division in music.iter("mdiv")
        if (first := next(division.iter("measure"), None)) is not None
    }
    in_endings = {bar for ending in music.iter("ending") for bar in ending.iter("measure")}
    last = highest = 0
    for index, (previous, bar) in enumerate(pairwise(bars), 1):
        highest = _number(previous) or highest
        line, opens_repeat = previous.get("right", "single"), bar.get("left") == "rptstart"
        old, new = (
            next(iter(each.values()), {}).get("meterSig") for each in signatures[index - 1 : index + 1]
        )
        is_plain = line in ("single", "invis") and not opens_repeat
        if bar not in labels and (bar in in_endings or (is_plain and new is old)):
            continue
        texts = list(_headings(bars[index : index + 2 if bar.get("n") in ("", "0") else index + 1]))
        number = _number(bar) if bar.get("n") else next(map(_number, bars[index + 1 : index + 2]), 0)
        is_renumbered = highest > 1 and not is_plain and (number == 1 or bar.get("n") == "0")
        follows_a_close = line == "rptend" or (
            index - last > _LONGEST_INTRODUCTION
            and (opens_repeat or (is_plain and any(map(_MOVEMENT_NAME.match, texts))))
        )
        is_fresh = new is not old and (line == "end" or (bool(texts) and follows_a_close))
        has_numeral = line in ("end", "rptend") and any(map(_NUMERAL.match, texts))
        is_headed = bar in labels or is_renumbered or has_numeral or is_fresh
        names = [labels.get(bar, ""), *texts]
        is_sequel = any(
            _GOES_ON.search(name)
            and not _NUMERAL.match(name)
            and not re.search(r"(?i)m[ei]nu.*trio|scherz", name)
            for name in names
        )
        if is_headed or line == "end" or (is_sequel and not is_plain and line != "single"):
            last = index if is_headed else last
            yield Start(index, is_headed), is_sequel


def _number(bar: Element) -> int:
    name = bar.get("n", "")
    return int(name) if name.isdecimal() and len(name) < 9 else 0


def _headings(bars: Sequence[Element]) -> Iterator[str]:
    for bar in bars:
        for mark in bar:
            is_above = mark.tag in ("tempo", "reh") or (mark.tag == "dir" and mark.get("place") != "below")
            if is_above and (text := " ".join("".join(mark.itertext()).split())):
                yield text


def split_movements(music: Element, starts: Sequence[int], chosen: range) -> None:
    """Make an <mdiv> of each movement, and keep only the chosen bars.

    Verovio opens each <mdiv> on a new line, with the full names of the parts.
    """
    bars = list(signatures_by_bar(music))
    places = {bar: index for index, (bar, _) in enumerate(bars)}
    body = Element("body")
    for score in music.iter("score"):
        own = [places[bar] for bar in score.iter("measure")]
        edges = sorted({*own[:1], *(bar for bar in starts if own and own[0] < bar <= own[-1])})
        for first, end in pairwise([*edges, own[-1] + 1] if own else ()):
            if first in chosen:
                part = _excerpt(score, bars[first][0], bars[end - 1][0])
                if first != own[0]:
                    part.insert(0, _opening(score, *bars[first]))
                SubElement(body, "mdiv").append(part)
    music[:] = [body]


def _excerpt(score: Element, first: Element, last: Element) -> Element:
    """The bars from `first` to `last`. A score's first excerpt also keeps what precedes its bars."""
    is_inside = first is next(score.iter("measure"))

    def copied(parent: Element) -> Element:
        nonlocal is_inside
        copy = Element(parent.tag, parent.attrib)
        for child in parent:
            is_inside = is_inside or child is first
            if child.tag != "measure" and next(child.iter("measure"), None) is not None:
                if len(inner := copied(child)):
                    copy.append(inner)
            elif is_inside:
                copy.append(child)
            is_inside = is_inside and child is not last
        return copy

    return copied(score)


def _opening(score: Element, first: Element, signatures: Mapping[str, Signatures]) -> Element:
    """A copy of the score's first <scoreDef>, updated with every change before the bar `first`."""
    opening = deepcopy(next(score.iter("scoreDef")))
    staves = {staff.get("n", ""): staff for staff in opening.iter("staffDef")}
    for element in score.iter():
        if element is first:
            break
        if element.tag == "staffDef" and element.get("n") in staves:
            staves[element.attrib["n"]].attrib |= element.attrib
    for definition in (opening, *staves.values()):
        drop_signatures(definition)
    for name, staff in staves.items():
        staff.extend(map(deepcopy, signatures.get(name, {}).values()))
    for element in opening.iter():
        element.attrib.pop("xml:id", None)
    return opening
