"""Which service an object joins when it names none."""

from pyscore.net.access import is_loopback
from pyscore.net.finder import Found


def choices(found: list[Found], former: str, strangers: set[str]) -> list[Found]:
    """The services that an object with no name could mean. It joins one only if there is no other.

    `strangers` were playing beside the `former` one when that was lost, so they are other pieces.
    """
    # The advertisement of a dead service lingers, and may point to the port of a live one.
    avoided = {each.address for each in found if each.name in strangers}
    free = [each for each in found if each.address not in avoided]
    best = (
        [each for each in free if each.name == former]
        or [each for each in free if is_loopback(each.address.host)]
        or free
    )
    return list({each.address: each for each in best}.values())
