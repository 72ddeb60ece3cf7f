"""Messages that another message holds, to run now or later."""

from pyscore.scene.arguments import Args
from pyscore.scene.call import Call
from pyscore.scene.ports import BadParameters
from pyscore.script import Argument, Message, MessageList, gather_messages


def messages_in(call: Call, args: Args) -> list[Message]:
    try:
        return gather_messages(args, call.where)
    except ValueError as error:
        raise BadParameters(str(error)) from None


def readdressed(message: Message, base: str, home: str | None) -> Message:
    """Resolve `./name` against `base`, and move what is addressed to the default scene to `home`."""

    def inner(argument: Argument) -> Argument:
        if not isinstance(argument, MessageList):
            return argument
        return MessageList(tuple(readdressed(each, base, home) for each in argument.messages))

    address = message.address
    if address.startswith("./"):
        address = base + address[1:].removesuffix("/")
    elif home and not message.to and f"{address}/".startswith("/ITL/scene/"):
        address = f"/ITL/{home}{address.removeprefix('/ITL/scene')}"
    # What a nested eval holds is relative to its own receiver.
    args = message.args if message.args[:1] == ("eval",) else tuple(map(inner, message.args))
    return Message(address, args, message.to, message.where)
