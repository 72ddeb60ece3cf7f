"""What word processors and keyboards put in place of quotes, minus signs and decimal points."""

import re

_CURLY = "\u2018\u2019\u201c\u201d\u201e\u00ab\u00bb"
CURLY_QUOTE = re.compile(f"[{_CURLY}]")
CURLY_QUOTES = "curly quotes do not make a string; use \" or '"
DECIMAL_COMMA = "this looks like a decimal comma; write decimals with a point"
_WITH_COMMA = re.compile(r"\d,\d")


def typographic_hint(text: str) -> str:
    """A clause for the end of an error, if the faulty text has a curly quote or a decimal comma."""
    if CURLY_QUOTE.search(text):
        return f"; {CURLY_QUOTES}"
    return f"; {DECIMAL_COMMA}" if _WITH_COMMA.search(text) else ""
