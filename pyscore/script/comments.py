"""Block comments that nest, as scripts, maps and Guido have them."""

import re


def comment_end(text: str, start: int, opening: str = "(*", closing: str = "*)") -> int | None:
    """The offset after the comment that opens at `start`. None if it is never closed."""
    depth = 0
    for edge in re.compile(f"{re.escape(opening)}|{re.escape(closing)}").finditer(text, start):
        depth += 1 if edge[0] == opening else -1
        if not depth:
            return edge.end()
    return None
