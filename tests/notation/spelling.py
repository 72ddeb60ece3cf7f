"""A shorthand for bars of MusicXML, and the places of the glyphs on an engraved page."""

import re
from xml.etree import ElementTree

from notation.scores import TYPES, musicxml, regions

from pyscore.notation import Job, unpack_notes
from pyscore.notation.engraver import engrave

_NOTE = re.compile(r"(~?)(\+?)([a-g])([#bn]?)(!?)(\d)(?::(\d+))?(-?)(?:@(\d))?")
_SIGNS = {"#": (1, "sharp"), "b": (-1, "flat"), "n": (0, "natural"), "": (0, "")}
_WORDS = {
    "|:": '<barline location="left"><repeat direction="forward"/></barline>',
    ":|": '<barline><repeat direction="backward"/></barline>',
    "|]": "<barline><bar-style>light-heavy</bar-style></barline>",
    "||": "<barline><bar-style>light-light</bar-style></barline>",
}


def spelt(text):
    """`c#5:6-@2` is a quaver, tied on, on staff 2. `!` writes its accidental, `~` makes a grace, `+` a chord.

    `<48` backs up for a new voice, and `>12` leaves a gap. `F4@2`, `key-3@1`, `3/4`, `8va@1` and `loco@1` are
    signs, `[1` and `1]` start and stop an ending, and `"Fine"` is words. XML goes between braces.
    """
    out, voice = [], 1
    for word in re.findall(r'\{[^}]*\}|"[^"]*"|\S+', text):
        name, _, staff = word.partition("@")
        number = f' number="{staff}"' * bool(staff)
        if word[0] == "{":
            out.append(word[1:-1])
        elif word[0] == '"':
            words = f"<direction-type><words>{word[1:-1]}</words></direction-type>"
            out.append(f'<direction placement="above">{words}</direction>')
        elif word in _WORDS:
            out.append(_WORDS[word])
        elif word[0] in "<>":
            tag, voice = ("backup", voice + 1) if word[0] == "<" else ("forward", voice)
            out.append(f"<{tag}><duration>{word[1:]}</duration></{tag}>")
        elif word[0] == "[":
            out.append(f'<barline location="left"><ending type="start" number="{word[1:]}"/></barline>')
        elif word[-1] == "]":
            out.append(f'<barline><ending type="stop" number="{word[:-1]}"/></barline>')
        elif name[0] in "GFC":
            clef = f"<clef{number}><sign>{name[0]}</sign><line>{name[1]}</line></clef>"
            out.append(f"<attributes>{clef}</attributes>")
        elif name.startswith("key"):
            out.append(f"<attributes><key{number}><fifths>{name[3:]}</fifths></key></attributes>")
        elif "/" in name:
            time = "<beats>{}</beats><beat-type>{}</beat-type>".format(*name.split("/"))
            out.append(f"<attributes><time{number}>{time}</time></attributes>")
        elif name in ("8va", "8vb", "loco"):
            kind = {"8va": "down", "8vb": "up", "loco": "stop"}[name]
            shift = f'<direction-type><octave-shift type="{kind}" size="8"/></direction-type>'
            out.append(f"<direction>{shift}<staff>{staff or 1}</staff></direction>")
        elif name[0] == "r":
            out.append(f"<note><rest/><duration>{name[2:] or 48}</duration><voice>{voice}</voice></note>")
        else:
            out.append(_note(*_NOTE.fullmatch(word).groups(), voice))
    return "".join(out)


def _note(grace, chord, step, sign, is_shown, octave, duration, tie, staff, voice):
    alter, name = _SIGNS[sign]
    duration = int(duration or 12)
    kind = "eighth" if grace else TYPES.get(duration)
    return (
        f"<note>{'<grace/>' * len(grace)}{'<chord/>' * len(chord)}"
        f"<pitch><step>{step.upper()}</step><alter>{alter}</alter><octave>{octave}</octave></pitch>"
        + f"<duration>{duration}</duration>" * (not grace)
        + f"<voice>{voice}</voice>"
        + f"<type>{kind}</type>" * bool(kind)
        + f"<accidental>{name}</accidental>" * len(is_shown)
        + f"<staff>{staff or 1}</staff>"
        + '<notations><tied type="start"/></notations>' * len(tie)
        + "</note>"
    )


def written(*parts, head=""):
    """Each part has its bars parted by `;`."""
    return musicxml(*([spelt(bar) for bar in part.split(";")] for part in parts), head=head)


def piece(*parts, head="", **settings):
    return engrave(Job("musicxml", written(*parts, head=head), **settings))


def pitches(engraving):
    return " ".join(f"{note.pitch:g}" for note in unpack_notes(engraving.notes))


def causes(engraving):
    return [warning.cause for warning in engraving.warnings]


def steps(engraving, staff=1, code="E0A4"):
    """Of the glyphs nearest that staff on a single line, from the left, in steps above its bottom line."""
    names = [name for name in engraving.pages[0].maps if name.startswith("staff")]
    bands = {int(name[5:]): regions(engraving, name)[0][2:4] for name in names}
    top, bottom = bands[staff]
    return [
        round((bottom - y) / (bottom - top) * 8)
        for _, y in sorted(places(engraving, code))
        if min(bands, key=lambda each: abs(sum(bands[each]) / 2 - y)) == staff
    ]


def places(engraving, code):
    """In pixels, on the first page."""
    page = engraving.pages[0]
    root = ElementTree.fromstring(page.svg)
    scale = page.width / float(root.get("viewBox").split()[2])

    def walk(element, x, y):
        *_, across, down = [0, 0, *map(float, re.findall(r"-?[\d.]+", element.get("transform", "")))]
        if f"#{code}" in element.attrib.values():
            yield (x + across) * scale, (y + down) * scale
        for child in element:
            yield from walk(child, x + across, y + down)

    return list(walk(root, 0, 0))
