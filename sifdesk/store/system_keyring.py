"""The system's keyring, which keeps a server's password or a database's key for one user."""

from contextlib import suppress

_SERVICE = "sifdesk"


def kept_password(place: str) -> str | None:
    try:
        import keyring

        return keyring.get_password(_SERVICE, place)
    except Exception:  # absent, locked or refused: each system's keyring fails in its own way
        return None


def keep_password(place: str, password: str) -> bool:
    """Put a password in the keyring, and tell whether that worked."""
    with suppress(Exception):
        import keyring

        keyring.set_password(_SERVICE, place, password)
    return kept_password(place) == password


def forget_password(place: str) -> None:
    with suppress(Exception):
        import keyring

        keyring.delete_password(_SERVICE, place)
