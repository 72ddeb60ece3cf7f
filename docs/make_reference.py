"""Prints reference.md from the tables of types, attributes and sound processes. Run by `make reference`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from pyscore.scene import KINDS, SCENE, Parameter, Score
from pyscore.scene.attribute import Attribute
from pyscore.scene.attributes import COMMON_ATTRIBUTES
from pyscore.scene.kinds import Kind
from pyscore.scene.node import Node
from pyscore.scene.sounds.note_playing import NOTES_PARAMETERS
from pyscore.service.offline import OfflineRun
from pyscore.sound import CATALOGUE
from pyscore.sound.processes.process import COMMON

ENDINGS = {"hold": "It holds until `stop`.", "silent": "It falls silent by itself."}
INTRODUCTION = """# Reference

`make reference` writes this page from the tables in the code.
`f` is a float, `i` an integer and `s` a string; `?` marks what is optional and `+` what may repeat.
A `time` is in whole notes: `3 4`, `2`, `"3/4"`, or a float, of which four decimals count.
`get NAME` reads any attribute. A relative form adds to the value."""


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


def sections() -> Iterator[str]:
    score = OfflineRun([], print).score
    yield INTRODUCTION
    yield "## Attributes of every object"
    for title, attributes in COMMON_ATTRIBUTES.items():
        yield f"### {title}"
        yield attribute_table(score, KINDS["rect"], attributes)
    yield "## Types"
    first_with: dict[tuple[int, ...], str] = {}
    for kind in (*KINDS.values(), SCENE):
        yield f"### {kind.name}"
        usage = "/ITL/NAME new" if kind is SCENE else f"set {kind.name} {kind.signature}".strip()
        defaults = [f"`{key} {' '.join(map(str, values))}`" for key, values in kind.defaults.items()]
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


if __name__ == "__main__":
    print(*sections(), sep="\n\n")
