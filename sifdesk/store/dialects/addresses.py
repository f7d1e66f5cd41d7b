"""A server's address, and the password in it."""

import re
from contextlib import suppress

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from sifdesk.errors import Refused
from sifdesk.language import _

_SCHEME = re.compile(r"\s*postgres(ql)?(\+\w+)?:", re.IGNORECASE)
_SECRETS = ("password", "sslpassword")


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
