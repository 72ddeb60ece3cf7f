"""Finds the faulty writes of a Guido stream, so that the other writes can still be engraved."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence

from pyscore.notation.engraving import NotationError, Remark

_LEFT_OPEN = re.compile(r"[<{][^<>{}\[\]]*$")


def drop_faulty_writes(
    text: str, writes: Sequence[str], read: Callable[[str], object]
) -> tuple[str, dict[int, Remark]]:
    """`text` ends with `writes`. Gives the text without the faulty writes, and their faults by index."""
    head, kept = text.removesuffix("".join(writes)), list(writes)
    faults: dict[int, Remark] = {}

    def fault_in(parts: Sequence[str]) -> Remark | None:
        try:
            read(head + "".join(parts))
        except NotationError as error:
            return error.remark
        return None

    start = 0
    while start < len(kept) and fault_in(kept):
        index = bisect_left(range(len(kept)), True, start, key=lambda last: bool(fault_in(kept[: last + 1])))
        start, fault = index, fault_in(kept[: index + 1])
        assert fault
        # A write that leaves a tag or a chord open may be found out only by the next write.
        is_after_a_write = index > (0 if head else 1)
        if (
            is_after_a_write
            and _LEFT_OPEN.search(kept[index - 1])
            and not fault_in([*kept[: index - 1], kept[index]])
        ):
            index -= 1
        faults[index], kept[index] = fault, ""
    return head + "".join(kept), faults
