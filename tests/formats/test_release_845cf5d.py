"""An office that release 845cf5d worked in opens whole, and its letters reprint as copies.

make_845cf5d.py.txt shows what the fixture holds.
"""

import json
import sys
from datetime import datetime
from pathlib import Path
from zipfile import ZipFile

import PIL
import pytest

from sifdesk.letters.issue import LetterRun
from sifdesk.letters.stored import parse_letter
from sifdesk.letters.templates import kinds
from sifdesk.letters.year_batch import year_run
from sifdesk.office.assessment.assess import compute
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.stored import stored_accounts, year_of
from sifdesk.office.audit.verify import verify
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import case_of
from sifdesk.office.maintenance.restore import restore_lost
from sifdesk.office.tea.policy_store import all_policies, working_of
from sifdesk.sync.receive import import_bundle
from sifdesk.sync.send import export_bundle
from tests.formats.letter_requests import ask_again
from tests.helpers import act_as, run_sql

FIXTURE = Path(__file__).with_name("release-845cf5d.zip")
with ZipFile(FIXTURE) as archive:
    FACTS = json.loads(archive.read("facts.json"))
COPY = {"en": "COPY", "fr": "COPIE"}
PROVISIONAL = {"en": "PROVISIONAL ", "fr": "PROVISOIRE "}
# These hold a picture that Pillow draws, whose bytes depend on its version and platform.
DRAWN = ("planters-card", "inspection-report")


class StoppedClock(datetime):
    @classmethod
    def now(cls, tz=None):
        return datetime.fromisoformat(FACTS["now"]).astimezone(tz)


@pytest.fixture(autouse=True)
def the_day_it_was_made(monkeypatch):
    monkeypatch.setattr(clock, "datetime", StoppedClock)


def unpacked(folder, name):
    with ZipFile(FIXTURE) as archive:
        return Path(archive.extract(name, folder))


def opened(file, login="supervisor"):
    return act_as(Office(str(file)), login)


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """Shared, so only for tests that change nothing."""
    with opened(unpacked(tmp_path_factory.mktemp("old"), "office.sifdesk")) as office:
        yield office


def assert_reprints_as_a_copy(office, issued):
    if issued["request"] == "year":
        run = year_run(office, issued["keys"][0], account=issued["keys"][1])
    else:
        run = LetterRun(office, ask_again(office, issued))
    by_reference = {one.reference: one for one in run.letters}
    assert issued["reference"] in by_reference, "it would be issued as a new letter"
    letter = parse_letter(by_reference[issued["reference"]].frozen, run.pictures.__getitem__)
    mark = PROVISIONAL[letter.language] if letter.reference.startswith("FP/") else ""
    assert (letter.kind, letter.stamp) == (issued["kind"], mark + COPY[letter.language])


@pytest.mark.parametrize(
    "issued", FACTS["letters"], ids=lambda one: f"{one['kind']} {one['reference']}"
)
def test_asking_for_an_issued_letter_again_gives_a_copy(old, issued):
    if issued["kind"] in DRAWN and FACTS["drawn_with"] != [PIL.__version__, sys.platform]:
        pytest.skip("another build of Pillow draws its picture in other bytes")
    assert_reprints_as_a_copy(old, issued)


def test_the_fixture_has_every_kind_of_letter_that_the_release_could_issue():
    issued = {one["kind"] for one in FACTS["letters"]}
    assert len(issued) == 35
    assert issued <= set(kinds())


def test_the_journal_verifies_with_the_seal_that_the_release_gave(old):
    assert verify(old, FACTS["seal"]).faults == []


@pytest.mark.parametrize("year", [2023, 2024])
def test_an_approved_year_has_the_same_inputs_and_results_when_worked_out_again(old, year):
    """Crop year 2024 has a Board decision of every kind."""
    draft = draft_of(old, year)
    with old.reading() as connection:
        inputs = read_inputs(connection, year, draft.as_of, draft.rules)
    assert inputs.fingerprint == draft.fingerprint
    assessment, checks, _digest = compute(inputs, lambda *_step: None)
    with old.reading() as connection:
        stored = year_of(connection, draft)
        assert assessment.accounts == stored_accounts(connection, draft)
    assert (assessment.units, assessment.event_tests) == (stored.units, stored.event_tests)
    # There are more kinds of check now, but what was accepted is still known by its mark.
    assert {one.mark for one in stored.checks} <= {row.mark for row in checks}


def test_tea_policies_load_with_their_amounts_and_working(old):
    policies = all_policies(old)
    assert {one.number: [one.premium, one.balance] for one in policies} == FACTS["tea"]
    quoted = run_sql(old, "select working, premium from tea_policies")
    assert len(quoted) == len(policies)
    for working, premium in quoted:
        assert working_of(old, working)[0].value == premium


def test_the_backup_brings_back_the_office(tmp_path):
    restore_lost(str(tmp_path / "new.sifdesk"), unpacked(tmp_path, "office.sifbackup"))
    with opened(tmp_path / "new.sifdesk") as office:
        assert verify(office, FACTS["seal"]).faults == []
        assert_reprints_as_a_copy(office, FACTS["letters"][0])


def test_the_laptops_bundle_is_accepted_and_so_is_the_work_it_had_not_sent(tmp_path):
    def inspected():
        fires = (FACTS["sent_fire"], FACTS["unsent_fire"])
        return [len(case_of(office, reference).inspections) for reference in fires]

    with opened(unpacked(tmp_path, "office.sifdesk")) as office:
        assert inspected() == [0, 0]
        outcome = import_bundle(office, unpacked(tmp_path, "laptop.sifbundle"))
        assert (outcome.conflicts, outcome.declined, inspected()) == (0, [], [1, 0])
        in_the_field = {"request": "fire_inspection", "keys": [FACTS["sent_fire"]]}
        in_the_field |= {"kind": "inspection-report", "reference": FACTS["laptop_letter"]}
        assert_reprints_as_a_copy(office, in_the_field)

        with opened(unpacked(tmp_path, "laptop.sifdesk"), "inspector") as laptop:
            export_bundle(laptop, "office", tmp_path / "next.sifbundle")
            assert verify(act_as(laptop, "supervisor")).faults == []
        outcome = import_bundle(office, tmp_path / "next.sifbundle")
        assert (outcome.conflicts, outcome.declined, inspected()) == (0, [], [1, 1])
        assert verify(office, FACTS["seal"]).faults == []
