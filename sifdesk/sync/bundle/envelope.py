"""The bundle as a file: compressed, encrypted for its addressee, signed by its sender."""

import struct
import zlib
from pathlib import Path
from typing import NamedTuple

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.sync.bundle.keys import HALF, is_signed_by, sign

FORMAT = 1
MEGABYTE = 10**6
LARGEST_FILE = 500 * MEGABYTE
LARGEST_UNPACKED = 1000 * MEGABYTE

_MAGIC = b"sifdesk bundle\n"
_HEAD = struct.Struct(f">{len(_MAGIC)}sH64s64s32sQ")
_SIGNATURE, _TAG = 64, 16
_PIECE = 4096
_NONCE = bytes(12)  # each bundle has a key of its own


class Envelope(NamedTuple):
    """A bundle that is whole and signed with the key `sender`, but not yet decrypted.

    Whether that key belongs to a known station has still to be checked.
    """

    file: str
    sender: str
    addressee: str
    passing_key: bytes
    head: bytes
    sealed: bytes


def seal(content: bytes, private_key: str, sender: str, addressee: str) -> bytes:
    """Compress, encrypt and sign a bundle's content, and return the file's bytes."""
    packed = zlib.compress(content, 3)
    size = _HEAD.size + len(packed) + _TAG + _SIGNATURE
    if len(content) > LARGEST_UNPACKED or size > LARGEST_FILE:
        raise Refused(
            _(
                "The bundle would pass the limit of {limit} MB. Give the laptop fewer areas.",
                limit=LARGEST_FILE // MEGABYTE,
            )
        )
    passing, theirs = X25519PrivateKey.generate(), bytes.fromhex(addressee)
    keys = (bytes.fromhex(sender), theirs, passing.public_key().public_bytes_raw())
    head = _HEAD.pack(_MAGIC, FORMAT, *keys, size)
    secret = passing.exchange(X25519PublicKey.from_public_bytes(theirs[HALF:]))
    signed = head + _cipher(secret, head).encrypt(_NONCE, packed, head)
    return signed + sign(private_key, signed)


def read_whole(path: Path, limit: int) -> bytes:
    """Read a file, refusing one of more than `limit` bytes."""
    try:
        if path.is_file() and path.stat().st_size > limit:
            raise Refused(
                _("{file} is over the limit of {limit} bytes.", file=path.name, limit=limit)
            )
        with path.open("rb") as file:
            return file.read(min(path.stat().st_size, limit))
    except OSError as error:
        cause = error.strerror or str(error)
        raise Refused(
            _("{file} could not be read: {cause}.", file=str(path), cause=cause)
        ) from error


def read_envelope(path: Path) -> Envelope:
    """Read a bundle's file, and check its length, format and signature."""
    content, file = read_whole(path, LARGEST_FILE), path.name
    cut_off = _("{file} is cut off. Copy it again, or export a new bundle.", file=file)
    if not _MAGIC.startswith(content[: len(_MAGIC)]):
        raise Refused(_("{file} is not a sifdesk bundle.", file=file))
    if len(content) < _HEAD.size:
        raise Refused(cut_off)
    _magic, version, sender, addressee, passing_key, size = _HEAD.unpack_from(content)
    if version != FORMAT:
        raise from_later_release(file)
    if len(content) < size:
        raise Refused(cut_off)
    if not is_signed_by(sender.hex(), content[-_SIGNATURE:], content[:-_SIGNATURE]):
        raise damaged(file)
    parts = (content[: _HEAD.size], content[_HEAD.size : -_SIGNATURE])
    return Envelope(file, sender.hex(), addressee.hex(), passing_key, *parts)


def unseal(envelope: Envelope, private_key: str) -> bytes:
    """Decrypt and unpack a bundle's content."""
    own = X25519PrivateKey.from_private_bytes(bytes.fromhex(private_key)[HALF:])
    try:
        secret = own.exchange(X25519PublicKey.from_public_bytes(envelope.passing_key))
        packed = _cipher(secret, envelope.head).decrypt(_NONCE, envelope.sealed, envelope.head)
        _refuse_too_much(packed, envelope.file)
        return zlib.decompress(packed)
    except (InvalidTag, ValueError, zlib.error) as error:
        raise damaged(envelope.file) from error


def _refuse_too_much(packed: bytes, file: str) -> None:
    """Refuse content that unpacks past the limit, measuring it in pieces to spare memory."""
    unpacker, size = zlib.decompressobj(), 0
    for start in range(0, len(packed), _PIECE):
        size += len(unpacker.decompress(packed[start : start + _PIECE]))
        if size > LARGEST_UNPACKED:
            raise Refused(
                _(
                    "{file} unpacks to more than the limit of {limit} MB.",
                    file=file,
                    limit=LARGEST_UNPACKED // MEGABYTE,
                )
            )
        if unpacker.eof:
            return


def damaged(file: str) -> Refused:
    return Refused(
        _("{file} was altered or damaged after it was made. Ask for a new one.", file=file)
    )


def from_later_release(file: str) -> Refused:
    return Refused(_("{file} was made by a later release of sifdesk. Upgrade first.", file=file))


def _cipher(secret: bytes, head: bytes) -> ChaCha20Poly1305:
    return ChaCha20Poly1305(HKDF(SHA256(), 32, salt=None, info=head).derive(secret))
