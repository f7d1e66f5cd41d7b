from contextlib import suppress

import pytest

from sifdesk.errors import Cancelled
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.dialects import filling

INDEXES = "SELECT sql FROM sqlite_master WHERE type = 'index' AND tbl_name = 'registrations'"


def indexes(connection):
    return set(connection.exec_driver_sql(INDEXES).scalars())


@pytest.mark.parametrize("fails", [False, True])
def test_a_table_has_its_indexes_again_however_its_filling_ends(tmp_path, fails):
    with Office(str(tmp_path / "new.sifdesk"), create=True) as office:
        with office.reading() as connection:
            before = indexes(connection)
        with (
            suppress(Cancelled),
            office.changing(Right.KEEP_REGISTER, "import", "") as change,
            filling(change.connection, tables.registrations, 100_000),
        ):
            assert indexes(change.connection) < before
            if fails:
                raise Cancelled
        with office.reading() as connection:
            assert indexes(connection) == before
