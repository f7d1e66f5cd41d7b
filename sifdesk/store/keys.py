"""The random key that encrypts a database, and the passphrase that locks it.

A key that has been unlocked stays so until the program ends, so nobody is asked twice.
"""

import hashlib
import json
import os
import re
import unicodedata
from base64 import b32decode, b32encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.system_keyring import forget_password, keep_password, kept_password

FORMAT = 1
PASSPHRASE_VARIABLE = "SIFDESK_PASSPHRASE"
_KEY_BYTES = 20
MEMORY_KIB, PASSES = 46 * 1024, 1  # Argon2id's cost; docs/reference/security.md says why
_MOST_MEMORY_KIB, _MOST_PASSES = 1 << 20, 16  # so that a forged file cannot exhaust the computer
_LOOK_ALIKES = str.maketrans("018", "OIB")
_unlocked: dict[str, "Key"] = {}
_ask: ContextVar[Callable[["Locked"], str] | None] = ContextVar("ask", default=None)


@dataclass(frozen=True)
class Key:
    """A database's key. Written out in letters and digits, it is the recovery key."""

    secret: bytes = field(repr=False)

    @classmethod
    def new(cls) -> Self:
        key = cls(os.urandom(_KEY_BYTES))
        _unlocked[key.id] = key
        return key

    @classmethod
    def read(cls, recovery_key: str) -> Self | None:
        """Read a recovery key, however it was spaced. Return None if the text is not one."""
        letters = re.sub(r"[\s-]", "", recovery_key).upper().translate(_LOOK_ALIKES)
        return cls(b32decode(letters)) if re.fullmatch("[A-Z2-7]{32}", letters) else None

    @property
    def recovery_key(self) -> str:
        return "-".join(re.findall("....", b32encode(self.secret).decode()))

    @property
    def id(self) -> str:
        """The key's name, which tells nothing about the key."""
        return hashlib.sha256(b"sifdesk key id" + self.secret).hexdigest()[:16]

    @property
    def raw(self) -> bytes:
        return hashlib.sha256(b"sifdesk raw key" + self.secret).digest()

    def locked_by(self, passphrase: str) -> "Lock":
        from cryptography.hazmat.primitives import keywrap

        lock = Lock(self.id, MEMORY_KIB, PASSES, os.urandom(16).hex(), "")
        wrapped = keywrap.aes_key_wrap_with_padding(lock.derive(passphrase), self.secret)
        return lock._replace(wrapped=wrapped.hex())


class Lock(NamedTuple):
    """A key wrapped by a passphrase. Its fields are the names in the key file."""

    key_id: str
    memory_kib: int
    passes: int
    salt: str
    wrapped: str

    def derive(self, passphrase: str) -> bytes:
        from argon2.low_level import Type, hash_secret_raw

        # Keyboards differ in how they send an accented letter.
        typed = unicodedata.normalize("NFKC", passphrase).encode(errors="surrogatepass")
        salt = bytes.fromhex(self.salt)
        return hash_secret_raw(typed, salt, self.passes, self.memory_kib, 1, 32, Type.ID)

    def open(self, passphrase: str) -> Key | None:
        from cryptography.hazmat.primitives import keywrap

        wrapped = bytes.fromhex(self.wrapped)
        with suppress(keywrap.InvalidUnwrap):
            return Key(keywrap.aes_key_unwrap_with_padding(self.derive(passphrase), wrapped))
        return None


class Locked(Refused):
    """A database or a backup needs its passphrase. Ask for it, call `unlock`, and try again."""

    def __init__(self, place: str, key_id: str, lock: Lock | None) -> None:
        self.place, self.key_id, self.lock = place, key_id, lock
        super().__init__(place)

    def __str__(self) -> str:
        """Put it into words only now, since the user may have just chosen another language."""
        if self.lock:
            return _(
                "{place} is encrypted. It needs its passphrase or its recovery key.",
                place=self.place,
            )
        return _(
            "{place} is encrypted, and its key file is lost or damaged. Only its recovery key "
            "opens it.",
            place=self.place,
        )

    def unlock(self, typed: str) -> Key:
        """Unlock the key by its passphrase or its recovery key, or refuse."""
        key = Key.read(typed)
        if not (key and key.id == self.key_id):
            key = self.lock.open(typed) if self.lock else None
        if not (key and key.id == self.key_id):
            wrong = _(
                "That is not the passphrase or the recovery key of {place}.", place=self.place
            )
            raise Refused(wrong if self.lock else str(self))
        _unlocked[key.id] = key
        return key

    def unlock_unasked(self) -> Key:
        """Take the key from the environment, the keyring or `asking`, or raise this refusal."""
        if typed := os.environ.get(PASSPHRASE_VARIABLE):
            with suppress(Refused):
                return self.unlock(typed)
        if kept := kept_password(_in_keyring(self.key_id)):
            with suppress(Refused):
                return self.unlock(kept)
        if ask := _ask.get():
            return self.unlock(ask(self))
        raise self


@contextmanager
def asking(ask: Callable[[Locked], str] | None) -> Iterator[None]:
    """Within the block, get a passphrase from `ask` instead of raising Locked."""
    token = _ask.set(ask)
    try:
        yield
    finally:
        _ask.reset(token)


def already_unlocked(key_id: str) -> Key | None:
    return _unlocked.get(key_id)


def lock_all() -> None:
    """Forget every key that this program has unlocked."""
    _unlocked.clear()


def keep_in_keyring(key: Key) -> bool:
    """Put a key in the system's keyring, and tell whether that worked."""
    return keep_password(_in_keyring(key.id), key.recovery_key)


def is_in_keyring(key_id: str) -> bool:
    return kept_password(_in_keyring(key_id)) is not None


def remove_from_keyring(key_id: str) -> None:
    forget_password(_in_keyring(key_id))


def locks_as_json(locks: Iterable[Lock]) -> str:
    return json.dumps({"format": FORMAT, "keys": [lock._asdict() for lock in locks]})


def read_locks(text: str | bytes, place: str) -> list[Lock]:
    """Read a key file's content. A damaged one has no locks."""
    try:
        content = json.loads(text)
        if content["format"] > FORMAT:
            raise Refused(
                _("{place} needs a later release of sifdesk. It has not been changed.", place=place)
            )
        return list(filter(_is_whole, (Lock(**lock) for lock in content["keys"])))
    except (ValueError, TypeError, KeyError, RecursionError):
        return []


def _is_whole(lock: Lock) -> bool:
    return (
        type(lock.memory_kib) is type(lock.passes) is int
        and 8 <= lock.memory_kib <= _MOST_MEMORY_KIB
        and 1 <= lock.passes <= _MOST_PASSES
        and [len(bytes.fromhex(part)) for part in (lock.key_id, lock.salt, lock.wrapped)]
        == [8, 16, 32]
    )


def _in_keyring(key_id: str) -> str:
    return f"database key {key_id}"
