"""Send one message to a service, and print its replies."""

import contextlib
import re
import select
import socket
import time
from argparse import REMAINDER, ArgumentParser, Namespace
from contextlib import closing
from typing import NamedTuple

from pyscore.api.channel import ScoreError
from pyscore.api.remote_channel import RemoteChannel
from pyscore.cli import values
from pyscore.cli.terminal import CommandFailed, complain, say
from pyscore.features.music.notation import ENGRAVED
from pyscore.net.access import is_loopback
from pyscore.net.osc import MalformedPacket, decode, encode
from pyscore.scene import DEFAULT_PORT, LOOPBACK
from pyscore.scene.patterns import is_pattern
from pyscore.script import INTEGER, Atom, Destination, Message, MessageList, ScriptError, parse, split_address

_TIMEOUT_SECONDS = 3.0
_QUICK_TIMEOUT_SECONDS = 0.5
_FLOAT = re.compile(r"[+-]?(\d{1,38}\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)

_BARRIER = Message("/ITL", ("get", "errport", "port"))


class Exchange(NamedTuple):
    replies: list[Message]
    errors: list[str]
    answered: bool


class ReplyPortsBusy(OSError):
    pass


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=values.port, default=DEFAULT_PORT, help="of a service on this machine")
    parser.add_argument("--connect", type=values.destination, metavar="HOST:PORT", help="a service elsewhere")
    parser.add_argument("address", metavar="ADDRESS", help="or the whole message, as a script has it")
    parser.add_argument("words", nargs=REMAINDER, metavar="VALUE", help="each is a number or else a string")


def run(options: Namespace) -> int:
    message = _message(options.address, options.words)
    if message.to and message.to.is_patch:  # only the service can reach a patch
        message = Message("/ITL/scene", ("eval", MessageList((message,))))
    service = message.to or options.connect or Destination(LOOPBACK, options.port)
    try:
        replies, errors, answered = _deliver(message, service)
    except ReplyPortsBusy:
        complain(
            f"Sent. Another program has port {service.port + 1} or {service.port + 2}, and gets the replies."
        )
        return 0
    except (OSError, OverflowError, UnicodeError) as error:
        raise CommandFailed(
            f"cannot send to {service}: {getattr(error, 'strerror', None) or error}"
        ) from None
    for reply in replies:
        say(str(reply))
    for text in errors:
        complain(text)
    if not answered and message.args != ("quit",):
        raise CommandFailed(f"no answer from {service}; is `pyscore serve` running there?")
    return int(bool(errors))


def _deliver(message: Message, service: Destination) -> Exchange:
    """Send as any OSC client would. Use a call instead if the answers go to other ports or come late."""
    if message.to and not message.address.startswith("/ITL"):  # the receiver may be any OSC program
        return exchange(message, service, _TIMEOUT_SECONDS)
    moves_ports = message.address == "/ITL" and message.args[:1] in (("outport",), ("errport",))
    if not (moves_ports or _has_moved_ports(service)):
        result = exchange(message, service, _TIMEOUT_SECONDS)
        if not result.answered:  # a script that the message loads may have moved the reply ports
            return result._replace(answered=_has_moved_ports(service))
        if result.replies or result.errors or not _may_wait_for_engraver(message):
            return result
    try:
        return Exchange(_call(message, service, _TIMEOUT_SECONDS), [], True)
    except ScoreError as error:
        return Exchange([], [str(error)], True)


def _has_moved_ports(service: Destination) -> bool:
    try:
        replies = _call(Message("/ITL", ("get", "outport", "errport")), service, _QUICK_TIMEOUT_SECONDS)
    except ScoreError:
        return False
    return [reply.args[1] for reply in replies] != [service.port + 1, service.port + 2]


def _call(message: Message, service: Destination, timeout: float) -> list[Message]:
    with closing(RemoteChannel(service, timeout)) as channel:
        return channel.call(message, wants_reply=_may_wait_for_engraver(message))


def _may_wait_for_engraver(message: Message) -> bool:
    is_query = message.args[:1] == ("get",) and not is_pattern(message.address)
    return is_query and message.args[-1] in ENGRAVED


def _message(address: str, words: list[str]) -> Message:
    if not words and len(address.split()) > 1:
        statements = list(parse(f"{address}\n;", "message"))
        for statement in statements:
            if isinstance(statement, ScriptError):
                raise CommandFailed(str(statement))
        if len(statements) != 1 or not isinstance(statements[0], Message):
            raise CommandFailed("give one message")
        return statements[0]
    try:
        path, to = split_address(address)
    except ValueError as error:
        raise CommandFailed(str(error)) from None
    if not path.startswith("/"):
        raise CommandFailed(f"an address starts with /, and '{address}' does not")
    return Message(path, tuple(map(_atom, words)), to)


def _atom(word: str) -> Atom:
    if INTEGER.fullmatch(word):
        return int(word)
    return float(word) if _FLOAT.fullmatch(word) else word


def exchange(message: Message, service: Destination, timeout: float) -> Exchange:
    """Send `message` and collect what comes back. A query sent after it marks the end of its replies."""
    address = socket.gethostbyname(service.host)
    with contextlib.ExitStack() as stack:
        reply_port, error_port = (
            stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(2)
        )
        try:
            for offset, port in enumerate((reply_port, error_port), 1):
                port.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
                port.bind((LOOPBACK if is_loopback(address) else "", service.port + offset))
        except OSError:
            reply_port.sendto(encode(message), (address, service.port))
            raise ReplyPortsBusy from None
        for packet in (message, _BARRIER):
            reply_port.sendto(encode(packet), (address, service.port))
        return _collect(reply_port, error_port, timeout)


def _collect(reply_port: socket.socket, error_port: socket.socket, timeout: float) -> Exchange:
    replies: list[Message] = []
    errors: list[str] = []
    deadline, answered = time.monotonic() + timeout, False
    while ready := select.select([reply_port, error_port], [], [], max(0, deadline - time.monotonic()))[0]:
        for port in ready:
            with contextlib.suppress(MalformedPacket, ConnectionError):
                for message, _ in decode(port.recv(65536)):
                    if port is error_port:
                        errors.append(" ".join(map(str, message.args)).strip())
                    else:
                        replies.append(message)
        if [reply.args[:1] for reply in replies[-2:]] == [(name,) for name in _BARRIER.args[1:]]:
            del replies[-2:]
            deadline, answered = time.monotonic(), True
    return Exchange(replies, errors, answered)
