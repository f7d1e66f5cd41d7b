"""Writes the books and a crop year's results as UTF-8 CSV with plain decimals."""

from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _, current
from sifdesk.language.locale_data import NBSP
from sifdesk.law.assessment import AccountResult, UnitResult
from sifdesk.law.event_year import EventTest
from sifdesk.law.quantities import plain
from sifdesk.office.assessment.found_on import holding_findings_for_export
from sifdesk.office.assessment.stored import Year, account_results
from sifdesk.office.books.definitions import BOOKS, HOLDING_FINDINGS
from sifdesk.office.core.columns import Column
from sifdesk.office.core.office import Office
from sifdesk.sheets.formats.csv_writer import write_csv

_UNITS = (
    "enlarged_area class account ranking normal_years insurable_sugar_t sugar_accrued_t "
    "general_premium_rs compensation_rs"
)
_ACCOUNTS = (
    "account general_premium_rs fire_premium_rs late_fee_rs compensation_rs fire_compensation_rs"
)
_EVENT_TEST = "enlarged_area class insurable_sugar_t sugar_accrued_t meets_test declared"
_CHECKS = "check account holding message at_stake_rs"


def export_books(office: Office, folder: Path, progress: Progress = no_progress) -> None:
    """Write each book to its own file, in a form that can be imported again."""
    from sifdesk.office.books.row_list import RowList  # `assess` has no need of these
    from sifdesk.office.books.save import all_books
    from sifdesk.sheets.write.claims import write_claims_and_appeals

    for done, (book, records) in enumerate(all_books(office)):
        progress(_("Writing {book}", book=_(book.title)), done, len(BOOKS))
        columns = book.columns
        if book.table is HOLDING_FINDINGS.table:
            with office.reading() as connection:
                records = RowList.of(book.record, holding_findings_for_export(connection))
        rows = records.cells([column.field for column in columns])
        written = ([_cell(c, cell) for c, cell in zip(columns, row, strict=True)] for row in rows)
        write_csv(folder / f"{book.name}.csv", [column.name for column in columns], written)
    write_claims_and_appeals(office, folder)


def _cell(column: Column, cell: object) -> str | Decimal:
    """Return a book's cell. A figure below nil stays a figure, where text would be escaped."""
    text = column.written(cell)
    return Decimal(text) if column.lowest < 0 and text else text


def write_results(office: Office, year: Year, folder: Path) -> None:
    """Write a crop year's units, accounts, event test and open checks to four files."""
    write_amounts(year.units, account_results(office, year.draft), year.event_tests, folder)
    checks = (
        (
            check.kind,
            check.account,
            check.holding,
            current().say(check.message).replace(NBSP, " "),
            "" if check.stake is None else plain(check.stake, 2),
        )
        for check in (stored.check for stored in year.open_checks)
    )
    write_csv(folder / "checks.csv", _CHECKS.split(), checks)


def write_amounts(
    results: Iterable[UnitResult],
    by_account: Iterable[AccountResult],
    event_tests: Iterable[EventTest],
    folder: Path,
) -> None:
    """Write the units, accounts and event test of an assessment or an estimate."""
    units = (
        (
            unit.enlarged_area,
            unit.insured_class,
            unit.account,
            plain(unit.ranking, 1),
            unit.normal_years,
            plain(unit.insurable_sugar, 3),
            plain(unit.sugar_accrued, 3),
            plain(unit.general_premium, 2),
            plain(unit.compensation, 2),
        )
        for unit in results
    )
    accounts = (
        (
            result.account,
            plain(result.general_premium, 2),
            plain(result.fire_premium, 2),
            plain(result.late_fee, 2),
            plain(result.compensation, 2),
            plain(result.fire_compensation, 2),
        )
        for result in by_account
    )
    tests = (
        (
            test.enlarged_area,
            test.insured_class,
            plain(test.insurable_sugar, 3),
            plain(test.sugar_accrued, 3),
            "yes" if test.meets_test else "no",
            "yes" if test.declared else "no",
        )
        for test in event_tests
    )
    write_csv(folder / "units.csv", _UNITS.split(), units)
    write_csv(folder / "accounts.csv", _ACCOUNTS.split(), accounts)
    write_csv(folder / "event_test.csv", _EVENT_TEST.split(), tests)
