"""The values of a script: literals, variables, arithmetic and conditionals."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from pyscore.script.arithmetic import FUNCTIONS, combine, compare
from pyscore.script.lists import DEEPEST_NESTING
from pyscore.script.message import LARGEST_FLOAT32, Argument, Message, MessageList
from pyscore.script.scanner import Scanner
from pyscore.script.score_expressions import EXPRESSION_START, read_expression
from pyscore.script.suggestions import suggestion
from pyscore.script.surroundings import Surroundings, Variables
from pyscore.script.typography import CURLY_QUOTE, CURLY_QUOTES

PATH_CHARACTERS = r"""(?:\{[^{}\s;]*\}|[^\s;,()"'#])"""
VARIABLE = re.compile(r"\$(\w+)")
# `a -1` and `a +1` are two arguments, and so are `a ++$b`. `a /ITL` starts an address.
_SUM = re.compile(r"-(?=\s)|(?<!\s)\+|\+(?![\d.]|\+\$)")
_PRODUCT = re.compile(r"[*/%](?=\s*[-\d$(.@])")
_WORD_AFTER_TEXT = re.compile(r"(?<=\s)(?:/\S|\*\s*[($])")  # as in `alias /1/fader` and `keyUp * (...)`
_NEGATION = re.compile(r"-(?=[$(@])")
_INCREMENT = re.compile(r"(\+\+|--)\$(\w+)|\$(\w+)(\+\+|--)")
_FUNCTION = re.compile(rf"@({'|'.join(FUNCTIONS)})\s*(?=\()")
_COMPARISON = re.compile(r"[=!<>]=|<(?!\?)|>")
_NOT = re.compile(r"!(?!=)")
# INScore wants these quoted. Unless the script defines the name, they can only mean the event's value.
_EVENT_VARIABLE = re.compile(
    r"\$(?:\d+|x|y|z|absx|absy|sx|sy|date|rdate|name|self|scene|address)\b(?:\[[^\]]{0,200}+\])?(?:%[fa])?"
    r"|\$(?:random|choose)\[[^\]]*\]"
)
_UNREADABLE = (
    (CURLY_QUOTE, CURLY_QUOTES),
    (re.compile("[\u2212\u2013][\\d.]"), "this is a typographic minus; use -"),
    (re.compile(r"\?\s|[=<>!]=|[<>]\s|![\s$(]"), "a conditional is written (test ? this : that)"),
)
_ANY_UNREADABLE = re.compile("|".join(pattern.pattern for pattern, _ in _UNREADABLE))

Result = TypeVar("Result")


class Literals(NamedTuple):
    integer: re.Pattern[str]
    decimal: re.Pattern[str]
    word: re.Pattern[str]
    end: re.Pattern[str]  # the marks that end a run of values

    @classmethod
    def ending_at(cls, marks: str) -> "Literals":
        after = rf"""(?=[\s;,()"'#$*%+]|/[\s$(@]|-\s|{marks}|\Z)"""
        decimal = rf"[+-]?(?:(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)(?:{after}|(?=/\d))"
        patterns = (rf"[+-]?\d+{after}", decimal, rf"(?:(?!{marks}){PATH_CHARACTERS})+", marks)
        return cls(*(re.compile(each, re.ASCII * (index < 2)) for index, each in enumerate(patterns)))


PLAIN = Literals.ending_at("(?!)")
_IN_CONDITIONAL = Literals.ending_at(rf"{_COMPARISON.pattern}|\?\s|:")


class ValueReader(ABC):
    """Every value is a list. The parser adds the values that hold messages or JavaScript."""

    def __init__(self, scanner: Scanner, surroundings: Surroundings | None, variables: Variables) -> None:
        self._scanner, self._surroundings, self._variables = scanner, surroundings, variables
        self._start_statement()

    @abstractmethod
    def _arguments(self) -> list[Argument]: ...

    @abstractmethod
    def _message(self) -> Message: ...

    @abstractmethod
    def _message_list(self) -> MessageList | None:
        """None if no message starts here."""

    @abstractmethod
    def _javascript_value(self) -> list[Argument]: ...

    @abstractmethod
    def _skip_blanks(self) -> None: ...

    def _start_statement(self) -> None:
        self._depth = 0
        self._literals = PLAIN
        self._is_chosen = True  # false in the untaken branch of a conditional, which has no effects

    def _value(self, operators: re.Pattern[str] = _SUM) -> list[Argument]:
        """A chain of sums, or of products."""
        scanner = self._scanner
        operand = self._operand if operators is _PRODUCT else lambda: self._value(_PRODUCT)
        left = operand()
        while True:
            end = scanner.position
            self._skip_blanks()
            is_word = left and isinstance(left[-1], str) and scanner.peek(_WORD_AFTER_TEXT)
            operator = None if is_word else scanner.take(operators)
            if not operator:
                scanner.position = end
                return left
            self._skip_blanks()
            left = self._evaluate(operator.start(), combine, operator[0], left, operand())

    def _evaluate(self, position: int, work: Callable[..., list[Argument]], *given: object) -> list[Argument]:
        try:
            return work(*given) if self._is_chosen else [0]
        except ValueError as error:
            raise self._scanner.error(str(error), position) from None

    def _operand(self) -> list[Argument]:
        scanner, literals = self._scanner, self._literals
        start = scanner.position
        if number := scanner.take(literals.integer) or scanner.take(literals.decimal):
            if not abs(float(number[0])) <= LARGEST_FLOAT32 or len(number[0]) > 400:
                raise scanner.error("this number is too large", start)
            return [int(number[0]) if number.re is literals.integer else float(number[0])]
        self._refuse_unreadable()
        if scanner.character in ("'", '"'):
            return [self._string()]
        if scanner.character == "(":
            return self._in_brackets(self._bracketed)
        if scanner.character in "$+-@<e" and (computed := self._computed()) is not None:
            return computed
        if word := scanner.take(literals.word):
            return [word[0]]
        raise scanner.error("a value is missing")

    def _computed(self) -> list[Argument] | None:
        scanner = self._scanner
        start = scanner.position
        if step := scanner.take(_INCREMENT):
            return self._increment(step)
        if scanner.take(_NEGATION):
            return self._evaluate(start, _negated, self._operand())
        if function := scanner.take(_FUNCTION):
            return self._evaluate(start, FUNCTIONS[function[1]], self._in_brackets(self._bracketed))
        if scanner.peek(EXPRESSION_START):
            return [read_expression(scanner, self._variables)]
        if scanner.text.startswith("<?", start):
            return self._javascript_value()
        if scanner.text.startswith("$(", start):
            return self._query()
        return self._variable() if scanner.character == "$" else None

    def _refuse_unreadable(self) -> None:
        if self._scanner.peek(_ANY_UNREADABLE):
            raise self._scanner.error(
                next(why for pattern, why in _UNREADABLE if self._scanner.peek(pattern))
            )

    def _string(self) -> str:
        scanner = self._scanner
        found = scanner.take_string()
        if not found:
            line = scanner.text[scanner.position : scanner.position + 1000].partition("\n")[0]
            hint = f"; {CURLY_QUOTES}" if CURLY_QUOTE.search(line) else ""
            raise scanner.error(f"this string has no closing quote{hint}")
        # A backslash escapes only the quote, so that Guido tags such as \clef survive.
        quote = found[0][0]
        return found[0][1:-1].replace("\\" + quote, quote)

    def _variable(self) -> list[Argument]:
        scanner = self._scanner
        found = scanner.peek(VARIABLE)
        if (not found or found[1] not in self._variables) and (of_event := scanner.take(_EVENT_VARIABLE)):
            return [of_event[0]]
        if not found:
            raise scanner.error("a name must follow '$'")
        scanner.position = found.end()
        return self._named(found[1], found.start())

    def _named(self, name: str, position: int) -> list[Argument]:
        if self._is_chosen and name not in self._variables:
            raise self._scanner.error(
                f"unknown variable ${name}{suggestion(name, self._variables, '$')}", position
            )
        return list(self._variables.get(name, [0]))

    def _increment(self, step: re.Match[str]) -> list[Argument]:
        name = step[2] or step[3]
        old = self._named(name, step.start())
        new = self._evaluate(step.start(), combine, "-", old, [-1 if "++" in step[0] else 1])
        if self._is_chosen:
            self._variables[name] = new
        return list(new) if step[1] else old

    def _query(self) -> list[Argument]:
        scanner = self._scanner
        start = scanner.position
        scanner.position += 1

        def query() -> Message:
            self._literals = PLAIN
            message = self._message()
            scanner.position += scanner.character == ";"
            return message

        message = self._in_brackets(query)
        if message.to or message.args[:1] != ("get",):
            raise scanner.error("$(...) holds a get to this score, as in $(/ITL get version)", start)
        if not self._surroundings:
            raise scanner.error("$(...) needs a score to ask; send the script with /ITL read", start)
        return list(self._surroundings.ask(message)) if self._is_chosen else [0]

    def _in_brackets(self, read: Callable[[], Result]) -> Result:
        scanner, outer = self._scanner, self._literals
        start = scanner.position
        scanner.position += 1
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise scanner.error(f"brackets nest more than {DEEPEST_NESTING} deep", start)
        self._skip_blanks()
        found = read()
        if scanner.character != ")":
            self._refuse_comma()
            raise scanner.error("this '(' has no closing ')'", start)
        scanner.position += 1
        self._depth, self._literals = self._depth - 1, outer
        return found

    def _refuse_comma(self) -> None:
        if self._scanner.character == ",":
            raise self._scanner.error(
                "a comma only separates messages in brackets; write decimals with a point"
            )

    def _bracketed(self) -> list[Argument]:
        self._literals = PLAIN
        if messages := self._message_list():
            return [messages]
        if not self._scanner.opens_conditional():
            return self._arguments()
        self._literals = _IN_CONDITIONAL
        holds = self._test()
        first, second = self._branch("?", holds), self._branch(":", not holds)
        return first if holds else second

    def _test(self) -> bool:
        scanner = self._scanner
        is_negated = bool(scanner.take(_NOT))
        left = self._required(self._arguments())
        if not (operator := scanner.take(_COMPARISON)):
            return all(left) != is_negated
        verdict = self._evaluate(
            operator.start(), compare, operator[0], left, self._required(self._arguments())
        )
        return all(verdict) != is_negated

    def _branch(self, mark: str, is_chosen: bool) -> list[Argument]:
        if self._scanner.character != mark:
            raise self._scanner.error(f"'{mark}' is expected, as in (test ? this : that)")
        self._scanner.position += 1
        was_chosen, self._is_chosen = self._is_chosen, self._is_chosen and is_chosen
        values = self._required(self._arguments())
        self._is_chosen = was_chosen
        return values

    def _required(self, values: list[Argument]) -> list[Argument]:
        if not values:
            raise self._scanner.error("a value is missing")
        return values


def _negated(values: Sequence[Argument]) -> list[Argument]:
    if not all(isinstance(value, int | float) for value in values):
        raise ValueError("only numbers can be negated")
    return combine("*", [-1], values)
