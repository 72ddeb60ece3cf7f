"""Mends a user's MEI where it is valid, yet Verovio would draw it wrong or not at all."""

from itertools import islice
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.mei_rhythm import mend_rhythm
from pyscore.notation.outline import ID, target
from pyscore.notation.signatures import signatures_by_bar


def mend_mei(music: Element) -> None:
    _gather_definitions(music)
    _give_clefs(music)
    _close_holes(music)
    _move_marks_to_their_bars(music)
    mend_rhythm(music)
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
    for syllable in music.iterfind(
        ".//syl[@ho]"
    ):  # an offset made for another spacing lands on the next word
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


def _close_holes(music: Element) -> None:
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
