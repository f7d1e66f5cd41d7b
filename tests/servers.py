"""Databases on the throwaway server of .ci/with-server."""

import os
from contextlib import contextmanager
from functools import cache
from uuid import uuid4

from sqlalchemy import make_url

from sifdesk.office.core.office import Office

URL = os.environ.get("SIFDESK_TEST_SERVER")


def administer(statement, location=URL):
    import psycopg

    with psycopg.connect(location, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def name_of(location):
    return make_url(location).database


def _create(template):
    name = f"test_{uuid4().hex}"
    administer(f"CREATE DATABASE {name} TEMPLATE {name_of(template) if template else 'template0'}")
    return make_url(URL).set(database=name).render_as_string(hide_password=False)


@contextmanager
def database(template=None):
    location = _create(template)
    try:
        yield location
    finally:
        administer(f"DROP DATABASE {name_of(location)} WITH (FORCE)")


@cache
def new_office():
    """A template, since copying a database is quicker than migrating one."""
    location = _create(None)
    Office(location, create=True).close()
    return location


def cut_off(location, *, for_good=False):
    """Ends its connections, as a restart of the server would; `for_good`, until `let_in`."""
    name = name_of(location)
    administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {not for_good}")
    administer(
        f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'"
    )


def let_in(location):
    administer(f"ALTER DATABASE {name_of(location)} ALLOW_CONNECTIONS true")


def with_password(location, password):
    """The same database under a user of its own, who owns it and is no superuser."""
    name = name_of(location)
    administer(f"CREATE ROLE {name} LOGIN PASSWORD '{password}'")
    administer(f"ALTER DATABASE {name} OWNER TO {name}")
    return make_url(location).set(username=name).render_as_string()


def holding(location, password):
    return make_url(location).set(password=password).render_as_string(hide_password=False)
