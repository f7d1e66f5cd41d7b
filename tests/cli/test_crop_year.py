import subprocess
import sys

import pytest

from tests.helpers import FIVE_HOLDINGS, ROOT, command, csv_rows, enter, pdf_text

BOOKS = FIVE_HOLDINGS / "books"


def done(office, *arguments):
    ran = command(office, *arguments)
    assert ran.exit_code == 0, ran.output
    return ran


def test_the_five_holdings_equal_the_worked_case_to_the_cent(tmp_path):
    database = tmp_path / "new folder é" / "office.sifdesk"
    done(database, "import", BOOKS)
    for year in ("2023", "2024"):
        done(database, "assess", year, "--out", tmp_path / year)
        for name in ("units.csv", "accounts.csv", "event_test.csv"):
            expected = csv_rows(FIVE_HOLDINGS / "expected" / year / name)
            written = csv_rows(tmp_path / year / name)
            assert [{column: row[column] for column in expected[0]} for row in written] == expected
        assert csv_rows(tmp_path / year / "checks.csv") == []
        done(database, "approve", year)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["assess", 2016], "in force in crop year 2016"),
        (["assess", 2030], "The registrations of crop year 2030"),
        (["approve", 2024], "has not been assessed"),
        (["explain", 2023, "0000304"], "is not in the assessment"),
        (["import", "absent.csv"], "absent.csv: cannot be opened"),
        (["export", "--out", BOOKS / "areas.csv" / "below"], "could not be written"),
    ],
)
def test_a_refusal_has_status_1_and_its_cause_on_standard_error(five, arguments, cause):
    done(five, "assess", 2023)
    ran = command(five, *arguments)
    assert (ran.exit_code, ran.stdout) == (1, "")
    assert cause in ran.stderr


@pytest.mark.parametrize(
    "line", ["assess", "assess soon", "export", "frobnicate", "letters 2023 --out x --kind poem"]
)
def test_wrong_usage_has_status_2(tmp_path, line):
    assert command(tmp_path / "absent.sifdesk", *line.split()).exit_code == 2


def test_a_mistyped_database_is_refused_without_a_traceback_and_is_not_made(tmp_path):
    arguments = [sys.executable, "-m", "sifdesk", "--db", tmp_path / "typo", "assess", "2023"]
    ran = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, check=False)
    assert ran.returncode == 1
    assert ran.stderr.startswith("There is no database at")
    assert list(tmp_path.iterdir()) == []


def test_a_dry_run_stores_nothing_and_makes_no_database(office, tmp_path):
    before = office.last_entry()
    for database in (office, tmp_path / "absent.sifdesk"):
        assert "nothing was stored" in done(database, "import", BOOKS, "--dry-run").stdout
        assert command(database, "import", BOOKS / "fires.csv", "--dry-run").exit_code == 1
    assert office.last_entry() == before
    assert not (tmp_path / "absent.sifdesk").exists()


def test_a_check_is_written_out_and_blocks_approval_until_accepted(five, tmp_path):
    enter(five, harvests="crop_year,holding,cane_t\n2018,H3,10\n")
    assert "1 check is open." in done(five, "assess", 2023, "--out", tmp_path).stdout
    (check,) = csv_rows(tmp_path / "checks.csv")
    assert (check["check"], check["account"], check["holding"]) == ("cane", "0000301", "H3")
    assert command(five, "approve", 2023).exit_code == 1
    done(five, "approve", 2023, "--accept", "Flooded that year")
    assert "Reason: Flooded that year" in done(five, "assess", 2023).stdout


def test_explain_goes_down_to_the_section_and_the_imported_row(five):
    done(five, "assess", 2023)
    text = done(five, "explain", 2023, "0000302").stdout
    assert "Compensation: Rs 76,764" in text
    assert "Area harvested: 4.2000 ha  [harvests.csv, row 51]" in text
    assert "Rs 100 + Rs 10 × 5 = Rs 150  [s40(3)]" in text


def test_an_approved_years_working_and_letters_outlast_changes_to_books_and_rates(five, tmp_path):
    def printed(folder):
        done(five, "letters", 2023, "--out", folder, "--account", "0000302")
        letters = [pdf_text(file) for file in sorted(folder.glob("*.pdf"))]
        return done(five, "explain", 2023, "0000302").stdout, letters

    done(five, "assess", 2023)
    done(five, "approve", 2023)
    before = printed(tmp_path / "before")
    enter(
        five,
        harvests="crop_year,holding,cane_t\n2023,H4,100\n2015,H3,150\n",
        registrations="crop_year,holding,account\n2023,H4,0000200\n",
        rates="rate,from_crop_year,value,source\nlate_fee,2017,500,G\nclaim_months,2017,3,G\n",
    )
    explained, reprints = printed(tmp_path / "after")
    assert all(text.startswith("COPY ") for text in reprints)
    assert (explained, [text.replace("COPY ", "") for text in reprints]) == before
    assert len(before[1]) == 2
    assert "stays as it was approved" in done(five, "explain", 2023, "0000302").stderr
