"""Every format that was ever released opens whole.

A change to a table needs a new migration, and then `python -m tests.formats.make`.
"""

import hashlib
import json
from zipfile import ZipFile

import pytest

from benchmarks.fault_scenes import later_release
from sifdesk.letters.custom_wording import sample_letter, wording_in_use
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.letters.year_batch import write_run
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.fires.photos import photos_of
from sifdesk.office.letter_register import letter_listing
from sifdesk.office.maintenance.backups import list_backups
from sifdesk.office.maintenance.restore import restore, restore_lost
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.store.backup import check_backup
from sifdesk.store.database import REVISIONS
from sifdesk.sync.enrolment import read_request
from sifdesk.sync.receive import import_bundle
from tests.formats.make import HERE, KIND, OWN_WORDS
from tests.helpers import FIVE_HOLDINGS, csv_rows, pdf_text
from tests.office.money.scene import balances, expected, rs


@pytest.fixture(params=sorted(HERE.glob("format-*.zip")), ids=lambda path: path.stem)
def old(request, tmp_path):
    with ZipFile(request.param) as archive:
        archive.extractall(tmp_path / "old")
    return tmp_path / "old"


def facts(old):
    return json.loads((old / "facts.json").read_text())


def assert_photo_and_wording(office, old):
    (photo,) = photos_of(office, facts(old)["inspection"])
    assert hashlib.sha256(photo.content).hexdigest() == facts(old)["photo"]
    assert wording_in_use(office, KIND, "en") == (old / "form.txt").read_text("utf-8")


def assert_whole(office, old):
    assert verify(office, facts(old)["seal"]).faults == []
    by_law = csv_rows(FIVE_HOLDINGS / "expected" / "2023" / "accounts.csv")
    assert {r.account: r.compensation for r in account_results(office, draft_of(office, 2023))} == {
        row["account"]: rs(row["compensation_rs"]) for row in by_law
    }
    assert balances(office) == expected(2023)
    assert_photo_and_wording(office, old)
    (issued,), run = letter_listing(office).page(0, None), LetterRun(office)
    run.add_issued(issued, as_copy=False)
    write_run(run, old / "again.pdf")
    assert OWN_WORDS in facts(old)["letter"]
    assert sorted(pdf_text(old / "again.pdf").split()) == sorted(facts(old)["letter"].split())


def test_the_current_format_has_its_fixtures():
    assert (HERE / f"format-{REVISIONS[-1]}.zip").exists(), "run python -m tests.formats.make"


def test_a_database_opens_whole(old):
    with Office(str(old / "office.sifdesk")) as office:
        assert_whole(office, old)


def test_a_backup_brings_back_the_year_the_photo_the_letter_and_the_wording(old, office):
    restore(office, old / "office.sifbackup")
    assert_whole(office, old)


def test_a_request_is_read_and_its_laptop_opens_the_bundle(old):
    assert read_request(old / "request.json").name == facts(old)["laptop"]
    with Office(str(old / "laptop.sifdesk")) as laptop:
        assert import_bundle(laptop, old / "first.sifbundle").first
        insureds = csv_rows(FIVE_HOLDINGS / "books" / "insureds.csv")
        assert {one.name for one in insureds_by_account(laptop).values()} == {
            row["name"] for row in insureds
        }
        assert_photo_and_wording(laptop, old)
        assert verify(laptop).faults == []


def test_an_edited_form_still_prints(old, office):
    letter = sample_letter(office, KIND, "en", (old / "form.txt").read_text("utf-8"))
    write_pdf([letter], old / "sample.pdf")
    assert OWN_WORDS in pdf_text(old / "sample.pdf")


def test_an_upgrade_makes_a_backup_first_and_the_later_release_restores_it(old):
    with later_release(old / "later"):
        with Office(str(old / "office.sifdesk")) as office:
            assert_whole(office, old)
            (backup,) = list_backups(office)
            assert backup.kind == "upgrade"
            assert check_backup(backup.path).entries == office.last_entry() - 1
        restore_lost(str(old / "new.sifdesk"), backup.path)
        with Office(str(old / "new.sifdesk")) as office:
            assert_whole(office, old)
