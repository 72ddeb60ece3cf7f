"""MEI for the signs over single notes: ornaments, fermatas, arpeggios and fingerings."""

from collections.abc import Callable

from pyscore.notation.gmn.accidentals import ACCIDENTALS, drawable
from pyscore.notation.gmn.anchors import Anchors
from pyscore.notation.gmn.markup import Attributes, add_text, side
from pyscore.notation.gmn.music import pitches_in
from pyscore.notation.gmn.symbols import Symbol
from pyscore.notation.gmn.tags import Tag

_FERMATAS = {"short": "angular", "long": "square"}


def write_ornaments(anchors: Anchors) -> None:
    for event, symbols in anchors.setting.of_event.items():
        if event.notes[0].fret:
            _fret_words(anchors, symbols[0])
        for name, tag in event.tags.items():
            if name in _ON_NOTES and event.kind == "note":
                _ON_NOTES[name](anchors, tag, symbols)
            elif name in _ON_ANY:
                _ON_ANY[name](anchors, tag, symbols)


def _fret_words(anchors: Anchors, symbol: Symbol) -> None:
    """A tablature line holds only numbers, so any other fret is written over the staff."""
    frets = [head.note.fret for head in symbol.heads]
    if words := dict.fromkeys(fret.text for fret in frets if fret and fret.number is None):
        add_text(anchors.on_symbol("dir", symbol, None, {"place": "above"}), " ".join(words))


def _place(tag: Tag, symbol: Symbol) -> str:
    return side(tag) or symbol.side or "above"


def _accidental(anchors: Anchors, tag: Tag, symbol: Symbol) -> Attributes:
    """The accidental of the neighbour note that the tag names, unless the key gives that accidental."""
    note = symbol.heads[-1].note
    named = pitches_in(tag.text("note"), 1)
    if not named or not note.pitch:
        return {}
    staff = anchors.staff_of(symbol)
    step, alter, _ = named[0].transposed(*staff.transposition.at(symbol.date))
    alter = drawable(alter + (tag.number("detune") or 0))
    if alter == staff.key.at(symbol.date).alterations()[step] and not tag.text("accidental"):
        return {}
    is_lower = (named[0].step - note.pitch.step) % 7 > 3
    return {"accidlower" if is_lower else "accidupper": ACCIDENTALS[alter]}


def _trill(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    """A wavy line shows a trill that goes on over a tie, or one that has no "tr"."""
    first, last = symbols[0], symbols[-1]
    attributes = {"place": _place(tag, first), **_accidental(anchors, tag, first)}
    goes_on = first.heads[0].is_tied_to and not tag.text("note")
    is_bare = goes_on or not (tag.flag("tr", True) and tag.flag("begin", True))
    if is_bare or (tag.flag("wavy", True) and (first is not last or "tie" in first.event.tags)):
        stop = anchors.beat(last.measure, last.date + last.duration * 7 / 8)
        attributes |= {"extender": "true", "tstamp2": f"{last.measure - first.measure}m+{stop}"}
    anchors.on_symbol("trill", first, tag, attributes | {"lstartsym": "none" * is_bare})


def _mordent(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    kind = tag.text("type")
    attributes = {
        "form": "lower" if "inverted" in kind else "upper",
        "long": "true" * (kind in ("prallprall", "prallinverted")),
        "place": _place(tag, symbols[0]),
    }
    anchors.on_symbol("mordent", symbols[0], tag, attributes | _accidental(anchors, tag, symbols[0]))


def _turn(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    kind = tag.text("type")
    attributes = {"form": "lower" if kind == "inverted" else "upper", "place": _place(tag, symbols[0])}
    if kind == "invertedb":
        attributes |= {"glyph.auth": "smufl", "glyph.name": "ornamentTurnSlash"}
    anchors.on_symbol("turn", symbols[0], tag, attributes | _accidental(anchors, tag, symbols[0]))


def _arpeggio(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    order = tag.text("direction")
    if len(symbols[0].heads) > 1:
        arrow = {"arrow": "true", "order": order} if order in ("up", "down") else {}
        anchors.on_symbol("arpeg", symbols[0], tag, {"plist": f"#{symbols[0].id}", "startid": "", **arrow})


def _fingering(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    """The fingers of a chord are stacked in the order of its notes."""
    heads = sorted(symbols[0].heads, key=lambda head: head.pitch.degree)
    tags = dict.fromkeys(head.note.tags["fingering"] for head in heads if "fingering" in head.note.tags)
    fingers = [(each, finger) for each in tags for finger in each.text("text").split(",") if finger.strip()]
    is_lowered = (tag.half_spaces("dy") or 0) < 0
    place = (
        side(tag) or anchors.setting.options.get("fingeringPos") or symbols[0].side or "below" * is_lowered
    )
    for each, finger in reversed(fingers) if place == "below" else fingers:
        attributes = {"place": "below" if place == "below" else "above"}
        add_text(anchors.on_symbol("fing", symbols[0], each, attributes), finger.strip())


def _fermata(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    shape = _FERMATAS.get("short" if tag.name == "shortFermata" else tag.text("type"), "")
    place = _place(tag, symbols[-1])
    attributes = {"shape": shape, "place": place, "form": "inv" if place == "below" else "norm"}
    anchors.on_symbol("fermata", symbols[-1], tag, attributes)


def _bar_count(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    """The rest keeps its own length, so the count is only a figure over it."""
    if symbols[0].event.kind == "rest" and tag.text("count"):
        element = anchors.on_symbol("dir", symbols[0], tag, {"place": "above"})
        add_text(
            element, tag.text("count"), {"fontweight": "bold", "fontstyle": "normal", "fontsize": "150%"}
        )


def _remark(anchors: Anchors, tag: Tag, symbols: list[Symbol]) -> None:
    if text := tag.text("text"):
        add_text(anchors.on_symbol("dir", symbols[0], tag, {"place": "above"}), text, {"fontsize": "80%"})


_Writer = Callable[[Anchors, Tag, list[Symbol]], None]
_ON_NOTES: dict[str, _Writer] = {
    "trill": _trill,
    "mordent": _mordent,
    "turn": _turn,
    "arpeggio": _arpeggio,
    "fingering": _fingering,
    "alter": _remark,
    "tremolo": _remark,
}
_ON_ANY: dict[str, _Writer] = {"fermata": _fermata, "shortFermata": _fermata, "mrest": _bar_count}
