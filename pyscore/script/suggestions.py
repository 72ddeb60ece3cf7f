"""Suggestions for a misspelt word."""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice

# A patch may send a wrong address a thousand times a second, into a scene of any size.
_MOST_LOOKED_AT, _MOST_COMPARED, _LONGEST = 2000, 200, 64
_LEAST_LIKENESS = 0.65


def nearest(word: str, known: Iterable[str]) -> str | None:
    if len(word) > _LONGEST:
        return None
    alike = (each for each in islice(known, _MOST_LOOKED_AT) if abs(len(each) - len(word)) <= 3)
    return _nearest(word.lower(), tuple(islice(alike, _MOST_COMPARED)))


def suggestion(word: str, known: Iterable[str], before: str = "") -> str:
    """A "did you mean" clause for the end of an error, or an empty string."""
    found = nearest(word, known)
    return f"; did you mean {before}{found}?" if found else ""


@lru_cache(maxsize=256)
def _nearest(word: str, known: tuple[str, ...]) -> str | None:
    by_lower_case = {each.lower(): each for each in known}
    close = get_close_matches(word, by_lower_case, 8, _LEAST_LIKENESS)
    swapped = [each for each in close if sorted(each) == sorted(word)]  # the commonest slip of all
    return next((by_lower_case[each] for each in (*swapped, *close)), None)
