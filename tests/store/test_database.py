from contextlib import closing

import pytest
import sqlcipher3
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect

from sifdesk.errors import Refused
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.database import REVISIONS
from sifdesk.store.dialects import site, site_of
from sifdesk.store.migrations import configuration, upgrade
from sifdesk.store.tables import metadata
from tests import servers
from tests.helpers import FIVE_HOLDINGS, command, load


def run_sql(file, script):
    with closing(sqlcipher3.connect(file)) as connection:
        connection.executescript(script)


def assert_refused_untouched(file, cause):
    before = file.read_bytes()
    for arguments in (["import", FIVE_HOLDINGS / "books"], ["assess", 2023]):
        ran = command(file, *arguments)
        assert ran.exit_code == 1
        assert cause in ran.stderr
    assert file.read_bytes() == before


def shape(connection):
    """Columns are read and written by name, so only the order within a key matters."""
    made = inspect(connection)
    return {
        name: (
            {c["name"]: (str(c["type"]), c["nullable"]) for c in made.get_columns(name)},
            made.get_pk_constraint(name),
            sorted(map(str, made.get_foreign_keys(name))),
            [(index["name"], index["column_names"]) for index in made.get_indexes(name)],
            connection.dialect.name == "sqlite" and made.get_table_options(name),
        )
        for name in made.get_table_names()
    }, connection.exec_driver_sql("SELECT * FROM alembic_version").all()


def test_the_migrations_make_exactly_the_tables_of_a_new_office(office, tmp_path, request):
    """A new office is made without them, so they must not drift apart."""
    empty = request.getfixturevalue("empty_server") if servers.URL else str(tmp_path / "migrated")
    with site_of(empty) as place, place.writing() as migrated, office.reading() as new:
        upgrade(migrated)
        assert compare_metadata(MigrationContext.configure(migrated), metadata) == []
        assert shape(migrated) == shape(new)


def test_the_known_revisions_are_those_of_the_migrations():
    scripts = ScriptDirectory.from_config(configuration()).walk_revisions()
    assert tuple(reversed([script.revision for script in scripts])) == REVISIONS


def test_another_programs_database_is_refused_untouched(tmp_path):
    run_sql(tmp_path / "other.db", "CREATE TABLE songs (title)")
    assert_refused_untouched(tmp_path / "other.db", "is not a sifdesk database")


def test_a_file_that_is_no_database_is_refused_untouched(tmp_path):
    (tmp_path / "notes.txt").write_text("Ring the mill.\n" * 50)
    assert_refused_untouched(tmp_path / "notes.txt", "is not a sifdesk database")


@pytest.mark.file_only
def test_a_database_that_was_cut_off_is_refused_untouched(five):
    five.close()
    file = five.database.file
    file.write_bytes(file.read_bytes()[:20_000])
    assert_refused_untouched(file, "is damaged")


@pytest.mark.file_only
def test_a_newer_database_is_refused_untouched_naming_its_release(office):
    office.close()
    run_sql(
        office.database.file,
        "UPDATE alembic_version SET version_num = '9999';"
        "UPDATE about SET value = '99.1' WHERE name = 'release'",
    )
    assert_refused_untouched(office.database.file, "needs sifdesk 99.1 or later")


def test_a_second_writer_is_told_to_wait_while_readers_go_on(office, monkeypatch):
    monkeypatch.setattr(site, "WAIT_SECONDS", 0)
    with Office(office.database.place) as second, office.changing(Right.SET_UP, "import"):
        with pytest.raises(Refused, match=r"in use by another program|busy with a long task"):
            load(second, FIVE_HOLDINGS / "books")
        assert second.last_entry() == 1
