"""Says which values no reader of the journal is shown."""

from collections.abc import Sequence

from sifdesk.office.users.passwords import RECOVERY_KEY

HIDDEN = "•••"
_COLUMNS = ("password_hash", "private_key")


def is_secret(table: str, key: Sequence[object], column: str) -> bool:
    return column in _COLUMNS or (table, *key[:1], column) == ("settings", RECOVERY_KEY, "value")
