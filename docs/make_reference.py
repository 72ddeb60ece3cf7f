"""Prints reference.md from the tables of types, attributes and sound processes. Run by `make reference`."""

from collections.abc import Iterable, Iterator, Sequence

from pyscore.scene import KINDS, SCENE, Score
from pyscore.scene.attribute import Attribute
from pyscore.scene.attributes import COMMON_ATTRIBUTES
from pyscore.scene.kinds import Kind
from pyscore.scene.node import Node
from pyscore.service.offline import OfflineRun
from pyscore.sound import CATALOGUE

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
    for name, spec in CATALOGUE.items():
        yield f"### {name}"
        yield f"`set sound {name}{' path' * spec.takes_file}`: {spec.doc}."
        yield table(
            ("Parameter", "Default", "Range", "Changes", "Meaning"),
            (
                (
                    f"`{parameter}`",
                    f"{row.default:g}",
                    f"{row.low:g} to {row.high:g}",
                    "at the next `start`" if row.fixed_at_start else "at once",
                    row.doc,
                )
                for parameter, row in spec.parameters.items()
            ),
        )


if __name__ == "__main__":
    print(*sections(), sep="\n\n")
