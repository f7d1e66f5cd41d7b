"""Follows the recipe for a new field on a holding, in a copy of the program.

The copy's migration also rebuilds the table of insureds, to which other tables refer.
"""

import json
import os
import shutil
import subprocess
import sys
from contextlib import closing
from zipfile import ZipFile

import pytest
import sqlcipher3

from sifdesk.store.database import REVISIONS
from tests.helpers import ROOT, csv_rows

pytestmark = pytest.mark.file_only

LOCALITY = '    locality: Annotated[str | None, InBook(N_("Locality"))] = None\n'
SOIL = '    soil: Annotated[str | None, InBook(N_("Soil"))] = None\n'
MIGRATION = f"""
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{REVISIONS[-1]}"


def upgrade():
    op.add_column("registrations", sa.Column("soil", sa.Text()))
    with op.batch_alter_table("insureds", recreate="always"):
        pass
"""


def edit(file, old, new):
    text = file.read_text("utf-8")
    assert text.count(old) == 1
    file.write_text(text.replace(old, new), "utf-8")


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    """Runs Python with the changed copy of the program, beside an office of the first release."""
    folder = tmp_path_factory.mktemp("later")
    for name in ("sifdesk", "resources", "forms"):
        shutil.copytree(ROOT / name, folder / name)
    store = folder / "sifdesk" / "store"
    edit(store / "tables" / "books.py", LOCALITY, LOCALITY + SOIL)
    edit(store / "database.py", f'"{REVISIONS[-1]}"', f'"{REVISIONS[-1]}", "9000"')
    (store / "migrations" / "versions" / "9000_soil.py").write_text(MIGRATION)

    def run(home, *arguments):
        settings = {"PYTHONPATH": str(ROOT), "SIFDESK_HOME": str(home / "data")}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command, cwd=folder, env=os.environ | settings, capture_output=True, text=True
        )

    return run


@pytest.fixture
def old_office(tmp_path):
    with ZipFile(ROOT / "tests" / "formats" / "format-0001.zip") as archive:
        archive.extract("office.sifdesk", tmp_path)
    return tmp_path / "office.sifdesk"


def test_one_line_and_a_migration_carry_a_field_everywhere(later, old_office, tmp_path):
    ran = later(tmp_path, "-m", "tests.store.with_new_field", old_office)
    assert ran.returncode == 0, ran.stderr
    assert json.loads(ran.stdout) == {
        "imported": "Rocky",
        "in the form": "Rocky",
        "in the table": True,
        "on the laptop": "Rocky",
        "renewed": "Rocky",
        "transferred": "Rocky",
        "faults": [],
    }
    exported = csv_rows(tmp_path / "books" / "registrations.csv")
    assert {row["holding"] for row in exported if row["soil"] == "Rocky"} == {"H4"}
    with closing(sqlcipher3.connect(old_office)) as connection:
        (made,) = connection.execute("SELECT sql FROM sqlite_master WHERE name = 'insureds'")
        assert made[0].startswith('CREATE TABLE "insureds"')  # quoted by the rebuild
        assert "WITHOUT ROWID" in made[0]


def test_an_upgrade_that_would_leave_a_broken_reference_changes_nothing(
    later, old_office, tmp_path
):
    with closing(sqlcipher3.connect(old_office)) as connection, connection:
        connection.execute("DELETE FROM insureds WHERE account = '0000302'")
    ran = later(tmp_path, "-m", "sifdesk", "--db", old_office, "verify")
    assert ran.returncode == 1
    assert "refers to a missing row of insureds. It is untouched." in ran.stderr
    with closing(sqlcipher3.connect(old_office)) as connection:
        assert connection.execute("SELECT * FROM alembic_version").fetchall() == [("0001",)]
