import re
import shutil
from contextlib import closing

import pytest
import sqlcipher3

from sifdesk.letters.kinds.approval_page import approval_page
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.assessment.assess import assess
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.store.tables import metadata
from tests.helpers import FIVE_HOLDINGS, command, enter, load, pdf_text

SLIP = "crop_year,holding,cane_t\n2018,H4,21\n"
CACHE = "cached_results"  # outside the journal; see tests/office/core/test_cache.py


def approved(file, harvests=SLIP):
    with Office(str(file), create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
        enter(office, harvests=harvests)
        assess(office, 2023)
        approve(office, 2023, "Borers took the crop")
    return file


@pytest.fixture(scope="module")
def every_table(tmp_path_factory):
    """A sound database in which no table is empty. Tables to come are filled as these are."""
    file = approved(tmp_path_factory.mktemp("verify") / "sound.sifdesk")
    with Office(str(file)) as office, office.database.changing("test", "fill") as change:
        for table in metadata.sorted_tables:
            if (
                table.name != CACHE
                and not change.connection.execute(table.select().limit(1)).first()
            ):
                change.insert(table, [tuple(map(filler, table.c))[:-1]])
    assert verdict(file).faults == []
    return file


def filler(column):
    if column.name == "as_at":  # an opening balance is posted on this day
        return "2023-06-01"
    return "0000301" if column.type.python_type is str else 1


def verdict(file):
    with Office(str(file)) as office:
        office.login = "anybody"  # the filler user has no password
        return verify(office)


def tampering(table):
    keys = [column.name for column in table.primary_key]
    quoted = ", ".join(f'"{name}"' for name in keys)
    first = f"({quoted}) IN (SELECT {quoted} FROM {table.name} ORDER BY {quoted} LIMIT 1)"

    def altered(column):
        if column.type.python_type is int:
            return f'coalesce("{column.name}", 0) + 1000'
        return f"coalesce(\"{column.name}\", '') || 'x'"

    copy = ", ".join(map(altered, table.c))
    yield f"INSERT INTO {table.name} SELECT {copy} FROM {table.name} WHERE {first}"
    yield f"DELETE FROM {table.name} WHERE {first}"
    for column in table.c:
        yield f'UPDATE {table.name} SET "{column.name}" = {altered(column)} WHERE {first}'


def faults_after(statements, sound, folder):
    file = shutil.copyfile(sound, folder / "tampered.sifdesk")
    with closing(sqlcipher3.connect(file)) as raw, raw:
        for statement in statements:
            assert raw.execute(statement).rowcount == 1
    return "\n".join(verdict(file).faults)


@pytest.mark.parametrize("way", [0, 1, 2, -2, -1], ids=["add", "delete", "key", "cell", "last"])
def test_a_row_added_deleted_or_edited_in_any_table_is_named(every_table, tmp_path, way):
    names = set(metadata.tables) - {"journal", CACHE}
    statements = [list(tampering(metadata.tables[name]))[way] for name in sorted(names)]
    faults = faults_after(statements, every_table, tmp_path)
    assert set(re.findall(r"^Table (\w+), row", faults, re.MULTILINE)) == names


def test_an_entry_added_deleted_or_edited_in_any_column_is_named(every_table, tmp_path):
    for statement in tampering(metadata.tables["journal"]):
        assert "Table journal, row" in faults_after([statement], every_table, tmp_path), statement


def test_the_command_names_what_differs_with_status_1(tmp_path):
    file = approved(tmp_path / "a.sifdesk")
    assert command(file, "verify").exit_code == 0
    with closing(sqlcipher3.connect(file)) as raw, raw:
        raw.execute("DELETE FROM journal WHERE entry = (SELECT max(entry) FROM journal)")
        raw.execute("CREATE TABLE extra (x)")
    result = command(file, "verify")
    assert result.exit_code == 1
    assert "Table approvals, row 2023 1 has been added" in result.stderr
    assert "Table extra does not belong to sifdesk" in result.stderr


def test_the_seal_on_the_approval_page_catches_a_journal_rewritten_whole(tmp_path):
    file = approved(tmp_path / "true.sifdesk")
    with Office(str(file)) as office:
        write_pdf([approval_page(office, 2023)], tmp_path / "page.pdf")
        enter(office, prices="crop_year,class,price_rs\n2025,large,1\n")
    page = pdf_text(tmp_path / "page.pdf")
    assert "Rs 1,704,800.00" in page
    assert "Borers took the crop" in page
    seal = re.search(r"Seal: (\S+)", page)[1]
    assert command(file, "verify", "--seal", seal.lower().replace("-", " ")).exit_code == 0

    forged = approved(tmp_path / "forged.sifdesk", SLIP.replace("21", "22"))
    assert command(forged, "verify").exit_code == 0
    result = command(forged, "verify", "--seal", seal)
    assert (result.exit_code, "rewritten" in result.stderr) == (1, True)
    assert "A seal is" in command(file, "verify", "--seal", "nonsense").stderr
