"""The statements, against figures that are added up by hand."""

from datetime import date, timedelta

import pytest
from openpyxl import load_workbook

from sifdesk.errors import Refused
from sifdesk.office.accounts.closing import close_period, closings, reopen_period
from sifdesk.office.accounts.periods import Period, financial_years, set_year_end
from sifdesk.office.accounts.reports import balances_as_at
from sifdesk.office.accounts.statements import Statement, accounts_for
from sifdesk.office.core.clock import today
from sifdesk.office.money import collections, measures
from sifdesk.office.money.aged_debts import debts_by_age
from sifdesk.office.money.manual_entries import make_entry, reverse_entry
from sifdesk.store.tables.money import Basis, MeasureKind
from tests.helpers import act_as, command, enter, pdf_text, staff
from tests.office.accounts.checking import assert_statements_hold, figures
from tests.office.money.scene import ANIL, DAY, FIRE, GENERAL, approved, pay, rs, sql

YEAR = Period(date(2024, 7, 1), date(2025, 6, 30))
RESERVE, REINSURANCE = "reserve-fund", "reinsurance-fund"


@pytest.fixture
def kept(five):
    for movement, amount, day, fund in [
        ("opening", 1_000, date(2023, 7, 1), GENERAL),
        ("income", 50, date(2024, 6, 30), GENERAL),
        ("income", 70, date(2024, 7, 1), FIRE),
        ("expense", 200, date(2025, 1, 5), GENERAL),
        ("to_reserve", 300, date(2025, 2, 1), GENERAL),
        ("invested", 400, date(2025, 3, 1), None),
        ("borrowed", 90, date(2025, 6, 30), None),
        ("expense", 5, date(2025, 7, 1), GENERAL),
    ]:
        make_entry(five, movement, rs(amount), day, "Voucher", fund=fund)
    return five


def test_the_four_statements_stand_beside_the_year_before(kept):
    accounts = accounts_for(kept, YEAR)
    assert figures(accounts, Statement.INCOME) == {
        "Interest and other income": (70, 50),
        "Total income": (70, 50),
        "Administrative expenses": (200, 0),
        "Total expenditure": (200, 0),
        "Surplus or (deficit)": (-130, 50),
    }
    position = figures(accounts, Statement.POSITION)
    assert [position[name] for name in ("Cash at bank", "Investments", "Borrowings")] == [
        (610, 1_050),
        (400, 0),
        (90, 0),
    ]
    assert figures(accounts, Statement.FUNDS, GENERAL) == {
        "Funds at the start": (1_050, 0),
        "Opening balances brought into the ledger": (0, 1_000),
        "Surplus or (deficit)": (-200, 50),
        "Transfer to the Reserve Fund (s20(1))": (-300, 0),
        "Funds at the end": (550, 1_050),
    }
    cash = figures(accounts, Statement.CASH, GENERAL)
    kinds = ("operating", "investing", "financing")
    assert [cash[f"Net cash from {kind} activities"][0] for kind in kinds] == [-200, -400, -210]
    assert figures(accounts, Statement.CASH, RESERVE)["Cash at bank at the end"] == (300, 0)
    assert_statements_hold(kept, YEAR)


def test_debts_and_dues_are_apart_and_a_set_off_is_not_cash(five):
    def now(statement):
        return figures(accounts_for(five, Period.year_to(today())), statement)

    approved(five)
    premiums, late_fee = rs("1743422.62"), rs(150)
    assert now(Statement.POSITION)["Owed by insureds"][0] * 100 == premiums + late_fee
    (anil,) = (one for one in balances_as_at(five, today()) if one.account == ANIL)
    assert (anil.owes, anil.is_owed) == (rs("20448.56"), rs(76_764))
    pay(five, account=ANIL)
    cash = now(Statement.CASH)
    assert cash["General compensation"] == (-(76_764 - 19_828), 0)
    assert "Premiums and fees received" not in cash
    assert balances_as_at(five, today() - timedelta(1)) == []
    assert debts_by_age(five, today() - timedelta(1), as_at=True)[1] == 0


def test_duty_that_is_received_goes_to_the_funds_that_levied_it(five):
    approved(five)
    for fund in (RESERVE, REINSURANCE):
        terms = {"basis": Basis.SUGAR_ACCRUED, "rate": rs(1), "fund": fund}
        measures.record_measure(five, MeasureKind.DUTY, 2023, "GN 2", DAY, **terms)
    ((levy,),) = sql(five, "select -sum(amount) from postings where ledger_account = ?", RESERVE)
    number = make_entry(five, "special_duty", int(levy) + rs(7), today(), "MSS", crop_year=2023)
    accounts = accounts_for(five, Period.year_to(today()))
    assert figures(accounts, Statement.POSITION, REINSURANCE)["Cash at bank"] == (7, 0)
    reverse_entry(five, number, "Wrong")
    accounts = accounts_for(five, Period.year_to(today()))
    assert "Cash at bank" not in figures(accounts, Statement.POSITION, REINSURANCE)


def test_a_closed_period_takes_no_posting_of_any_kind(kept):
    close_period(approved(kept), YEAR.last)
    before = [figures(accounts_for(kept, YEAR), statement) for statement in Statement]
    with pytest.raises(Refused, match=r"closed up to 30.June.2025"):
        make_entry(kept, "expense", 1, YEAR.last, "Late", fund=GENERAL)
    with pytest.raises(Refused, match=r"from 1.July.2025 onwards"):
        collections.take_receipt(kept, ANIL, 1, YEAR.first)
    measures.record_measure(
        kept, MeasureKind.LIMITATION, 2023, "GN 1", DAY, fund=GENERAL, percent=1000
    )
    header = "account,head,crop_year,owed_to_board_rs,as_at"
    enter(kept, opening_balances=f"{header}\n{ANIL},late_fee,2020,5,{DAY}")
    assert sql(kept, "select day from ledger_entries where kind = 'opening'") == [("2025-07-01",)]
    reverse_entry(kept, 4, "Not ours")
    assert [figures(accounts_for(kept, YEAR), statement) for statement in Statement] == before
    for day, why in ((today(), "only after its last day"), (YEAR.first, "already closed")):
        with pytest.raises(Refused, match=why):
            close_period(kept, day)
    staff(kept)
    with pytest.raises(Refused, match="Supervisor"):
        reopen_period(act_as(kept, "accountant"), "Mine")
    reopen_period(act_as(kept, "supervisor"), "Audit adjustment")
    collections.take_receipt(kept, ANIL, 1, YEAR.first)
    assert [one.reopened for one in closings(kept)] == ["Audit adjustment"]


def test_the_last_day_of_the_year_is_a_setting(kept):
    assert YEAR in financial_years(kept)
    set_year_end(kept, date(2024, 2, 29))
    assert financial_years(kept)[-2:] == [
        Period(date(2024, 3, 1), date(2025, 2, 28)),
        Period(date(2023, 3, 1), date(2024, 2, 29)),
    ]


def test_the_command_writes_a_pdf_and_a_workbook(kept, tmp_path):
    ran = command(kept, "accounts", "--to", "2025-06-30", "--out", tmp_path)
    assert "(130.00)" in ran.stdout
    text = pdf_text(tmp_path / "statements.pdf")
    assert "Surplus or (deficit) (130.00) 50.00" in text
    assert "Reserve Fund – Cash flow" in text
    assert "DRAFT" in text
    sheet = load_workbook(tmp_path / "statements.xlsx")["Financial position"]
    rows = {row[0]: row[1:] for row in sheet.iter_rows(values_only=True)}
    assert rows["Net assets"][:6] == rows["Total funds"][:6] == (920, 1_050, 550, 1_050, 70, 0)
    close_period(kept, YEAR.last)
    command(kept, "accounts", "--to", "30/06/2025", "--out", tmp_path)
    assert "DRAFT" not in pdf_text(tmp_path / "statements.pdf")
    assert command(kept, "accounts", "--to", "31/06/2025", "--out", tmp_path).exit_code == 2
