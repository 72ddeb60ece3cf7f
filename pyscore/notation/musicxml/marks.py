"""MusicXML marks that Verovio drops or misplaces, put in a form that it draws."""

import re
from collections.abc import Mapping
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement

from pyscore.notation.fonts import HEAD_SHAPES, SWAPPED, accordion_symbol
from pyscore.notation.form.signs import kind_of_words
from pyscore.notation.musicxml.parts import direction_of, number_in, set_child
from pyscore.notation.musicxml.rhythm import Note, Part
from pyscore.notation.outline import ID
from pyscore.notation.xml_trees import nested, remove_children

_ALTER_SIGNS = {-2: "\U0001d12b", -1: "♭", 1: "♯", 2: "\U0001d12a"}
_DIRECTION_TEXTS = {"damp": "\ue638", "damp-all": "\ue639", "eyeglasses": "(look)"}
_PEDALS = {"resume": "start", "discontinue": "stop"}  # which Verovio does not know
BEAT_SYMBOLS = {"breve": "\ueca0", "whole": "\ueca2", "half": "\ueca3", "quarter": "\ueca5"}
BEAT_SYMBOLS |= {"eighth": "\ueca7", "16th": "\ueca9", "32nd": "\uecab", "64th": "\uecad"}
_NOTE_TEXTS = {
    "pluck": "",
    "fret": "",
    "hammer-on": "H",
    "pull-off": "P",
    "tap": "T",
    "heel": "U",
    "toe": "Λ",
    "thumb-position": "Ϙ",
    "double-tongue": "··",
    "triple-tongue": "···",
    "other-technical": "",
    "other-articulation": "",
    "stress": "\ue4b6",
    "unstress": "\ue4b8",
    "scoop": "scoop",
    "plop": "plop",
    "doit": "doit",
    "falloff": "fall",
    "shake": "\ue56e",
}
_ACCIDENTAL_GLYPHS = {
    "sharp-1": "E450",
    "sharp-2": "E451",
    "sharp-3": "E452",
    "sharp-5": "E453",
    "flat-1": "E454",
    "flat-2": "E455",
    "flat-3": "E456",
    "flat-4": "E457",
}
# The fonts lack these accidentals, so a sign of the same width is laid out, and swapped in the drawing.
_STAND_INS = {
    "double-sharp-up": "x",
    "double-sharp-down": "x",
    "flat-flat-up": "ff",
    "flat-flat-down": "ff",
    "arrow-up": "n",
    "arrow-down": "n",
}
_CHORD_NAMES = {"Neapolitan": "(N6)", "Italian": "(It+6)", "French": "(Fr+6)", "German": "(Ger+6)"}
_CHORD_NAMES |= {"pedal": " ped.", "Tristan": "(Tristan)"}

Swaps = dict[str, dict[str, str]]  # by the id of a note: its `head` and its `accidental`


def mend_marks(part: Part) -> Swaps:
    """Mends the part in place. Returns the shapes that `swap_shapes` must put into the MEI."""
    _mend_colours(part.element)
    for unpitched in part.element.iterfind("measure/note/unpitched"):
        if unpitched.find("display-step") is None:  # the middle line
            set_child(unpitched, "display-step", "B")
            set_child(unpitched, "display-octave", 4)
    for measure in part.element:
        _mend_bar(measure)
        _give_voices_their_dynamics(measure)
    is_tablature = any(sign.text == "TAB" for sign in part.element.iterfind("measure/attributes/clef/sign"))
    swaps = {}
    for note in part.notes:
        _write_out_note_marks(note, is_tablature=is_tablature)
        _merge_notations(note.element)
        if swap := _take_unknown_shapes(note.element):
            swaps[note.element.attrib["id"]] = swap
    _apply_slash_style(part.element)
    return swaps


def swap_shapes(mei: Element, swaps: Mapping[str, Mapping[str, str]]) -> None:
    for note in mei.iter("note"):
        swap = swaps.get(note.get(ID, ""), {})
        if "head" in swap:
            note.set("type", SWAPPED + swap["head"])
        if (name := swap.get("accidental")) and (accidental := note.find("accid")) is not None:
            if name in _STAND_INS:
                accidental.attrib |= {"accid": _STAND_INS[name], "type": SWAPPED + name}
            else:
                accidental.attrib |= {"glyph.auth": "smufl", "glyph.num": f"U+{_ACCIDENTAL_GLYPHS[name]}"}


def _mend_bar(measure: Element) -> None:
    notes = [place for place, child in enumerate(measure) if child.tag == "note"]
    for place, child in enumerate(measure):
        if child.tag == "direction":
            _mend_direction(child, has_begun=bool(notes) and place > notes[0])
            if notes and place > notes[-1]:
                _end_at_barline(child)
        elif child.tag == "harmony":
            _mend_harmony(child)
        elif child.findtext("bar-style") == "heavy-light" and child.find("repeat") is None:
            set_child(child, "bar-style", "heavy")
    for harmony in measure.findall("harmony[frame]"):
        measure.insert(list(measure).index(harmony), _frame_as_words(harmony.findall("frame")[0]))


def _give_voices_their_dynamics(measure: Element) -> None:
    """Verovio forgets the voice of a direction, so the dynamics of voices on one staff go on their notes."""
    owned: list[tuple[Element, Element]] = []
    waiting: list[Element] = []
    for child in measure:
        if child.tag == "direction":
            is_plain = child.find("offset") is None and child.find("sound[@tempo]") is None
            if is_plain and [mark.tag for mark in child.iterfind("direction-type/*")] == ["dynamics"]:
                waiting.append(child)
        elif child.tag in ("note", "backup", "forward"):
            if len(waiting) == 1 and child.find("pitch") is not None:
                owned.append((waiting[0], child))
            waiting = []
    voices = {(note.findtext("staff"), note.findtext("voice")) for _, note in owned}
    for direction, note in owned:
        staff = note.findtext("staff")
        if direction.findtext("staff", staff) == staff and sum(other == staff for other, _ in voices) > 1:
            dynamics = direction.findall("direction-type/dynamics")[0]
            dynamics.set("placement", direction.get("placement", "below"))
            SubElement(note, "notations").append(dynamics)
            measure.remove(direction)


def _mend_direction(direction: Element, *, has_begun: bool) -> None:
    for mark in direction.iterfind("direction-type/*"):
        if mark.tag == "rehearsal" and has_begun:  # Verovio would move the mark to the bar line
            mark.tag = "words"
            mark.attrib = {
                "enclosure": "rectangle",
                "font-weight": "bold",
                "font-style": "normal",
            } | mark.attrib
        elif text := _direction_text(mark):
            mark.clear()
            mark.tag, mark.text = "words", text
            mark.set("font-style", "normal")
        elif mark.tag == "pedal" and mark.get("type") in _PEDALS:
            mark.set("type", _PEDALS[mark.attrib["type"]])
        if mark.tag in ("words", "rehearsal") and direction.find("direction-type/dynamics") is None:
            direction.attrib.setdefault(
                "placement", "below" if mark.get("default-y", "")[:1] == "-" else "above"
            )


def _end_at_barline(direction: Element) -> None:
    """Fine or D.C. after the last note would otherwise seem to belong to the next bar."""
    for words in direction.iterfind("direction-type/words"):
        if kind_of_words(words.text or "") and direction.find("offset") is None:
            words.attrib |= {"justify": "right", "halign": "right"}


def _mend_colours(part: Element) -> None:
    """MusicXML puts the alpha first, and MEI last. Some programs call all plain ink black."""
    for element in part.iterfind(".//*[@color]"):
        colour = element.attrib.pop("color").upper()
        colour = (
            f"#{colour[3:]}{colour[1:3]}".removesuffix("FF")
            if re.fullmatch("#[0-9A-F]{8}", colour)
            else colour
        )
        if colour != "#000000":
            element.set("color", colour)


def _mend_harmony(harmony: Element) -> None:
    for kind in harmony.iterfind("kind"):
        if name := _CHORD_NAMES.get(kind.text or ""):
            kind.attrib.setdefault("text", name)
    if harmony.find("root") is None and (function := harmony.findtext("function")):
        harmony.insert(0, nested("root/root-step", "C", text=function))


def _frame_as_words(frame: Element) -> Element:
    """The frets from the lowest string up, as guitarists write them: x32010."""
    frets = {number_in(note, "string"): str(number_in(note, "fret")) for note in frame.iterfind("frame-note")}
    strings = range(min(int(number_in(frame, "frame-strings", 6)), 12), 0, -1)
    separator = "-" if any(len(fret) > 1 for fret in frets.values()) else ""
    text = separator.join(frets.get(Fraction(n), "x") for n in strings)
    return direction_of("above", "words", text, **{"font-style": "normal"})


def _metronome_text(mark: Element) -> str:
    """The text for a metronome mark that Verovio cannot draw. Empty for any other mark."""
    units = [unit.text for unit in mark.iter("beat-unit")]
    if mark.find("metronome-note") is None and not {"long", "maxima"} & set(units):
        return ""
    text = ""
    for part in mark.iter():
        name = (part.text or "").strip()
        if part.tag in ("beat-unit", "metronome-type"):
            text += (" = " if text and part.tag == "beat-unit" else " ") + BEAT_SYMBOLS.get(name, name)
        elif part.tag in ("beat-unit-dot", "metronome-dot"):
            text += "."
        elif part.tag in ("per-minute", "metronome-relation"):
            text += f" = {name}" if part.tag == "per-minute" else " ="
        elif part.tag == "actual-notes":
            text += f"({name})"
    return text.strip()


def _direction_text(mark: Element) -> str:
    if mark.tag == "metronome":
        return _metronome_text(mark)
    if mark.tag == "harp-pedals":
        return " ".join(_note_name(pedal, "pedal") for pedal in mark)
    if mark.tag == "scordatura":
        return "scord. " + " ".join(_note_name(string, "tuning") for string in mark)
    if mark.tag == "accordion-registration":
        high, low = (mark.find(f"accordion-{rank}") is not None for rank in ("high", "low"))
        return accordion_symbol(high, int(number_in(mark, "accordion-middle")), low)
    if mark.tag == "string-mute":
        return "senza sord." if mark.get("type") == "off" else "con sord."
    if mark.tag == "other-direction" and mark.get("print-object") != "no":
        return (mark.text or "").strip()
    return _DIRECTION_TEXTS.get(mark.tag, "")


def _note_name(element: Element, prefix: str) -> str:
    sign = _ALTER_SIGNS.get(int(number_in(element, f"{prefix}-alter")), "")
    return element.findtext(f"{prefix}-step", "") + sign + element.findtext(f"{prefix}-octave", "")


def _write_out_note_marks(note: Note, *, is_tablature: bool) -> None:
    """Rewrites the marks that Verovio lacks as fingerings, which stack over their note."""
    texts = []
    for group in note.element.findall("notations/*"):
        for mark in list(group):
            if not (is_tablature and mark.tag in ("string", "fret")) and (text := _note_text(mark)):
                texts.append(text)
                group.remove(mark)
    if texts:
        technical = SubElement(SubElement(note.element, "notations"), "technical")
        for text in texts:
            SubElement(technical, "fingering").text = text


def _merge_notations(note: Element) -> None:
    """Verovio reads only the first of each kind of group."""
    if len(all_notations := note.findall("notations")) > 1:
        all_notations[0][:] = [mark for notations in all_notations for mark in notations]
        note[:] = [child for child in note if child not in all_notations[1:]]
    for notations in all_notations[:1]:
        for first, *others in filter(None, map(notations.findall, ("technical", "ornaments"))):
            for other in others:
                first.extend(other)
                notations.remove(other)


def _note_text(mark: Element) -> str:
    text = (mark.text or "").strip()
    if mark.get("type") == "stop" or mark.get("print-object") == "no":
        return ""
    if mark.tag == "string":
        return f"({text})" if text else ""
    if mark.tag == "bend":
        return f"bend {float(number_in(mark, 'bend-alter')):+g}"
    return (text or _NOTE_TEXTS[mark.tag]) if mark.tag in _NOTE_TEXTS else ""


def _take_unknown_shapes(note: Element) -> dict[str, str]:
    swap = {}
    head = note.find("notehead")
    if head is not None and (shape := (head.text or "").strip()) in HEAD_SHAPES:
        swap["head"] = shape.replace(" ", "-")
        head.text = "normal"
    accidental = (note.findtext("accidental") or "").strip()
    if accidental == "double-flat":  # as some programs misspell it
        set_child(note, "accidental", "flat-flat")
    elif accidental in _ACCIDENTAL_GLYPHS or accidental in _STAND_INS:
        swap["accidental"] = accidental
        set_child(note, "accidental", "natural")
    return swap


def _apply_slash_style(part: Element) -> None:
    styles: dict[str | None, Element] = {}
    for child in part.iterfind("measure/*"):
        for style in child.findall("measure-style[slash]"):
            styles[style.get("number")] = style.findall("slash")[0]
            remove_children(style, "slash")
        slash = styles.get(child.findtext("staff"), styles.get(None))
        if slash is not None and slash.get("type") == "start" and child.find("pitch") is not None:
            set_child(child, "notehead", "slash")
            if slash.get("use-stems") != "yes":
                set_child(child, "stem", "none")
