"""The work that faults.py interrupts, each with the files that it starts from."""

import shutil
from collections.abc import Callable
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch
from zipfile import ZipFile

from sifdesk.demo import bank, plots
from sifdesk.demo.island import DROUGHT_YEAR, write_island
from sifdesk.errors import Refused
from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.quantities import RUPEE
from sifdesk.office.accounts.journal_entries import JournalLine, make_journal_entry
from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import BOARD_ACCOUNTS
from sifdesk.office.books.save import save_row
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.fires import inspections
from sifdesk.office.fires.signatures import Signer, sign_on_screen
from sifdesk.office.imports.run import import_books
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.encryption import change_passphrase, encrypt, replace_key
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.visits.visits import record_nothing_found
from sifdesk.sheets.read.books import read_books
from sifdesk.store import database, migrations
from sifdesk.store.records import read
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.money import Purpose
from sifdesk.store.tables.paying import BoardAccount
from sifdesk.sync.enrolment import enrol, read_request, request_to_join
from sifdesk.sync.receive import import_bundle

NAME = "office.sifdesk"  # of the database, in the folder of every scene
PASSPHRASE, NEW_PASSPHRASE = "the first passphrase", "the second passphrase"
RELEASE = Path(__file__).resolve().parents[1] / "tests/formats/release-845cf5d.zip"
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
    start: Path  # a folder with the database, its key file and its backups, as they are before
    steps: list[Callable[[Office], object]]  # one transaction each
    release: Callable = nullcontext
    login: str | None = None
    ends_under: str = ""  # the passphrase, for work that changes the encryption and no record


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
    books, year = folder / "books", DROUGHT_YEAR
    request, bundle, backup = (folder / name for name in ("request", "bundle", "backup"))
    write_island(books, planters, slip=False)
    reading, nothing = read_books([books]), folder / "nothing"
    nothing.mkdir()

    def after(before, name, *steps):
        with Office(str(shutil.copytree(before, folder / name) / NAME), create=True) as office:
            for step in steps:
                step(office)
        return folder / name

    def encrypting(office):
        _refuse_if_any(encrypt(office, PASSPHRASE).left)

    def importing(office):
        import_books(office, reading)

    def drafting(office):
        account = BoardAccount(name="Current account", iban="MU54DEMO0101000000000001000MUR")
        save_row(office, BOARD_ACCOUNTS, account, None)
        back_up(office, backup)
        assess(office, year - 1)
        approve(office, year - 1, "Seen")
        assess(office, year)

    def approving(office):
        approve(office, year, "Seen")

    def opening(office):
        """Opening the database is what creates it, and what upgrades it."""

    paying = [
        lambda office: prepare_run(office, Purpose.COMPENSATION, year),
        lambda office: approve_run(office, 1, today(), "Seen"),
    ]
    accounting = [bank.add_to, _accrue]
    field_work = [_visit, _start_inspection, _save_findings, _sign]
    empty = after(nothing, "empty", encrypting)
    draft = after(empty, "draft", importing, drafting)
    approved = after(draft, "approved", approving)
    surveyed = after(approved, "surveyed", plots.add_to)
    full = after(surveyed, "full", *field_work, *accounting)
    laptop = after(nothing, "laptop", encrypting, lambda new: request_to_join(new, "one", request))
    after(full, "enrolled", lambda office: enrol(office, read_request(request), bundle))
    with ZipFile(RELEASE) as release:
        old = Path(release.extract(NAME, folder / "old")).parent
        old_laptop = Path(release.extract("laptop.sifdesk", folder / "old laptop"))
        old_laptop.rename(old_laptop.with_name(NAME))
    plain = after(old, "plain")  # with the backup that its upgrade made
    backed_up = after(full, "backed up", back_up, back_up)
    return [
        Scene("Import", empty, [importing]),
        Scene("Approval", draft, [approving]),
        Scene("Payment run", full, paying),
        Scene("Survey", approved, [plots.add_to]),
        Scene("Visit, inspection and signature", surveyed, field_work),
        Scene("Bank statement and journal entry", surveyed, accounting),
        Scene("Bundle import", laptop, [lambda office: import_bundle(office, bundle)]),
        Scene("Restore", full, [lambda office: restore(office, backup)]),
        Scene("Creation", nothing, [opening]),
        Scene("Upgrade of an office from 845cf5d", old, [opening], login="supervisor"),
        Scene("Upgrade of a laptop from 845cf5d", old_laptop.parent, [opening], login="inspector"),
        Scene("A later upgrade", full, [opening], lambda: later_release(folder / "later")),
        Scene("Encrypting", plain, [encrypting], login="administrator", ends_under=PASSPHRASE),
        Scene("New key", backed_up, [_replace_key], ends_under=PASSPHRASE),
        Scene("New passphrase", backed_up, [_change_passphrase], ends_under=NEW_PASSPHRASE),
    ]


def _last(office, kind):
    with office.reading() as connection:
        return read(connection, kind)[-1]


def _visit(office):
    record_nothing_found(office, _last(office, Fire).holding, DROUGHT_YEAR)


def _start_inspection(office):
    inspections.start_inspection(office, _last(office, Fire).reference)


def _save_findings(office):
    seen = _last(office, inspections.Inspection)
    inspections.save_inspection(office, seen, replace(seen, area_burnt=500, cane_lost=3_000))


def _sign(office):
    signer = Signer(name="A neighbour", signed_as="witness", agrees="yes")
    stroke = [(10, 10), (200, 90), (300, 20)]
    sign_on_screen(office, _last(office, inspections.Inspection), signer, [stroke])


def _accrue(office):
    lines = [
        JournalLine("other-debtors", GENERAL, 900 * RUPEE),
        JournalLine("other-creditors", GENERAL, -900 * RUPEE),
    ]
    make_journal_entry(office, lines, today(), "An accrual", "A minute")


def _replace_key(office):
    _refuse_if_any(replace_key(office, PASSPHRASE).left)


def _change_passphrase(office):
    is_changed = office.database.site.lock().open(NEW_PASSPHRASE)
    present = NEW_PASSPHRASE if is_changed else PASSPHRASE
    _refuse_if_any(change_passphrase(office, present, NEW_PASSPHRASE))


def _refuse_if_any(backups_left):
    if backups_left:
        raise Refused(backups_left[0])
