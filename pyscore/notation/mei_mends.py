"""Mends a user's MEI where it is valid, yet Verovio would draw it or count its rhythm wrongly."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.durations import Timed, onsets_in, stretch, timed_elements
from pyscore.notation.outline import ID, target
from pyscore.notation.signatures import bar_length, signatures_by_bar

_OF_A_SPAN = ("startid", "endid", "tstamp", "tstamp2", "staff", "layer", "plist", "dur")


def mend_mei(music: Element) -> None:
    _gather_definitions(music)
    _give_clefs(music)
    _fill_missing_staves(music)
    _move_marks_to_their_bars(music)
    _mend_rhythm(music)
    _trim_beams(music)
    for note in music.iterfind(".//note[accid]"):  # Verovio takes an accidental from one place only
        for name in {"accid", "accid.ges"} & set(note.attrib):
            note.findall("accid")[0].attrib.setdefault(name, note.attrib.pop(name))
    for chord in music.iterfind(".//chord"):  # or Verovio stacks each note's copy of an accent
        seen: set[str | None] = set()
        for holder in (chord, *chord.iterfind("note")):
            for sign in holder.findall("artic"):
                if sign.get("artic") in seen:
                    holder.remove(sign)
                seen.add(sign.get("artic"))
    for cluster in music.iterfind(".//chord[@cluster]"):
        cluster.attrib.setdefault("dots", "0")  # or Verovio draws dots on the cluster
    for syllable in music.iterfind(".//syl[@ho]"):  # an offset for another spacing hits the next word
        del syllable.attrib["ho"]
    for mark in music.iterfind(".//dynam[@place='within']"):  # or the mark is drawn over the notes
        mark.set("place", "below")


def _gather_definitions(music: Element) -> None:
    """Verovio heeds a <staffDef> only in a <scoreDef> between bars."""
    for definition in (*music.iter("scoreDef"), *music.iter("staffDef")):
        if "key.sig" in definition.attrib:  # as it was named before MEI 5
            definition.attrib.setdefault("keysig", definition.attrib["key.sig"])
    for parent in [*music.iter("score"), *music.iter("section"), *music.iter("ending")]:
        children: list[Element] = []
        group = None
        for child in parent:
            loose = [child] if child.tag == "staffDef" else []
            for holder in (child, *child.iterfind("staff")) if child.tag == "measure" else ():
                for definition in holder.findall("staffDef"):
                    holder.remove(definition)
                    if holder is not child:
                        definition.attrib.setdefault("n", holder.get("n", ""))
                    loose.append(definition)
            if loose and group is None:
                children.append(Element("scoreDef"))
                group = SubElement(children[-1], "staffGrp")
            if group is not None:
                group.extend(loose)
            if child.tag != "staffDef":
                children.append(child)
                group = None
        parent[:] = children


def _give_clefs(music: Element) -> None:
    """With no clef, Verovio puts middle C on the bottom line."""
    for score in music.iter("score"):
        for first, signatures in islice(signatures_by_bar(score), 1):
            for staff in next(score.iter("scoreDef")).iter("staffDef"):
                name = staff.get("n", "")
                opens_with_one = any(
                    each.get("n") == name and each.find(".//clef") is not None for each in first
                )
                if (
                    "clef" not in signatures[name]
                    and not opens_with_one
                    and "notationtype" not in staff.attrib
                ):
                    SubElement(staff, "clef", shape="G", line="2")


def _fill_missing_staves(music: Element) -> None:
    """Where a resting staff is hidden or missing, lets Verovio hide it for whole lines, leaving no holes."""
    for score in music.iterfind(".//score"):
        for opening in islice(score.iter("scoreDef"), 1):
            names = [staff.get("n", "") for staff in opening.iter("staffDef")]
            for measure in score.iter("measure"):
                own = {staff.get("n"): staff for staff in measure.iter("staff")}
                for place, name in enumerate(names):
                    if name not in own:
                        own[name] = Element("staff", n=name, visible="false")
                        SubElement(SubElement(own[name], "layer", n="1"), "mSpace")
                        measure.insert(place, own[name])
                    if own[name].get("visible") == "false" and own[name].find(".//note") is None:
                        del own[name].attrib["visible"]
                        opening.set("optimize", "true")


def _move_marks_to_their_bars(music: Element) -> None:
    """Verovio draws a slur or another mark badly unless it stands in the bar of its first note."""
    bars = {element.get(ID): bar for bar in music.iter("measure") for element in bar.iterfind("staff//*")}
    for bar in list(music.iter("measure")):
        for mark in bar.findall("*[@startid]"):
            if (home := bars.get(target(mark, "startid"), bar)) is not bar and "tstamp2" not in mark.attrib:
                bar.remove(mark)
                home.append(mark)


def _trim_beams(music: Element) -> None:
    """Moves spaces off the ends of beams, and drops a beam over a single note. Both would hang in the air."""
    for parent in music.findall(".//beam/space/../.."):
        children: list[Element] = []
        for child in parent:
            inner = [place for place, each in enumerate(child) if each.tag != "space"]
            if child.tag != "beam":
                children.append(child)
            elif sum(each.tag in ("chord", "note", "rest") for each in child) == len(inner) < 2:
                children += child
            else:
                children += [*child[: inner[0]], child, *child[inner[-1] + 1 :]]
                child[:] = child[inner[0] : inner[-1] + 1]
        parent[:] = children


def _mend_rhythm(music: Element) -> None:
    _replace_tuplet_spans(music)
    for measure, signatures in signatures_by_bar(music):
        layers = {
            layer: bar_length(signatures.get(staff.get("n", ""), {}))
            for staff in measure.iter("staff")
            for layer in staff.iter("layer")
        }
        for layer, length in layers.items():
            _complete_tuplets(layer, length)
        stated = [onsets_in(layer)[1] for layer in layers if not _without_duration(layer)]
        for layer, length in layers.items():
            # An upbeat is as long as its other layers.
            longest = max(stated, default=Fraction(0))
            _fill(layer, min(length, longest) if length and longest else length or longest)
            for timed in timed_elements(layer):
                if timed.lost != 1:
                    stretch(timed.element, timed.lost)


def _replace_tuplet_spans(music: Element) -> None:
    """Verovio times a <tupletSpan> only if its first and last notes have one parent."""
    spans = [(bar, span) for bar in music.iter("measure") for span in bar.findall("tupletSpan")]
    voices: dict[tuple[str | None, str | None], list[tuple[Element, Element]]] = {}
    places: dict[str | None, tuple[list[tuple[Element, Element]], int]] = {}
    for staff in music.iter("staff") if spans else ():
        for layer in staff.iter("layer"):
            voice = voices.setdefault((staff.get("n"), layer.get("n")), [])
            for timed in timed_elements(layer):
                places |= {part.get(ID): (voice, len(voice)) for part in timed.element.iter()}
                voice.append((layer, timed.element))
    for bar, span in spans:
        first, last = (places.get(target(span, name)) for name in ("startid", "endid"))
        if first and last and first[0] is last[0] and first[1] <= last[1]:
            bar.remove(span)
            layers, members = zip(*first[0][first[1] : last[1] + 1], strict=True)
            tuplet = Element(
                "tuplet", {name: span.attrib[name] for name in span.attrib if name not in _OF_A_SPAN}
            )
            written = {each.element: each.duration for layer in set(layers) for each in timed_elements(layer)}
            _complete_ratio(tuplet, sum((written[member] for member in members), Fraction(0)))
            _enclose(layers[0], members, tuplet)


def _complete_tuplets(layer: Element, length: Fraction | None) -> None:
    """A tuplet may lack its ratio, or be marked only by `tuplet="i1"` to `"t1"` on its notes."""
    for tuplet in layer.iter("tuplet"):
        _complete_ratio(tuplet, onsets_in(tuplet)[1])
    groups = list(_marked_groups(layer))
    if not groups or (total := onsets_in(layer)[1]) == length:
        return
    for group in groups:
        written = sum((timed.duration for timed in group), Fraction(0))
        tuplet = Element("tuplet")
        if length and len(groups) == 1 and total > length and not _without_duration(layer):
            ratio = (length - total + written) / written
            if ratio >= Fraction(1, 2) and ratio.denominator % 2:
                tuplet.attrib = {"num": str(ratio.denominator), "numbase": str(ratio.numerator)}
        _complete_ratio(tuplet, written)
        if tuplet.get("num") not in ("3", str(len(group))):  # a guess that the player cannot count
            tuplet.attrib |= {"num.visible": "false", "bracket.visible": "false"}
        _enclose(layer, [timed.element for timed in group], tuplet)


def _marked_groups(layer: Element) -> Iterator[list[Timed]]:
    group: list[Timed] = []
    for timed in timed_elements(layer):
        marks = " ".join(part.get("tuplet", "") for part in timed.element.iter())
        if timed.ratio != 1 or {"num", "dur.ges"} & set(timed.element.attrib):
            group = []
        elif "i1" in marks:
            group = [timed]
        elif group:
            group.append(timed)
            if "t1" in marks:
                yield group
                group = []


def _complete_ratio(tuplet: Element, written: Fraction) -> None:
    """Three, five or seven go in the time of the power of two below, and two or four in the time of three."""
    odd = written.numerator // (written.numerator & -written.numerator or 1)
    count = tuplet.attrib.setdefault("num", str(odd if odd > 1 else 2))
    if count.isdecimal() and "numbase" not in tuplet.attrib:
        below = 1 << (int(count).bit_length() - 1)
        tuplet.set("numbase", str(below if below != int(count) else 3 * max(below // 4, 1)))


def _enclose(layer: Element, members: Sequence[Element], tuplet: Element) -> None:
    """Wraps the members in the tuplet. Members that share only part of a beam are stretched instead."""
    wanted = set(members)
    for parent in layer.iter():
        held = [{timed.element for timed in timed_elements(_alone(child))} for child in parent]
        places = [place for place, each in enumerate(held) if each & wanted]
        if places and set().union(*held[places[0] : places[-1] + 1]) == wanted:
            tuplet[:] = parent[places[0] : places[-1] + 1]
            parent[places[0] : places[-1] + 1] = [tuplet]
            return
    ratio: Mapping[str, str] = tuplet.attrib
    for member in members if ratio["num"].isdecimal() and ratio.get("numbase", "").isdecimal() else ():
        stretch(member, Fraction(int(ratio["numbase"]), int(ratio["num"])))


def _alone(child: Element) -> Element:
    holder = Element("layer")
    holder.append(child)
    return holder


def _without_duration(layer: Element) -> list[Timed]:
    return [
        timed
        for timed in timed_elements(layer)
        if timed.element.tag in ("space", "rest") and "dur" not in timed.element.attrib
    ]


def _fill(layer: Element, length: Fraction) -> None:
    """Spaces and rests with no duration share what the layer lacks."""
    gaps = _without_duration(layer)
    if not gaps or not length:
        return
    lacking = length - onsets_in(layer)[1] + sum(gap.duration for gap in gaps)
    share = lacking / len(gaps)
    if share > 0 and share.denominator & (share.denominator - 1):  # no note has such a value
        share = Fraction(1, 1 << int(1 / share).bit_length())
    for gap in gaps:
        duration = (lacking if gap is gaps[-1] else share) / gap.ratio
        lacking -= share
        if duration <= 0:
            gap.parent.remove(gap.element)
        elif gap.element.tag == "rest" and duration == length and gap.parent is layer:
            gap.element.tag = "mRest"
        else:
            value = min(1 << (-(-duration.denominator // duration.numerator) - 1).bit_length(), 2048)
            gap.element.attrib.pop("dots", None)
            gap.element.set("dur", str(value))
            if duration * value == Fraction(3, 2):
                gap.element.set("dots", "1")
            elif duration * value != 1:
                stretch(gap.element, duration * value)
