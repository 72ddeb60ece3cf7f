"""The syntax of `expr(seq a b)`. A message carries the expression as one string, for a notation object."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from pyscore.script.lists import DEEPEST_NESTING
from pyscore.script.message import Argument
from pyscore.script.scanner import STRING, Scanner
from pyscore.script.surroundings import Variables

EXPRESSION_START = re.compile(r"expr(?:\(|\s+\((?!\s*\.?/))")  # and not `watch expr (/ITL/...)`
_LONGEST = 1 << 20
_TOKEN = re.compile(
    rf"""\s*+(?:(?P<open>(?:expr\s*+)?\()|(?P<close>\))|(?P<prefix>[&~]?+)\s*+
    (?:(?P<string>{STRING.pattern})|(?P<music>\[[^\[\]]*+\]|\{{\s*+(?:\[[^\[\]]*+\][\s,]*+)*+\}})|(?P<word>[^\s()"';]+)))""",
    re.VERBOSE,
)
_PLAIN_OPERAND = re.compile(r"""[^\s()"';&~\[{$][^\s()"';]*""")


class Operand(NamedTuple):
    """`text` is Guido, a path or an object's name. `prefix` is `&`, `~` or nothing."""

    text: str
    prefix: str = ""

    def __str__(self) -> str:
        is_plain = _PLAIN_OPERAND.fullmatch(self.text) and self.text != "expr"
        return self.prefix + (self.text if is_plain else '"' + self.text.replace('"', '\\"') + '"')


class Operation(NamedTuple):
    operator: str
    first: "Expression"
    second: "Expression"

    def __str__(self) -> str:
        return f"({self.operator} {self.first} {self.second})"


Expression: TypeAlias = Operand | Operation


def is_expression(text: str) -> bool:
    return bool(EXPRESSION_START.match(text.lstrip()))


def spell_expression(expression: Expression) -> str:
    return f"expr{expression}" if isinstance(expression, Operation) else f"expr({expression})"


def parse_expression(text: str) -> Expression:
    """Raises ValueError with the cause."""
    if not is_expression(text):
        raise ValueError("an expression starts with expr(")
    tokens = _tokens(text, 0)
    last = next(tokens)
    stack: list[list[Expression]] = [[], []]
    for last in tokens:
        if last["open"]:
            stack.append([])
        elif last["close"]:
            inner = _joined(stack.pop())
            stack[-1].append(inner)
        elif quoted := last["string"]:
            stack[-1].append(Operand(quoted[1:-1].replace("\\" + quoted[0], quoted[0]), last["prefix"]))
        else:
            stack[-1].append(Operand(last["music"] or last["word"], last["prefix"]))
    if text[last.end() :].strip():
        raise ValueError("something follows the expression's closing ')'")
    return stack[0][0]


def read_expression(scanner: Scanner, variables: Variables) -> str:
    """The text of the expression that starts here, with the script's variables put in."""
    start, pieces, length = scanner.position, [], 0
    try:
        for token in _tokens(scanner.text, start):
            word = token["word"] or ""
            if word.startswith("$") and word[1:] in variables:
                pieces.append(token[0].removesuffix(word) + " ".join(map(_spliced, variables[word[1:]])))
            else:
                pieces.append(token[0])
            scanner.position, length = token.end(), length + len(pieces[-1])
            if length > _LONGEST:
                raise ValueError(f"an expression has at most {_LONGEST:,} characters")
    except ValueError as error:
        raise scanner.error(str(error), start) from None
    return "".join(pieces)


def _spliced(value: Argument) -> str:
    return str(value) if is_expression(str(value)) else str(Operand(str(value)))


def _tokens(text: str, position: int) -> Iterator[re.Match[str]]:
    """Yields the tokens up to the bracket that closes the first bracket."""
    depth = 0
    while token := _TOKEN.match(text, position):
        depth += bool(token["open"]) - bool(token["close"])
        if depth > DEEPEST_NESTING:
            raise ValueError(f"an expression nests at most {DEEPEST_NESTING} deep")
        yield token
        if not depth:
            return
        position = token.end()
    raise ValueError("this expression has no closing ')'")


def _joined(parts: list[Expression]) -> Expression:
    match parts:
        case [only]:
            return only
        case [Operand(operator, ""), first, second]:
            return Operation(operator, first, second)
    raise ValueError("an expression is one score, or an operator and two scores")
