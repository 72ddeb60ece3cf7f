"""Prints reference.md from the tables of messages, types and sound processes. Run by `make reference`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from pyscore.features.builtin import REGISTRY
from pyscore.features.sounds.commands import Parameter
from pyscore.features.sounds.note_playing import NOTES_PARAMETERS
from pyscore.scene import Score
from pyscore.scene.attribute import Attribute
from pyscore.scene.kind import Kind
from pyscore.scene.node import Node
from pyscore.service.offline.run import OfflineRun
from pyscore.sound import CATALOGUE
from pyscore.sound.processes.process import COMMON

ENDINGS = {"hold": "It holds until `stop`.", "silent": "It falls silent by itself."}
INTRODUCTION = """# Reference

`make reference` writes this page from the tables in the code.
`f` is a float, `i` an integer and `s` a string; `?` marks what is optional and `+` what may repeat.
A `time` is in whole notes: `3 4`, `2`, `"3/4"`, or a float, of which four decimals count.
`get NAME` reads any attribute. A relative form adds to the value."""

# The section that explains a message, where that is not its receiver's own.
SECTIONS = {
    "scenes.md#queries": "get",
    "scenes.md#saving-and-exporting": "save export exportAll",
    "scenes.md#windows": "foreground",
    "scripts.md#loading": "load read preprocess eval rootPath",
    "time.md#watches": "watch watch+ event push pop keyDown keyUp",
    "time.md#chance": "seed",
    "time.md#the-order-of-things": "rate",
    "sync.md#maps": "map map+ mapf",
    "network.md#osc": "hello",
    "network.md#forwarding": "forward",
    "ensembles.md#conducting": "display displays",
    "ensembles.md#turning-pages": "turn",
    "installations.md#when-something-fails": "voices streams",
    "formats.md": "parse",
    "inscore.md#accepted-with-less-effect": "edit refresh compatibility",
}
TYPE_SECTIONS = {
    "#txt": "txt txtf html htmlf",
    "notation.md": "gmn gmnf gmnstream musicxml musicxmlf mei meif abc abcf",
    "notation.md#piano-rolls": "pianoroll pianorollf pianorollstream",
    "sound.md": "sound audio",
    "boxes.md": "timeline",
}
OF_TYPES = {
    "scenes.md#queries": "text width height",
    "notation.md": "expr exprTree pageCount systemCount",
    "#pianoroll": "voiceColor",
}
# A node has no table of its methods. The tests hold these to what it says that it takes.
NODES = {
    "/ITL/log": (
        "scenes.md#the-application",
        "write clear save get foreground show wrap level x y scale width height",
    ),
    "/ITL/stats": ("scenes.md#the-application", "get reset"),
    "/ITL/debug": ("scenes.md#the-application", "osc get"),
    "/ITL/filter": ("network.md#forwarding", "accept reject get"),
    "SCENE/filter": ("network.md#forwarding", "accept reject get"),
    "SCENE/javascript": ("scripts.md#javascript", "run get"),
    "SCENE/fileWatcher": ("scripts.md#live-coding", "watch watch+ get changed"),
    "OBJECT/sync": ("sync.md#sync", "get"),
    "OBJECT/debug": ("sync.md#maps", "map name get"),
    "OBJECT/signal": ("signals.md#connections", "connect disconnect get"),
    "OBJECT/signal/NAME": ("signals.md", "size set default reset at follow alias del get"),
}


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))


def attribute_table(
    score: Score, kind: Kind, attributes: Iterable[Attribute], given: Sequence[str] = ()
) -> str:
    fresh = Node("fresh", None, kind, score.scheduler, score.changes, score.events.cross_running)

    def cells(row: Attribute) -> Sequence[str]:
        default = " ".join(
            f"{value:g}" if isinstance(value, float) else str(value) for value in row.read(fresh)
        )
        relatives = ", ".join(f"`{name}`" for name in row.relatives)
        return (
            f"`{row.name} {row.signature}`",
            "from `set`" if row.name in given else default,
            relatives,
            row.doc,
        )

    return table(("Attribute", "Default", "Relative", "Meaning"), map(cells, attributes))


def parameter_table(parameters: Mapping[str, Parameter], *, with_defaults: bool = True) -> str:
    def cells(name: str, row: Parameter) -> Sequence[str]:
        default = row.words[int(row.default)] if row.words else f"{row.default:g}"
        values = ", ".join(row.words) or f"{row.low:g} to {row.high:g}"
        changes = "at the next `start`" if row.fixed_at_start else "at once"
        return f"`{name}`", default if with_defaults else "0, or as below", values, changes, row.doc

    heads = ("Parameter", "Default", "Range", "Changes", "Meaning")
    return table(heads, (cells(name, row) for name, row in parameters.items()))


def by_name(sections: Mapping[str, str]) -> dict[str, str]:
    return {name: section for section, names in sections.items() for name in names.split()}


def linked(names: Iterable[str], usual: str, others: Mapping[str, str] = SECTIONS) -> str:
    grouped: dict[str, list[str]] = {}
    for name in sorted(names, key=str.lower):
        grouped.setdefault(by_name(others).get(name, usual), []).append(f"`{name}`")
    return "; ".join(f"[{', '.join(group)}]({section})" for section, group in grouped.items())


def message_rows() -> Iterator[Sequence[str]]:
    application, scenes, objects = REGISTRY.messages.values()
    shared, window = objects.methods.keys() & scenes.methods.keys(), REGISTRY.scene
    yield (
        "`/ITL`",
        linked(application.methods, "scenes.md#the-application"),
        linked(application.readings, "scenes.md#queries"),
    )
    yield (
        "A scene or an object",
        linked(shared, "scenes.md"),
        linked([*objects.readings, "*"], "scenes.md#queries", {}),
    )
    yield (
        "A scene",
        linked({*scenes.methods, *window.own_methods} - shared, "scenes.md"),
        linked({*scenes.readings, *window.own_readings} - objects.readings.keys(), "scenes.md#queries"),
    )
    yield "An object", linked(objects.methods.keys() - shared, "scenes.md"), ""
    types: dict[tuple[str, str], list[str]] = {}
    for kind in REGISTRY.kinds.values():
        section = by_name(TYPE_SECTIONS).get(kind.name, "scenes.md#queries")
        methods = linked(kind.own_methods.keys() - objects.methods.keys(), section, OF_TYPES)
        types.setdefault((methods, linked(kind.own_readings, section, OF_TYPES)), []).append(f"`{kind.name}`")
    yield from ((", ".join(names), *cells) for cells, names in types.items() if any(cells))


def node_rows() -> Iterator[Sequence[str]]:
    for address, (section, methods) in NODES.items():
        yield f"[`{address}`]({section})", ", ".join(f"`{name}`" for name in methods.split())


def key_rows() -> Iterator[Sequence[str]]:
    by_types: dict[str, list[str]] = {}
    for name, key in sorted(REGISTRY.keys.items()):
        letters = " ".join(each.__name__[0] for each in key.record or map(type, key.default))
        default = (f'"{value}"' if isinstance(value, str) else f"{value:g}" for value in key.default)
        types = f"({letters})+?" if key.record else letters
        by_types.setdefault(types, []).append(f"`{' '.join((name, *default))}`")
    return ((f"`{types}`", ", ".join(keys)) for types, keys in sorted(by_types.items()))


def sections() -> Iterator[str]:
    score = OfflineRun([], print).score
    yield INTRODUCTION
    yield "## Messages"
    yield "These are all the methods and queries besides the attributes below. Each links to its arguments."
    yield table(("To", "Methods", "Names for `get`"), message_rows())
    yield "## Nodes"
    yield "A scene has the nodes of an object too. `sync` also takes a link, and a signal its values."
    yield table(("Address", "Methods"), node_rows())
    yield "## Attributes of every object"
    for title, attributes in REGISTRY.attributes.items():
        yield f"### {title}"
        yield attribute_table(score, REGISTRY.kinds["rect"], attributes.values())
    yield "## Types"
    first_with: dict[tuple[int, ...], str] = {}
    for kind in (*REGISTRY.kinds.values(), REGISTRY.scene):
        yield f"### {kind.name}"
        usage = "/ITL/NAME new" if kind is REGISTRY.scene else f"set {kind.name} {kind.signature}".strip()
        defaults = [f"`{key} {' '.join(map(str, values))}`" for key, values in kind.own_defaults.items()]
        yield f"`{usage}`: {kind.doc}." + (f" It starts with {', '.join(defaults)}." if defaults else "")
        model = first_with.setdefault(tuple(map(id, kind.own_attributes)), kind.name)
        if kind.has_natural_size and model != kind.name:
            yield f"Its attributes are those of [{model}](#{model})."
        elif kind.own_attributes:
            given = ("width", "height") if kind.has_natural_size else kind.signature.split()
            yield attribute_table(score, kind, kind.own_attributes, given)
    yield "## Sound processes"
    yield "Each has these parameters, but `click` has no fades. [Sound](sound.md) explains them."
    yield parameter_table(COMMON, with_defaults=False)
    for name, spec in CATALOGUE.items():
        own = {each: row for each, row in spec.parameters.items() if each not in COMMON}
        shared = [
            f"`{each} {row.default:g}`"
            for each, row in spec.parameters.items()
            if each in COMMON and row.default
        ]
        ending = "" if "end" in own else f" {ENDINGS[spec.end]}"
        yield f"### {name}"
        usage = f"set sound {name}{' path' * spec.takes_file}"
        yield f"`{usage}`: {spec.doc}. It starts with {', '.join(shared)}.{ending}"
        if own:
            yield parameter_table(own)
    yield "### notes"
    yield "`set sound notes name instrument?`: Notation. It has its instrument's parameters, and these."
    yield parameter_table(NOTES_PARAMETERS)
    yield "## Keys for displays"
    yield "A display's replica holds these keys. [The protocol](protocol.md#drawing) says how to draw them."
    yield table(("Types", "Keys, with their defaults"), key_rows())


if __name__ == "__main__":
    print(*sections(), sep="\n\n")
