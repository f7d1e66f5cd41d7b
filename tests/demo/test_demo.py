import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from click.testing import CliRunner

from sifdesk.cli import sifdesk
from sifdesk.demo import folder_of, open_demo
from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row, save_row
from sifdesk.office.core.office import Office, default_location
from sifdesk.office.letter_register import letter_listing
from tests.helpers import FIVE_HOLDINGS, command, load, run_sql


def test_without_a_display_the_demo_writes_letters_and_leaves_real_records_alone():
    with Office(None, create=True) as real:
        load(real, FIVE_HOLDINGS / "books")
    before = Path(default_location()).read_bytes()
    ran = CliRunner().invoke(sifdesk, ["demo"], catch_exceptions=False)
    files = [Path(line) for line in ran.stdout.splitlines() if line.endswith(".pdf")]
    assert ran.exit_code == 0
    assert [file.read_bytes()[:5] for file in files] == [b"%PDF-"] * 2
    assert Path(default_location()).read_bytes() == before


def test_the_demo_refuses_a_database_of_real_records(five):
    before = five.last_entry()
    ran = command(five, "demo")
    assert (ran.exit_code, five.last_entry()) == (1, before)
    assert "holds real records" in ran.stderr


def test_the_demos_one_slip_hides_the_drought_in_the_north():
    def north(year):
        return next(test for test in year.event_tests if test[:2] == ("North", "growing-unit"))

    harvests = BOOKS["harvests"]
    with open_demo(None) as office:
        year = assess(office, DROUGHT_YEAR)
        (slip,) = [stored.check for stored in year.open_checks if stored.check.holding]
        assert not north(year).meets_test
        row = find_row(office, harvests, slip.source.key)
        save_row(office, harvests, replace(row, cane=row.cane // 10), row, "A slip of the point")
        mended = assess(office, DROUGHT_YEAR)
    assert north(mended).meets_test
    kinds = [stored.check.kind for stored in mended.open_checks]
    assert kinds == ["undeclared-event", "waiting-findings"]


def test_on_a_crop_years_first_day_the_demo_is_in_it_with_its_people_letters_and_laptop(tmp_path):
    file, environment = tmp_path / "demo.sifdesk", os.environ | {"SIFDESK_DEMO_DAY": "2025-06-01"}
    script = "import sys, sifdesk.demo as demo; demo.open_demo(sys.argv[1]).close()"
    subprocess.run([sys.executable, "-c", script, file], env=environment, check=True)
    with Office(str(file)) as office:
        assert run_sql(office, "select max(crop_year) from drafts")[0][0] == 2025
        for dates in ("posted_on) from fires", "declared_on) from declarations"):
            assert run_sql(office, f"select max({dates}")[0][0] == "2025-06-01"
        assert draft_of(office, 2024).approved.who == "Demo supervisor"
        people = {who for (who,) in run_sql(office, "select distinct who from journal")}
        assert all(who.startswith("Demo ") for who in people)
        assert letter_listing(office).count() > 40
        with Office(str(folder_of(office) / "laptop.sifdesk")) as laptop:
            assert run_sql(laptop, "select count(*) from registrations")[0][0] > 40
