"""How a display and the service prove that they know the key, without sending it."""

import hashlib
import hmac
import secrets
import unicodedata
from functools import lru_cache
from typing import Literal

ROUNDS = 200_000  # makes it slow to guess a key from a proof that was overheard

Speaker = Literal["display", "service"]


def nonce() -> str:
    return secrets.token_hex(16)


@lru_cache(maxsize=8)
def stretched(key: str, salt: str) -> bytes:
    typed = unicodedata.normalize("NFC", key).encode(errors="surrogateescape")
    return hashlib.pbkdf2_hmac("sha256", typed, salt.encode(), ROUNDS)


def proof(secret: bytes, speaker: Speaker, display_nonce: str, service_nonce: str) -> str:
    return hmac.new(secret, f"{speaker} {display_nonce} {service_nonce}".encode(), "sha256").hexdigest()


def agree(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())
