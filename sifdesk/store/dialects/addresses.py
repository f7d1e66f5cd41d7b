"""A server's address, and its password, which is kept nowhere but in the system's keyring."""

import re
from contextlib import suppress

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from sifdesk.errors import Refused
from sifdesk.language import _

_SCHEME = re.compile(r"\s*postgres(ql)?(\+\w+)?:", re.IGNORECASE)
_SECRETS = ("password", "sslpassword")
_SERVICE = "sifdesk"


def is_server(location: str) -> bool:
    return bool(_SCHEME.match(location))


def read_address(location: str) -> URL:
    """Parse a server's address. A faulty one is never quoted, since it may hold a password."""
    with suppress(ArgumentError, ValueError):
        url = make_url(_SCHEME.sub("postgresql:", location.strip(), count=1))
        rest = [url.host or "", url.database or "", *url.query]
        if is_server(location) and url.database and "@" not in "".join(rest):
            return url
    raise Refused(
        _(
            "Write a server's address as postgresql://user@host:port/database. In a password, "
            "write @ as %40."
        )
    )


def place_of(url: URL) -> str:
    query = url.difference_update_query(_SECRETS).query
    bare = URL.create(url.drivername, url.username, None, url.host, url.port, url.database, query)
    return bare.render_as_string()


def password_in(url: URL) -> str | None:
    return url.password or next(iter(url.normalized_query.get("password", ())), None)


def kept_password(place: str) -> str | None:
    try:
        import keyring

        return keyring.get_password(_SERVICE, place)
    except Exception:  # absent, locked or refused: each system's keyring fails in its own way
        return None


def keep_password(place: str, password: str) -> bool:
    """Put a server's password in the keyring, and tell whether that worked."""
    with suppress(Exception):
        import keyring

        keyring.set_password(_SERVICE, place, password)
    return kept_password(place) == password


def forget_password(place: str) -> None:
    with suppress(Exception):
        import keyring

        keyring.delete_password(_SERVICE, place)
