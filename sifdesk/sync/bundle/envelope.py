"""The bundle as a file: compressed, encrypted for its addressee, signed by its sender.

Format 2 is a run of parts that are sealed one by one: the records, then each attachment. So no
more than one photo is ever in memory. Format 1, which is only read, is a single part.
"""

import hashlib
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.sync.bundle.keys import HALF, is_signed_by, sign

FORMAT = 2
MEGABYTE = 10**6
LARGEST_FILE = 4000 * MEGABYTE  # just under what a USB stick with FAT32 takes
LARGEST_PART = 500 * MEGABYTE
LARGEST_UNPACKED = 1000 * MEGABYTE

_MAGIC = b"sifdesk bundle\n"
_HEAD = struct.Struct(f">{len(_MAGIC)}sH64s64s32sQ")
_LENGTH = struct.Struct(">I")
_SIGNATURE, _TAG, _NONCE = 64, 16, 12
_PIECE = 4096


class Attachments(NamedTuple):
    """The files that go with a bundle's records. Each is read only when its turn comes."""

    sizes: Sequence[int] = ()
    contents: Iterable[bytes] = ()


class Envelope(NamedTuple):
    """A bundle that is whole and signed with the key `sender`, but not yet decrypted.

    Whether that key belongs to a known station has still to be checked.
    """

    path: Path
    format: int
    sender: str
    addressee: str
    passing_key: bytes
    head: bytes
    size: int

    @property
    def file(self) -> str:
        return self.path.name


def seal(
    records: bytes, attachments: Attachments, private_key: str, sender: str, addressee: str
) -> Iterator[bytes]:
    """Compress, encrypt and sign a bundle, and yield its file piece by piece."""
    packed = zlib.compress(records, 3)
    sizes = [len(packed), *attachments.sizes]
    size = _HEAD.size + sum(_LENGTH.size + one + _TAG for one in sizes) + _SIGNATURE
    for found, limit in ((len(records), LARGEST_UNPACKED), (size, LARGEST_FILE)):
        if found > limit:
            raise Refused(
                _(
                    "The bundle would exceed the limit of {limit} MB. Give the laptop fewer areas.",
                    limit=limit // MEGABYTE,
                )
            )
    passing, theirs = X25519PrivateKey.generate(), bytes.fromhex(addressee)
    keys = (bytes.fromhex(sender), theirs, passing.public_key().public_bytes_raw())
    head = _HEAD.pack(_MAGIC, FORMAT, *keys, size)
    cipher = _cipher(passing.exchange(X25519PublicKey.from_public_bytes(theirs[HALF:])), head)
    digest = hashlib.sha256(head)
    yield head
    for number, part in enumerate(chain([packed], attachments.contents)):
        piece = _LENGTH.pack(len(part) + _TAG) + cipher.encrypt(number.to_bytes(_NONCE), part, head)
        digest.update(piece)
        yield piece
    yield sign(private_key, head + digest.digest())


@contextmanager
def _reading(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        cause = error.strerror or str(error)
        raise Refused(
            _("{file} could not be read: {cause}.", file=str(path), cause=cause)
        ) from error


def _size_within(path: Path, limit: int) -> int:
    if (size := path.stat().st_size) > limit:
        raise Refused(_("{file} is over the limit of {limit} bytes.", file=path.name, limit=limit))
    return size


def read_whole(path: Path, limit: int) -> bytes:
    """Read a file, refusing one of more than `limit` bytes."""
    with _reading(path) as file:
        return file.read(_size_within(path, limit))


def read_envelope(path: Path) -> Envelope:
    """Go through a bundle's file, and check its length, format and signature."""
    name = path.name
    cut_off = _("{file} is incomplete. Copy it again, or export a new bundle.", file=name)
    with _reading(path) as file:
        length = _size_within(path, LARGEST_FILE)
        head = file.read(min(length, _HEAD.size))
        if not _MAGIC.startswith(head[: len(_MAGIC)]):
            raise Refused(_("{file} is not a sifdesk bundle.", file=name))
        if len(head) < _HEAD.size:
            raise Refused(cut_off)
        _magic, version, sender, addressee, passing_key, size = _HEAD.unpack(head)
        if version not in (1, FORMAT):
            raise from_later_release(name)
        if length < max(size, _HEAD.size + _SIGNATURE):
            raise Refused(cut_off)
        body = length - _HEAD.size - _SIGNATURE
        if version == 1:
            _size_within(path, LARGEST_PART)
            signed = head + file.read(body)
        else:
            digest = hashlib.sha256(head)
            for start in range(0, body, MEGABYTE):
                digest.update(file.read(min(MEGABYTE, body - start)))
            signed = head + digest.digest()
        if length != size or not is_signed_by(sender.hex(), file.read(_SIGNATURE), signed):
            raise damaged(name)
    return Envelope(path, version, sender.hex(), addressee.hex(), passing_key, head, size)


def unseal(envelope: Envelope, private_key: str) -> tuple[bytes, Iterator[bytes]]:
    """Return a bundle's records, and its attachments, which are decrypted as they are asked for."""
    parts = _parts(envelope, private_key)
    try:
        packed = next(parts, b"")
        _refuse_too_much(packed, envelope.file)
        return zlib.decompress(packed), parts
    except zlib.error as error:
        raise damaged(envelope.file) from error


def _parts(envelope: Envelope, private_key: str) -> Iterator[bytes]:
    """Yield the parts. The cipher notices if the file changed after it was checked."""
    own = X25519PrivateKey.from_private_bytes(bytes.fromhex(private_key)[HALF:])
    place, end = _HEAD.size, envelope.size - _SIGNATURE
    try:
        secret = own.exchange(X25519PublicKey.from_public_bytes(envelope.passing_key))
        cipher = _cipher(secret, envelope.head)
        for number in count():
            if place == end:
                return
            with _reading(envelope.path) as file:  # not left open, should nobody ask for the rest
                file.seek(place)
                length = end - place
                if envelope.format > 1:
                    (length,) = _LENGTH.unpack(file.read(_LENGTH.size))
                if length > min(end - file.tell(), LARGEST_PART):
                    raise damaged(envelope.file)
                sealed, place = file.read(length), file.tell()
            yield cipher.decrypt(number.to_bytes(_NONCE), sealed, envelope.head)
    except (InvalidTag, ValueError, struct.error) as error:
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
