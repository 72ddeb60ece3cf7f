"""The greeting of a display: its version, its name, and the key if the service has one."""

from typing import NamedTuple

from pyscore.net import display_protocol as protocol
from pyscore.net import keys
from pyscore.net.access import is_loopback
from pyscore.scene.roster import is_label
from pyscore.script import Message
from pyscore.service.peers import Peer, Peers

WRONG_KEY = "its key is wrong"


class Guest(NamedTuple):
    version: int
    name: str
    token: str = ""  # the same each time that this display comes back
    proof: str = ""  # the service's own, if it asked for the key


class Door:
    def __init__(self, peers: Peers, key: str, salt: str) -> None:
        self._peers, self._salt = peers, salt
        self._secret = keys.stretched(key, salt) if key else None
        self._challenged: dict[Peer, tuple[Guest, str]] = {}  # with the proof that is expected

    def answer(self, peer: Peer, message: Message) -> Guest | None:
        """Returns the guest once it may come in."""
        secret = None if is_loopback(peer.host) else self._secret
        guest, expected = self._challenged.pop(peer, (None, ""))
        match message.address, message.args:
            case protocol.PROOF, [str(proof)] if guest and keys.agree(proof, expected):
                return guest
            case _ if guest:
                reason = WRONG_KEY
            case protocol.JOIN, [protocol.VERSION, str(name), str(token), str(theirs)] if (
                is_label(name) and token
            ):
                if not secret:
                    return Guest(protocol.VERSION, name, token)
                ours = keys.nonce()
                guest = Guest(protocol.VERSION, name, token, keys.proof(secret, "service", theirs, ours))
                self._challenged[peer] = guest, keys.proof(secret, "display", theirs, ours)
                self._peers.send(peer, protocol.packet(protocol.CHALLENGE, self._salt, ours))
                return None
            case protocol.JOIN, [protocol.FIRST_VERSION] if not secret:
                return Guest(protocol.FIRST_VERSION, peer.host)
            case protocol.JOIN, [protocol.FIRST_VERSION]:
                reason = f"protocol 1 has no key, so {protocol.mismatch(1, protocol.VERSION)}"
            case protocol.JOIN, [version, *_] if version != protocol.VERSION:
                reason = protocol.mismatch(version, protocol.VERSION)
            case _:
                reason = f"it must first send {protocol.JOIN} {protocol.VERSION} NAME TOKEN NONCE"
        self._peers.refuse(peer, reason)
        return None

    def forget(self, peer: Peer) -> None:
        self._challenged.pop(peer, None)
