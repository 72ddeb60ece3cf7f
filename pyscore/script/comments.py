"""Block comments that nest, as scripts, maps and Guido have them."""

import re
from bisect import bisect_right


def comment_end(text: str, start: int, opening: str = "(*", closing: str = "*)") -> int | None:
    """The offset after the comment that opens at `start`. None if it is never closed."""
    depth = 0
    for edge in re.compile(f"{re.escape(opening)}|{re.escape(closing)}").finditer(text, start):
        depth += 1 if edge[0] == opening else -1
        if not depth:
            return edge.end()
    return None


class LineIndex:
    """Finds the line and the column of an offset in a text. Both count from 1, and a newline ends a line."""

    def __init__(self, text: str) -> None:
        self.starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self.starts, offset)
        return line, offset - self.starts[line - 1] + 1
