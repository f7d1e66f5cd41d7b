"""The work that faults.py interrupts, each with the files that it starts from."""

import shutil
from collections.abc import Callable
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from sifdesk.demo.island import DROUGHT_YEAR, write_island
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.imports.run import import_books
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.sheets.read.books import read_books
from sifdesk.store import database, migrations
from sifdesk.store.tables.money import Purpose
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle

LATER_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "later", "{last}"


def upgrade():
    with op.batch_alter_table("harvests", recreate="always") as table:
        table.add_column(sa.Column("remark", sa.Text()))
    op.create_index("ix_later", "harvests", ["remark"])
"""


class Scene(NamedTuple):
    """One kind of work to interrupt."""

    name: str
    start: Path | None  # the database as it is before
    steps: list[Callable[[Office], object]]  # one transaction each
    release: Callable = nullcontext


@contextmanager
def later_release(folder):
    """Give sifdesk one more migration for a while, which rebuilds the largest table."""
    folder.mkdir(exist_ok=True)
    if not (script := folder / "later.py").exists():
        script.write_text(LATER_MIGRATION.format(last=database.REVISIONS[-1]))
    configure = migrations.configuration

    def configuration(connection=None):
        config = configure(connection)
        config.set_main_option("path_separator", "newline")
        own = Path(migrations.__file__).with_name("versions")
        config.set_main_option("version_locations", f"{own}\n{folder}")
        return config

    with (
        patch.object(migrations, "configuration", configuration),
        patch.object(database, "__version__", "99.0"),
        patch.object(database, "REVISIONS", (*database.REVISIONS, "later")),
    ):
        yield


def scenes(folder, planters):
    """Build an island's databases in the folder, and return the scenes that start from them."""
    books, file, year = folder / "books", folder / "office.sifdesk", DROUGHT_YEAR
    request, bundle, backup = (folder / name for name in ("request", "bundle", "backup"))
    write_island(books, planters, slip=False)
    reading = read_books([books])

    def after(name, work):
        with Office(str(file), create=True) as office:
            work(office)
        return shutil.copyfile(file, folder / f"{name}.sifdesk")

    def drafted(office):
        import_books(office, reading)
        back_up(office, backup)
        assess(office, year - 1)
        approve(office, year - 1, "Seen")
        assess(office, year)

    empty = after("empty", lambda office: None)
    draft = after("draft", drafted)
    approved = after("approved", lambda office: approve(office, year, "Seen"))
    with Office(str(laptop := folder / "laptop.sifdesk"), create=True) as office:
        request_to_join(office, "laptop", request)
    after("enrolled", lambda office: enrol(office, read_request(request), bundle))
    paying = [
        lambda office: prepare_run(office, Purpose.COMPENSATION, year),
        lambda office: approve_run(office, 1, today(), "Seen"),
    ]
    return [
        Scene("Import", empty, [lambda office: import_books(office, reading)]),
        Scene("Approval", draft, [lambda office: approve(office, year, "Seen")]),
        Scene("Payment run", approved, paying),
        Scene("Bundle import", laptop, [lambda office: import_bundle(office, bundle)]),
        Scene("Restore", approved, [lambda office: restore(office, backup)]),
        # Opening the database is what creates it, and what upgrades it.
        Scene("Creation", None, [lambda office: None]),
        Scene("Upgrade", approved, [lambda office: None], lambda: later_release(folder / "later")),
    ]
