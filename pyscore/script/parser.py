"""The statements of a script. Each is worked out as it is read, so only messages come out."""

import re
from collections.abc import Iterator, Sequence

from pyscore.script.lists import DEEPEST_NESTING
from pyscore.script.message import (
    PATCH_NAME,
    Argument,
    Location,
    Message,
    MessageList,
    ScriptError,
    split_address,
)
from pyscore.script.scanner import JAVASCRIPT, Scanner
from pyscore.script.surroundings import OS_ID, OS_NAME, Surroundings, Variables
from pyscore.script.typography import DECIMAL_COMMA
from pyscore.script.values import PATH_CHARACTERS, PLAIN, VARIABLE, ValueReader

_MOST_ARGUMENTS = 100_000
MOST_ERRORS = 1000  # finding the end of each faulty statement may scan the whole text
_RECEIVER = rf"""(?:[\w.-]+|"[\w.-]+"|'[\w.-]+'):\d+|{PATCH_NAME.pattern}:"""
ADDRESS = re.compile(rf"(?:{_RECEIVER}|\.)?/(?![\s/]){PATH_CHARACTERS}*")
_ASSIGNMENT = re.compile(r"([^\W\d][\w-]*)\s*=")
_SECTION = re.compile(r"<\?\s*javascript\b(.*)\?>", re.DOTALL | re.IGNORECASE)
_NUMBERS = re.compile(r"\s*+(?:[+-]?(?:\d{1,18}(?:\.\d*)?|\.\d+)(?:\s++|\Z))++", re.ASCII)
_AFTER_DECIMAL_COMMA = re.compile(r"(?<=\d,)\d")
# Most statements of a large score are just words and numbers, and are read in one step.
_PLAIN_STATEMENT = re.compile(r"(/ITL[\w/]*)((?: +(?:-?\d{1,9}(?:\.\d{1,20})?|[a-z]\w*)){0,16}) *;", re.ASCII)
_TAKES_A_COLOUR = ("color", "penColor")
_BARE_COLOUR = re.compile(r"[ \t]*(#(?:[0-9a-f]{2}){3,4})(?=[ \t]*(?:[;,)]|\Z))", re.IGNORECASE)
_COMMENTED_END = re.compile(r"[ \t]*#.*;")
_WATCHES = ("watch", "watch+")
_TAKES_A_MESSAGE = (*_WATCHES, "eval")


class _ErrorBetweenStatements(ScriptError):
    """An error after which the scanner already stands at the next statement."""


def parse(
    text: str,
    file: str = "<script>",
    surroundings: Surroundings | None = None,
    *,
    at: Location | None = None,
    variables: Variables | None = None,
) -> Iterator[Message | ScriptError]:
    """Yield each message in turn, or the error in its place. Parsing resumes at the next statement.

    With no `surroundings`, a JavaScript section becomes a message that has the score run it. A text that is
    not in a file is located `at` the message that held the text.
    """
    variables = {"OSId": [OS_ID], "OSName": [OS_NAME]} if variables is None else variables
    errors = 0
    for statement in _Parser(Scanner(text, file, at), surroundings, variables).statements():
        yield statement
        if isinstance(statement, ScriptError) and (errors := errors + 1) >= MOST_ERRORS:
            yield ScriptError(statement.where, f"after {MOST_ERRORS:,} errors, the rest is not read")
            return


class _Parser(ValueReader):
    def statements(self) -> Iterator[Message | ScriptError]:
        scanner = self._scanner
        # A script with no semicolon at all is in the form of 2010: one message a line.
        self._terminator = ";" if scanner.skip_past(";") else "\n"
        scanner.position = 0
        while True:
            self._start_statement()
            try:
                scanner.skip_blanks()
                if scanner.at_end():
                    return
                if scanner.text.startswith("<?", scanner.position):
                    yield from self._section()
                elif message := self._statement():
                    yield message
            except _ErrorBetweenStatements as error:
                yield error
            except ScriptError as error:
                yield error
                scanner.skip_past(self._terminator)

    def _section(self) -> Iterator[Message | ScriptError]:
        try:
            if self._surroundings:
                code = self._code()
                self._surroundings.perform(code[1], self._scanner.location(code.start(1)), self._variables)
            else:
                yield self._deferred_section()
        except ScriptError as error:
            yield error

    def _code(self) -> re.Match[str]:
        scanner = self._scanner
        section = scanner.take(JAVASCRIPT)
        assert section
        if found := _SECTION.fullmatch(scanner.text, *section.span()):
            return found
        cause = (
            "only <?javascript sections are supported"
            if section[0].endswith("?>")
            else "this section has no closing '?>'"
        )
        raise scanner.error(cause, section.start())

    def _deferred_section(self) -> Message:
        code = self._code()
        return Message("/ITL", ("read", code[0]), where=self._scanner.location(code.start()))

    def _javascript_value(self) -> list[Argument]:
        """A JavaScript string stays text, unless the string holds nothing but numbers."""
        scanner, code = self._scanner, self._code()
        if not self._surroundings:
            raise scanner.error("JavaScript needs a score; send the script with /ITL read", code.start())
        if not self._is_chosen:
            return [0]
        value = self._surroundings.evaluate(code[1], scanner.location(code.start(1)), self._variables)
        if isinstance(value, str) and _NUMBERS.fullmatch(value):
            return [_plain_value(word) for word in value.split()]
        return [*value] if isinstance(value, list) else [] if value is None else [value]

    def _statement(self) -> Message | None:
        scanner = self._scanner
        if scanner.character == ";":
            scanner.position += 1
            return None
        if self._terminator == ";" and (plain := scanner.peek(_PLAIN_STATEMENT)):
            where, scanner.position = scanner.location(), plain.end()
            return Message(plain[1], tuple(map(_plain_value, plain[2].split())), None, where)
        if assignment := scanner.take(_ASSIGNMENT):
            values = self._arguments()
            self._refuse_oversized(values, assignment.start())
            self._end_statement()
            if not values:
                raise _ErrorBetweenStatements(
                    scanner.location(assignment.start()), f"{assignment[1]} has no value"
                )
            self._variables[assignment[1]] = values
            return None
        start = scanner.position
        message = self._message()
        self._refuse_oversized(message.args, start)
        self._end_statement()
        return message

    def _refuse_oversized(self, values: Sequence[Argument], start: int) -> None:
        """Variables let a short script build lists that double in size, or deepen, with each line."""
        pending, count = [(values, 0)], 0
        while pending:
            args, depth = pending.pop()
            count += 1 + len(args)
            if depth > DEEPEST_NESTING:
                raise self._scanner.error(f"message lists nest more than {DEEPEST_NESTING} deep", start)
            for argument in args:
                if isinstance(argument, MessageList):
                    pending += ((message.args, depth + 1) for message in argument.messages)
                if count + len(pending) > 2 * _MOST_ARGUMENTS:
                    raise self._scanner.error("these message lists are too large", start)

    def _end_statement(self) -> None:
        scanner = self._scanner
        if scanner.character == self._terminator:
            scanner.position += 1
        elif not scanner.at_end():
            self._refuse_comma()
            raise scanner.error(f"unexpected '{scanner.character}'")

    def _message(self) -> Message:
        scanner = self._scanner
        where = scanner.location()
        found = scanner.take(ADDRESS)
        if not found:
            self._refuse_unreadable()
            if scanner.peek(_AFTER_DECIMAL_COMMA):
                raise scanner.error(DECIMAL_COMMA, scanner.position - 1)
            word = scanner.peek(PLAIN.word)
            seen = word[0][:40] if word else scanner.character
            raise scanner.error(f"expected an address such as /ITL/scene/name, not '{seen}'")
        try:
            address, to = split_address(re.sub("[\"']", "", found[0]))
        except ValueError as error:
            raise ScriptError(where, str(error)) from None
        return Message(address, tuple(self._arguments()), to, where)

    def _skip_blanks(self) -> None:
        self._scanner.skip_blanks(newlines=self._terminator == ";" or self._depth > 0)

    def _arguments(self) -> list[Argument]:
        scanner = self._scanner
        values: list[Argument] = []
        while True:
            last_end = scanner.position
            if values and values[-1] in _TAKES_A_COLOUR and (colour := scanner.take(_BARE_COLOUR)):
                cause = f'# starts a comment, so write the colour in quotes: "{colour[1]}"'
                raise scanner.error(cause, colour.start(1))
            self._skip_blanks()
            if self._ends_arguments():
                return values
            if self._starts_next_message() and not (values and values[0] in _TAKES_A_MESSAGE):
                if self._depth:
                    raise scanner.error("a ',' is missing after this message", last_end)
                is_hidden = _COMMENTED_END.match(scanner.text, last_end)
                cause = (
                    "# starts a comment, which hides this line's ';'"
                    if is_hidden
                    else "a ';' is missing here"
                )
                raise _ErrorBetweenStatements(scanner.location(last_end), cause)
            if scanner.text.startswith("<?", scanner.position) and _awaits_messages(values):
                values.append(MessageList((self._deferred_section(),)))
            else:
                values += self._value()
            if len(values) > _MOST_ARGUMENTS:
                raise scanner.error(f"more than {_MOST_ARGUMENTS} arguments")

    def _ends_arguments(self) -> bool:
        scanner = self._scanner
        if scanner.character in ";,)\n" or scanner.at_end():
            return True
        return bool(self._depth and (scanner.character == ":" or scanner.peek(self._literals.end)))

    def _starts_next_message(self) -> bool:
        scanner = self._scanner
        starts = scanner.text.startswith("/ITL", scanner.position) or scanner.peek(_ASSIGNMENT)
        return bool(starts) and self._literals is PLAIN and scanner.starts_line()

    def _list_variable(self) -> MessageList | None:
        found = self._scanner.peek(VARIABLE)
        values = self._variables.get(found[1], []) if found else []
        return values[0] if len(values) == 1 and isinstance(values[0], MessageList) else None

    def _message_list(self) -> MessageList | None:
        scanner = self._scanner
        if not (
            scanner.peek(ADDRESS) or self._list_variable() or scanner.text.startswith("<?", scanner.position)
        ):
            return None
        messages: list[Message] = []
        while scanner.character != ")":
            if stored := self._list_variable():
                scanner.take(VARIABLE)
                messages += stored.messages
            elif scanner.text.startswith("<?", scanner.position):
                messages.append(self._deferred_section())
            else:
                messages.append(self._message())
            self._skip_blanks()
            if len(messages) > _MOST_ARGUMENTS:
                raise scanner.error(f"more than {_MOST_ARGUMENTS} messages in one list")
            if scanner.character not in (",", ":"):
                break
            scanner.position += 1
            self._skip_blanks()
        return MessageList(tuple(messages))


def _plain_value(word: str) -> Argument:
    return word if word[0].isalpha() else float(word) if "." in word else int(word)


def _awaits_messages(values: Sequence[Argument]) -> bool:
    """In a watch, JavaScript runs when the event fires, unless it is an argument of a bare message."""
    is_watch = len(values) > 1 and values[0] in _WATCHES
    return is_watch and not any(isinstance(each, str) and ADDRESS.fullmatch(each) for each in values)
