"""The voices of an ABC tune, put on staves and into numbered bars."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.abc.repeats import is_first_ending
from pyscore.notation.abc.voice import Voice
from pyscore.notation.xml_trees import holding, nested

_LONGEST_UPBEAT = Fraction(3, 4)  # as a share of a bar, for an upbeat that does not complete the bar before


def add_parts(score: Element, voices: dict[str, Voice], grouping: str) -> list[Element]:
    """`grouping` is the tune's `%%score`. Returns the bars of the top staff."""
    staves = _staves(voices, grouping)
    divisions = lcm(*((item.length * 4).denominator for voice in voices.values() for item in voice.items))
    listing = SubElement(score, "part-list")
    if len(staves) > 1:
        listing.append(holding("part-group", group_symbol="brace" if "{" in grouping[:3] else "bracket"))
        listing[0].set("type", "start")
    for number, staff in enumerate(staves):
        listing.append(holding("score-part", part_name=staff[0].staff.name))
        listing[-1].set("id", str(number))
        part = SubElement(score, "part", id=str(number))
        for place, voice in enumerate(staff):
            _write_voice(voice, part, divisions, place)
        part[0].insert(0, nested("attributes/divisions", divisions))
    parts = score.findall("part")
    longest = max(parts, key=len)
    for index, (number, is_counted) in enumerate(_bar_numbers(longest, list(voices.values()))):
        for part in parts:
            part.extend([Element("measure")] * (len(part) == index))
            part[index].attrib = {"number": str(number)} | ({} if is_counted else {"implicit": "yes"})
    return list(parts[0])


def _staves(voices: dict[str, Voice], grouping: str) -> list[list[Voice]]:
    """Voices in round brackets share a staff, unless they transpose differently."""
    left = dict(voices)
    staves: dict[object, list[Voice]] = {}
    for place, group in enumerate(re.findall(r"\([^()]*\)|[^\s(){}\[\]|*]+", grouping)):
        for name in re.findall(r"[^\s()|*]+", group):
            if voice := left.pop(name, None):
                shifts = tuple(each.text for bar in voice.bars for each in bar.iter("chromatic"))
                staves.setdefault((place, shifts), []).append(voice)
    return [*staves.values(), *([voice] for voice in left.values())]


def _write_voice(voice: Voice, part: Element, divisions: int, place: int) -> None:
    """`place` counts the voices that are on this staff already."""
    for item in voice.items:
        for note in item.notes:
            note.append(nested("duration", item.length * 4 * divisions))
    has_clef = part.find("measure/attributes/clef") is not None
    for index, bar in enumerate(voice.bars):
        for layer in bar.iter("voice"):
            layer.text = f"{place}.{layer.text}"
        if index < len(part):
            SubElement(part[index], "backup")
            part[index].extend(
                child
                for child in bar
                if child.tag not in ("attributes", "barline", "print")
                or (not has_clef and child.find("clef") is not None)
            )
        else:
            part.append(bar)
        _measure_backups(part[index])


def _measure_backups(bar: Element) -> None:
    """Gives each <backup> the duration that returns to the start of the bar."""
    position = 0
    for child in bar:
        if child.tag == "backup":
            child[:] = [nested("duration", position)]
            position = 0
        elif child.find("chord") is None:
            position += int(child.findtext("duration", "0"))


def _bar_numbers(part: Element, voices: Sequence[Voice]) -> list[tuple[int, bool]]:
    """Each bar's number, and whether the bar counts. Upbeats and second halves of split bars do not."""
    filled: dict[int, Fraction] = {}  # how much of its metre each bar holds
    for item in (item for voice in voices for item in voice.items):
        share = (item.moment.onset + item.length) / item.bar_length if item.bar_length else Fraction(1)
        filled[item.moment.bar] = max(filled.get(item.moment.bar, share), share)
    numbers = []
    number, lacking, lacking_before_endings = 0, Fraction(0), Fraction(0)
    for index, bar in enumerate(part):
        share, is_last = filled.get(index, Fraction(1)), index == len(part) - 1
        if (ending := bar.find("barline/ending[@type='start']")) is not None:
            is_first = is_first_ending(ending.attrib["number"])
            lacking = lacking_before_endings = lacking if is_first else lacking_before_endings
        if not index:
            is_upbeat = share < 1 and not is_last
        else:
            opens = (
                _ends_section(part[index - 1]) or bar.find("barline/repeat[@direction='forward']") is not None
            )
            is_upbeat = (
                opens and share <= _LONGEST_UPBEAT and ending is None and not (is_last or _ends_section(bar))
            )
        is_counted = not is_upbeat and share != lacking
        number += is_counted
        lacking = 1 - share if is_counted else Fraction(0)
        numbers.append((number, is_counted))
    return numbers


def _ends_section(bar: Element) -> bool:
    return bar.find("barline[@location='right']/*") is not None
