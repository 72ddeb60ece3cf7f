"""A call is a bundle that begins with `CALL NUMBER`. Its answers go to the port that it came from.

INScore's reply ports are fixed, so only one program on a machine can hear them. Calls have no such limit.
"""

from pyscore.script import Message

CALL = "/pyscore/call"
REPLY = "/pyscore/reply"
ERROR = "/pyscore/error"
DONE = "/pyscore/done"


def number_of(message: Message) -> int | None:
    match message:
        case Message(address, (int(number),)) if address == CALL:
            return number
    return None
