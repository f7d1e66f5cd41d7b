import pytest

from sifdesk.errors import Refused
from sifdesk.law.messages import message
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money.ledger import LedgerLine, fund_positions, post
from sifdesk.office.money.merged_accounts import carry_merged_balances
from sifdesk.office.today import tasks
from tests.helpers import FIVE_HOLDINGS, command, csv_rows, enter, load, roles_that_may, staff
from tests.office.money.scene import (
    ANIL,
    DAY,
    GENERAL,
    IQBAL,
    approved,
    balances,
    expected,
    pay,
    rs,
    sent,
    under,
)

CANE = "crop_year,holding,cane_t\n"


def texts(office):
    return " ".join(task.text for task in tasks(office)).replace("\xa0", " ")


def test_the_exported_ledger_balances_and_gives_each_insured_its_row_of_accounts(five, tmp_path):
    approved(five, 2023, 2024)
    load(five, FIVE_HOLDINGS / "books")
    assert command(five, "assess", 2023).exit_code == 0
    assert command(five, "approve", 2023).exit_code == 1
    assert command(five, "ledger", "--out", tmp_path / "ledger.csv").exit_code == 0
    rows, by_entry, by_account = csv_rows(tmp_path / "ledger.csv"), {}, {}
    assert list(rows[0])[:6] == [
        "entry",
        "date",
        "ledger_account",
        "account",
        "debit_rs",
        "credit_rs",
    ]
    for row in rows:
        amount = rs(row["debit_rs"]) - rs(row["credit_rs"])
        by_entry[row["entry"]] = by_entry.get(row["entry"], 0) + amount
        by_account[row["account"]] = by_account.get(row["account"], 0) + amount
    assert by_entry == {"1": 0, "2": 0}
    del by_account[""]
    assert by_account == expected(2023, 2024)


def test_an_entry_is_posted_once_for_its_source_and_never_unbalanced(office):
    lines = [LedgerLine("bank", 500), LedgerLine(GENERAL, -500)]
    with office.changing(Right.KEEP_LEDGER, "test") as change:
        numbers = [post(change, "gift", DAY, message("Gift"), lines) for _again in range(2)]
        with pytest.raises(ValueError, match="does not balance"):
            post(change, "other", DAY, message("Gift"), lines[:1])
        assert numbers == [1, None]
        assert fund_positions(change.connection)[GENERAL] == 500


def test_a_correction_ends_where_a_fresh_office_with_the_right_books_would(five, tmp_path):
    approved(five, 2023, 2024)
    before, mended = balances(five), f"{CANE}2023,H4,250\n"
    enter(five, harvests=mended)
    drafted = command(five, "assess", 2023).output
    assert "Who gains and who loses" in drafted
    assert "The rankings of crop year 2024 change" in drafted
    assert (balances(five), draft_of(five, 2023).version) == (before, 1)
    assert "76,764" in command(five, "explain", 2023, ANIL).output
    entry = five.last_entry()
    assess(five, 2023)
    assert five.last_entry() == entry

    assert command(five, "approve", 2023, "--accept", "Seen").exit_code == 0
    with Office(str(tmp_path / "fresh.sifdesk"), create=True) as fresh:
        load(fresh, FIVE_HOLDINGS / "books")
        enter(fresh, harvests=mended)
        assert balances(five) == balances(approved(fresh, 2023, 2024)) != before
        assert under(five, "general_premium", 2024) == under(fresh, "general_premium", 2024)
    assert [draft_of(five, year).version for year in (2023, 2024)] == [2, 2]
    assert "Crop year 2024, version 2" in command(five, "explain", 2024, ANIL).output
    assert "76,764" not in command(five, "explain", 2023, ANIL).output
    entry = five.last_entry()
    assert [assess(five, year).draft.version for year in (2023, 2024)] == [2, 2]
    assert five.last_entry() == entry


def test_a_correction_is_refused_if_a_later_year_moved_after_it_was_shown(five):
    approved(five, 2023, 2024)
    enter(five, harvests=f"{CANE}2023,H4,250\n")
    with pytest.raises(Refused, match="Assess it again to draft a correction"):
        approve(five, 2023, "Seen")
    assess(five, 2023)
    enter(five, prices="crop_year,class,price_rs\n2024,large,23000\n")
    with pytest.raises(Refused, match="have changed"):
        approve(five, 2023, "Seen")
    assert balances(five) == expected(2023, 2024)
    assert approved(five, 2023) and draft_of(five, 2024).version == 2


def test_today_tells_what_a_change_would_alter_and_nothing_if_it_alters_nothing(five):
    approved(five)
    enter(five, registrations="crop_year,holding,registered_on\n2023,H1,2023-04-16\n")
    assert "since crop year 2023" not in texts(five)
    enter(five, registrations="crop_year,holding,registered_on\n2023,H4,2023-05-01\n")
    assert "would alter 1 account, with gains of Rs 150 and losses of Rs 0" in texts(five)


def test_an_auditor_may_look_at_an_approved_year_but_not_draft_its_correction(five):
    staff(approved(five))
    assert "auditor" in roles_that_may(five, lambda office: assess(office, 2023))
    five.login = "clerk"
    enter(five, harvests=f"{CANE}2023,H4,250\n")
    assert roles_that_may(five, lambda office: assess(office, 2023)) == {"clerk", "supervisor"}


def test_a_merged_accounts_balance_follows_it_and_is_paid_once(five):
    approved(five)
    enter(five, account_mergers=f"account,merged_into,from_crop_year\n{IQBAL},{ANIL},2025\n")
    assert "1 merged account has a balance to carry over" in texts(five)
    carry_merged_balances(five)
    assert IQBAL not in balances(five)
    assert sent(five, pay(five, set_off=False))[ANIL] == rs(76_764 + 34_403)
