"""Engraved music: Guido, MusicXML, MEI and ABC."""

import re
from collections.abc import Callable
from dataclasses import replace

from pyscore.features.graphics.text import LONGEST_WRITTEN
from pyscore.features.music.contents import (
    Formula,
    Music,
    Write,
    music_of,
    read_formula,
    refreshed,
    restored,
    worked_out,
)
from pyscore.features.music.engraving import ENGRAVING_ATTRIBUTES, order_engraving, read_settings
from pyscore.features.music.page_turning import follow
from pyscore.features.music.sheet import (
    Sheet,
    arrange,
    engraved_parts,
    first_page,
    has_engraved_map,
    nearby_pages,
    replicate_pages,
    sheet_of,
)
from pyscore.features.sync.map_parts import OwnMaps
from pyscore.features.sync.maps import name_and_last
from pyscore.notation import Engraving, Language
from pyscore.scene.arguments import (
    LARGEST_INT,
    Values,
    expect,
    first_choice,
    to_floats,
    to_int,
    to_name,
    to_text,
)
from pyscore.scene.attribute import Attribute, Key, followed_by, keyed, positive_integer
from pyscore.scene.call import Call, Method, Query
from pyscore.scene.errors import BadParameters
from pyscore.scene.geometry import WINDOW_SHARES, forget_share, has_share, length
from pyscore.scene.kind import Content, Kind, Reading
from pyscore.scene.node import Node
from pyscore.scene.registry import Level, Messages, Registration
from pyscore.script.score_expressions import is_expression, spell_expression

# The answer to a `get` of these names waits for the engraver.
ENGRAVED = frozenset(("*", "duration", "width", "height", "frame", "page", "pageCount", "systemCount"))
_MAP_NAME = re.compile(r"|page|system|systemflat|(staff|voice)[1-9]\d{0,3}")


def _read_text(language: Language, call: Call) -> Content:
    """Pd cuts a text into words, so several arguments are joined."""
    text = " ".join(map(to_text, call.args)) if len(call.args) > 1 else call.only_name()
    if language == "gmn" and is_expression(text):
        return Content({}, state=_music_by(call, read_formula(call, text)))
    return Content({}, state=Music(language, text, text))


def _music_by(call: Call, formula: Formula) -> Music:
    text = call.meanwhile(lambda: worked_out(formula), sum(map(len, formula.values)))
    return Music("gmn", text, text, formula=formula)


def _use_formula(call: Call) -> None:
    """`restore` is what `save` writes: the expression, its tree, and its operands as they were last read."""
    node, order = call.node, first_choice(call.args, ("reeval", "reset", "renew", "restore"))
    former = music_of(node)
    if order == "restore":
        node.content = replace(former, formula=restored([to_name(each) for each in call.args[1:]]))
        return
    expect(call.args, 1)
    if not former.formula:
        raise BadParameters(f"{node.name} was not set by an expression")
    node.content = _music_by(call, refreshed(call, former.formula, wholly=order != "reeval"))
    if node.content != former:
        _after_set(call, former)
        call.score.events.fire(node, "newData")


def _spelt(part: str) -> Reading:
    return lambda node: (
        [(spell_expression(getattr(formula, part)),)] if (formula := music_of(node).formula) else []
    )


def _saved_state(node: Node) -> list[Values]:
    state: list[Values] = [("map", name) for name in sorted(sheet_of(node).asked_maps) if name]
    if formula := music_of(node).formula:
        state.append(
            ("expr", "restore", *map(spell_expression, (formula.written, formula.tree)), *formula.values)
        )
    return state


def _read_file(language: Language, call: Call) -> Content:
    name, settings = to_name(expect(call.args[:1], 1)[0]), read_settings(call.args[1:])
    path, files = call.locate(name), call.score.files
    music = Music(language, files.read(path), name, files.display_name(path))
    return Content(settings, state=music, file=path)


def _after_set(call: Call, _: object) -> None:
    sheet_of.put(call.node, sheet_of.find(call.node) or Sheet())
    call.node.is_duration_given = False
    order_engraving(call)


def _before_removal(call: Call) -> None:
    follow(replace(call, args=()))
    sheet_of.drop(call.node)
    call.node.tell_date_listeners()


def _once_engraved(node: Node, action: Callable[[], None]) -> None:
    if sheet := sheet_of.find(node):
        sheet.once_engraved(action)
    else:
        action()


def _rewrite(call: Call, text: str, writes: tuple[Write, ...] = ()) -> None:
    if len(text) > LONGEST_WRITTEN:
        raise BadParameters(f"a stream has at most {LONGEST_WRITTEN:,} characters")
    call.node.content = Music("gmnstream", text, text, writes=writes)
    _after_set(call, None)
    call.score.events.fire(call.node, "newData")


def _write(call: Call) -> None:
    if not call.args:
        raise BadParameters("the text is missing")
    music = music_of(call.node)
    text = " ".join(map(to_text, call.args))
    # The text of `set` may be faulty, and must not spoil the writes that follow.
    earlier = music.writes or (Write(music.written, call, is_reported=music is sheet_of(call.node).faulty),)
    _rewrite(call, music.written + text, (*earlier, Write(text, call)))


def _clear(call: Call) -> None:
    expect(call.args, 0)
    _rewrite(call, "")


def _choose_map(call: Call) -> None:
    """Notation has all its maps already, so `map` only chooses the maps that `debug map` shows."""
    first, last = name_and_last(call, "the name of a map, or del,")
    name = first if last == "del" else last
    if not _MAP_NAME.fullmatch(name) or (first and last != "del"):
        raise BadParameters("the maps of notation are page, system, systemflat, staffN and voiceN")
    asked = sheet_of(call.node).asked_maps
    (asked.discard if last == "del" else asked.add)(name)
    call.node.resend("maps")


def _refuse_written_map(_: Call) -> None:
    raise BadParameters("notation makes its own maps")


def _rearranging(row: Attribute) -> Attribute:
    def rearrange(call: Call) -> None:
        arrange(call.node)
        if row.name != "page":
            call.node.tell_date_listeners()

    return followed_by(row, rearrange)


def _turn(call: Call) -> None:
    page = first_page(call.node) + to_int(expect(call.args, 1)[0])
    call.node.put("page", (min(max(page, 1), len(sheet_of(call.node).pages) or LARGEST_INT),))
    arrange(call.node)


def _fit(room: Callable[..., tuple[float, float]], count: int) -> Method:
    def write(call: Call) -> None:
        sides = to_floats(call.args, count)
        if min(sides) < 0:
            raise BadParameters("a size cannot be below 0")
        call.node.put("fit", room(*sides))
        for side in ("width", "height"):
            forget_share(call.node, WINDOW_SHARES[side])
        arrange(call.node)

    return write


def _side(name: str, other: str, room: Callable[[float], tuple[float, float]]) -> Attribute:
    doc = "With the margins. Once set it is kept, and the other side follows"
    row = keyed(Key(name, (0.0,)), "f", doc, _fit(room, 1), is_saved=lambda node: has_share(node, name))
    return length(row, overrules=other)


_ATTRIBUTES = (
    replace(
        _rearranging(positive_integer("page", "The first page on show, from 1")), relatives={"dpage": _turn}
    ),
    _rearranging(positive_integer("columns", "How many pages stand side by side", default=2)),
    _rearranging(positive_integer("rows", "How many rows of pages there are")),
    *ENGRAVING_ATTRIBUTES,
    keyed(
        Key("follow", ("",)),
        "s",
        "The object whose date turns the pages. With no name, none does",
        follow,
        is_saved_last=True,
    ),
    _side("width", "height", lambda width: (width, 0.0)),
    _side("height", "width", lambda height: (0.0, height)),
    keyed(
        Key("fit", (0.0, 0.0)),
        "f f",
        "A width and a height to fill as far as the ratio allows. 0 is no bound",
        _fit(lambda *sides: sides, 2),
        is_saved=lambda node: not (has_share(node, "width") or has_share(node, "height")),
    ),
)


def _count(read: Callable[[Engraving], Values]) -> Reading:
    return lambda node: [read(engraving) if (engraving := sheet_of(node).engraving) else (0,)]


def _notation(name: str, language: Language, doc: str, **methods: Method) -> Kind:
    is_file = name == f"{language}f"
    return Kind(
        name,
        "path [attribute value]…" if is_file else "s",
        doc,
        lambda call: (_read_file if is_file else _read_text)(language, call),
        lambda node: (music_of(node).written,),
        own_attributes=_ATTRIBUTES,
        own_methods={"map": _choose_map, "map+": _refuse_written_map, "mapf": _refuse_written_map, **methods},
        own_readings={
            "pageCount": _count(lambda engraving: (len(engraving.pages),)),
            "systemCount": _count(lambda engraving: engraving.systems),
            "movementCount": _count(lambda engraving: (engraving.movements,)),
            "expr": _spelt("written"),
            "exprTree": _spelt("tree"),
        },
        has_natural_size=True,
        own_derived={"sheets": replicate_pages},
        ahead={"maps": nearby_pages},
        has_natural_duration=True,
        traits=(OwnMaps(engraved_parts, has_engraved_map, are_sent_when_used=True),),
        once_ready=_once_engraved,
        late_readings=ENGRAVED,
        saved_state=_saved_state,
        after_set=_after_set,
        before_removal=_before_removal,
    )


GMN = _notation(
    "gmn",
    "gmn",
    "[Notation](notation.md) in Guido's language, or a [score expression](notation.md#score-expressions)",
    expr=_use_formula,
)
GMNF = _notation("gmnf", "gmn", "The Guido notation in a file")
GMNSTREAM = _notation(
    "gmnstream",
    "gmnstream",
    "Guido notation that is still being written. `write s` adds to it, and `clear` empties it",
    write=_write,
    clear=_clear,
)
NOTATION_KINDS = (
    GMN,
    GMNF,
    GMNSTREAM,
    _notation("musicxml", "musicxml", "Notation in MusicXML"),
    _notation("musicxmlf", "musicxml", "The MusicXML in a file, plain or compressed"),
    _notation("mei", "mei", "Notation in MEI"),
    _notation("meif", "mei", "The MEI in a file"),
    _notation("abc", "abc", "Notation in ABC"),
    _notation("abcf", "abc", "The ABC in a file"),
)


_VERSIONS: dict[str, Query] = {
    "guido-version": lambda _: [("1.7.8",)],  # pyscore reads the language of this Guido engine.
    "musicxml-version": lambda _: [("4.0",)],
}

REGISTRATION = Registration(
    kinds=NOTATION_KINDS,
    suffixes={"gmnf": "gmn", "musicxmlf": "xml musicxml mxl", "meif": "mei", "abcf": "abc"},
    messages=(Messages(Level.ANY, events=("pageCount",)), Messages(Level.APPLICATION, readings=_VERSIONS)),
)
