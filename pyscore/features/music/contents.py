"""The music that a notation object holds. A score expression works its music out from other music."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pyscore.notation import Language, NotationError
from pyscore.scene.call import Call, object_at
from pyscore.scene.errors import BadParameters, Refusal
from pyscore.scene.node import Node, content_of
from pyscore.script import nearest
from pyscore.script.lists import DEEPEST_NESTING
from pyscore.script.score_expressions import Expression, Operand, Operation, parse_expression

MOST_OPERANDS, LONGEST_OPERANDS = 1000, 300_000
_STARTS_OF_MUSIC = ("[", "{", "%", "(*", "$")


class Formula(NamedTuple):
    """`tree` is `written` with each `~` expanded, and `values` has the Guido of its operands in turn."""

    written: Expression
    tree: Expression
    values: tuple[str, ...]


@dataclass(eq=False)
class Write:
    """A piece of a stream's text, and the message that brought it."""

    text: str
    call: Call
    is_reported: bool = False  # The write's fault has been reported.
    is_refused: bool = False


@dataclass(frozen=True)
class Music:
    language: Language
    source: str | bytes
    written: str  # This is the argument of `set`, or the result of its expression.
    file: str | None = None  # Errors call the file by this name.
    formula: Formula | None = field(default=None, compare=False)
    # These writes end a stream, and may still prove faulty.
    writes: tuple[Write, ...] = field(default=(), compare=False)


music_of = content_of(Music)


def read_formula(call: Call, text: str) -> Formula:
    """`call.node` is the container."""
    written = _parsed(text)
    values: list[str] = []

    def expanded(expression: Expression) -> Expression:
        if len(values) > MOST_OPERANDS:
            raise BadParameters(f"an expression has at most {MOST_OPERANDS:,} scores")
        if isinstance(expression, Operation):
            return Operation(expression.operator, expanded(expression.first), expanded(expression.second))
        node = object_at(call, call.node, expression.text) if expression.prefix == "~" else None
        if node and isinstance(node.content, Music) and (formula := node.content.formula):
            values.extend(formula.values)
            return _seen_from(call, node, formula.tree)
        values.append(_text_of(call, call.node, expression))
        return expression._replace(prefix=expression.prefix.strip("~"))

    tree = expanded(written)
    if _depth(tree) > DEEPEST_NESTING:
        raise BadParameters(f"an expression nests at most {DEEPEST_NESTING} deep")
    return Formula(written, tree, tuple(values))


def restored(texts: list[str]) -> Formula:
    if len(texts) < 3 or len([*operands_of(tree := _parsed(texts[1]))]) != len(texts) - 2:
        raise BadParameters("an expression, its tree and a text for each of its scores are expected")
    return Formula(_parsed(texts[0]), tree, tuple(texts[2:]))


def _parsed(text: str) -> Expression:
    try:
        return parse_expression(text)
    except ValueError as error:
        raise BadParameters(str(error)) from None


def refreshed(call: Call, formula: Formula, *, wholly: bool) -> Formula:
    """Read the operands again: those marked with `&`, or all of them."""
    values = (
        _text_of(call, call.node.container, operand) if wholly or operand.prefix == "&" else value
        for operand, value in zip(operands_of(formula.tree), formula.values, strict=True)
    )
    return formula._replace(values=tuple(values))


def worked_out(formula: Formula) -> str:
    from pyscore.notation.gmn import operators, voices  # Most scores need not wait for this import.

    values = iter(formula.values)

    def voices_of(expression: Expression) -> voices.Voices:
        if isinstance(expression, Operation):
            return operators.apply(expression.operator, *map(voices_of, expression[1:]))
        try:
            return voices.read_voices(next(values))
        except NotationError as error:
            cause, line, column = error.remark
            raise ValueError(f"in {str(expression)[:60]}: line {line}, column {column}: {cause}") from None

    try:
        if isinstance(formula.tree, Operand):
            return next(values)
        if sum(map(len, formula.values)) > LONGEST_OPERANDS:
            raise ValueError(f"the scores of an expression have at most {LONGEST_OPERANDS:,} characters")
        return voices.write_voices(voices_of(formula.tree))
    except ValueError as error:
        raise BadParameters(str(error)) from None


def operands_of(expression: Expression) -> Iterator[Operand]:
    if isinstance(expression, Operand):
        yield expression
    else:
        yield from operands_of(expression.first)
        yield from operands_of(expression.second)


def _depth(expression: Expression) -> int:
    return 0 if isinstance(expression, Operand) else 1 + max(map(_depth, expression[1:]))


def _seen_from(call: Call, owner: Node, expression: Expression) -> Expression:
    """Turn names into addresses, in the expression of an object from another container."""
    if owner.container is call.node:
        return expression
    if isinstance(expression, Operation):
        return Operation(expression.operator, *(_seen_from(call, owner, each) for each in expression[1:]))
    named = object_at(call, owner.container, expression.text)
    return expression._replace(text=named.address) if named else expression


def _text_of(call: Call, container: Node, operand: Operand) -> str:
    text = operand.text
    if text.lstrip().startswith(_STARTS_OF_MUSIC):
        return text
    if node := object_at(call, container, text):
        return _music_in(call, node)
    try:
        path = None if text.lstrip().startswith("<") else call.locate(text)
    except Refusal:
        like = nearest(text, container.children)
        raise BadParameters(
            f"there is no object or file {text}{f'; did you mean {like}?' * bool(like)}"
        ) from None
    music = call.read_text(path) if path else text
    if music.lstrip().startswith("<"):
        raise BadParameters("MusicXML in a score expression is not supported")
    return music


def _music_in(call: Call, node: Node) -> str:
    from pyscore.notation.gmn.voices import finished

    if not isinstance(music := node.content, Music) or music.language not in ("gmn", "gmnstream"):
        raise BadParameters(f"{node.address} holds no Guido notation")
    source = music.source
    if isinstance(source, bytes):
        assert node.file
        return call.text_of(source, node.file)
    return finished(source) if music.language == "gmnstream" else str(source)
