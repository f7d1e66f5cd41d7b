"""A station's keys: Ed25519 to sign, then X25519 to be written to, as one string of hex."""

import hashlib

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey

HALF = 32


def new_keys() -> tuple[str, str]:
    """Make a station's keys, and return the private one and the public one."""
    pair = (Ed25519PrivateKey.generate(), X25519PrivateKey.generate())
    return (
        b"".join(key.private_bytes_raw() for key in pair).hex(),
        b"".join(key.public_key().public_bytes_raw() for key in pair).hex(),
    )


def sign(private_key: str, content: bytes) -> bytes:
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(private_key)[:HALF]).sign(content)


def is_signed_by(public_key: str, signature: bytes, content: bytes) -> bool:
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(public_key)[:HALF])
        key.verify(signature, content)
    except (InvalidSignature, ValueError):
        return False
    return True


def fingerprint(public_key: str) -> str:
    """Return a digest of a key that is short enough for two people to compare aloud."""
    digits = hashlib.sha256(bytes.fromhex(public_key)).hexdigest().upper()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
