"""The second connections on which displays fetch contents, so that no update waits behind a picture."""

from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.script import Message
from pyscore.service.contents import Contents
from pyscore.service.peers import Peer, Peers


class Fetchers:
    def __init__(self, peers: Peers, contents: Contents) -> None:
        self._peers, self._contents = peers, contents
        self._hosts: dict[str, str] = {}  # by ticket
        self._fetchers: dict[str, Peer] = {}
        peers.roles[protocol.FETCHER] = self

    def issue_ticket(self, display: Peer) -> str:
        self._hosts[ticket := keys.nonce()] = display.host
        return ticket

    def revoke(self, ticket: str) -> None:
        self._hosts.pop(ticket, None)
        self._dismiss(ticket)

    def take(self, peer: Peer, message: Message) -> None:
        match message.address, message.args:
            case protocol.FETCHER, [str(ticket)] if (
                not peer.is_admitted and self._hosts.get(ticket) == peer.host
            ):
                self._dismiss(ticket)
                self._fetchers[ticket] = peer
                peer.admit(2 * protocol.LARGEST_ROUND)
            case protocol.FETCH, [str(digest), int(start), int(length)] if (
                peer.is_admitted and start >= 0 and 0 < length <= protocol.LARGEST_PIECE
            ):
                if (data := self._contents.get(digest)) and start < len(data):
                    piece = memoryview(data)[start : start + length]
                    self._peers.post(peer, *protocol.with_blob(protocol.PIECE, (digest, start), piece))
                else:
                    self._peers.post(peer, protocol.packet(protocol.MISSING, digest))
            case _:
                self._peers.refuse(peer, "it sent a faulty fetch" if peer.is_admitted else "it has no ticket")

    def lose(self, peer: Peer) -> None:
        pass

    def _dismiss(self, ticket: str) -> None:
        if former := self._fetchers.pop(ticket, None):
            self._peers.drop(former)
