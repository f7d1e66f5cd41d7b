import zipfile
from datetime import timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.money import aged_debts, collections, measures, remittances
from sifdesk.office.money.manual_entries import reverse_entry
from sifdesk.office.money.remittances import Remitted
from sifdesk.sheets.read.remittance import read_remittance, remitted_rows
from sifdesk.sheets.write.money import write_request
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from tests.helpers import enter
from tests.office.money.scene import (
    ANIL,
    DAY,
    ESTATE,
    IQBAL,
    MARIE,
    MILL,
    approved,
    balances,
    debit,
    expected,
    pay,
    rs,
    sent,
    under,
)


def remit(office, *rows, reference="R1", day=DAY, year=2023):
    rows = [Remitted(at, account, "", rs(amount)) for at, (account, amount) in enumerate(rows, 2)]
    return remittances.import_remittance(office, "r.csv", rows, year, day, reference)


def test_an_estimates_excess_is_credited_to_the_next_general_premium(five):
    assess(five, 2023)
    measures.record_measure(
        five, MeasureKind.PROVISIONAL, 2023, "Minute", DAY, basis=Basis.DRAFT, percent=11_000
    )
    assert under(five, "general_premium")[MARIE] == rs(7_790)  # 7,790.20
    remit(five, (MARIE, 7_790), (ANIL, 10_000))
    premiums = under(approved(five), "general_premium")
    assert (premiums[MARIE], premiums[ANIL]) == (-rs(708), rs(9_828))
    with pytest.raises(Refused, match="Nobody is owed"):
        pay(five, Purpose.REFUND)
    assert under(approved(five, 2024), "general_premium", 2024)[MARIE] == rs(10_499 - 708)


def test_a_remittance_is_matched_and_what_does_not_match_is_listed(five):
    rows = [("301", "7306.08"), (ANIL, 20_000), (IQBAL, 6_000), ("777", "415637.98")]
    number = remit(approved(five), *rows)
    found = [(row.account, row.fault) for row in remittances.mismatches(five, number)]
    assert found == [
        ("777", "No such account"),
        (ANIL, "Short"),
        (IQBAL, "More than was owed"),
        (MILL, "Not in the remittance"),
        (ESTATE, "Not in the remittance"),
    ]
    assert (debit(five, "bank"), debit(five, "syndicate")) == (rs("448944.06"), -rs("415637.98"))
    remittances.match_row(five, number, 5, MILL, DAY)
    assert [row.account for row in remittances.mismatches(five, number)] == [ANIL, IQBAL, ESTATE]
    with pytest.raises(Refused, match="not waiting"):
        remittances.match_row(five, number, 5, MILL, DAY)
    assert sent(five, pay(five, Purpose.REFUND)) == {IQBAL: rs("200.55")}


def test_a_remittance_counts_once_unless_it_was_reversed(five):
    number = remit(approved(five), (ANIL, 100), ("777", 5))
    remittances.match_row(five, number, 3, MILL, DAY)
    for again in ({"reference": "R2"}, {"day": DAY + timedelta(1)}):
        with pytest.raises(Refused, match="in the ledger already"):
            remit(five, ("777", 5), ("302", 100), **again)
    with pytest.raises(Refused, match="on row 2 too"):
        remit(five, (ANIL, 1), ("302", 2), reference="R3")
    reverse_entry(five, number, "Bounced")
    assert (balances(five), debit(five, "syndicate")) == (expected(2023), 0)
    remit(five, (ANIL, 100), ("777", 5))


def test_section_44_asks_for_premiums_but_not_the_late_fee(five):
    owed = collections.request_to_syndicate(approved(five), None).owed[ANIL]
    assert owed == {(2023, "general_premium"): rs(19_828), (2023, "fire_premium"): rs("470.56")}


def test_money_paid_ahead_at_the_counter_meets_the_next_charges(five):
    collections.take_receipt(five, ANIL, rs(20_000), DAY)
    assert collections.owed_by(approved(five), ANIL) == rs("448.56")
    collections.take_receipt(five, ANIL, rs(150), DAY, head="late_fee")
    assert under(five, "late_fee") == {}


def test_debts_are_aged_from_their_charge(five):
    approved(five)
    owed = rs("20448.56")
    for days, band in ((30, 0), (31, 1), (365, 2), (366, 3)):
        debts, _total = aged_debts.debts_by_age(five, today() + timedelta(days))
        (debt,) = (one for one in debts if one.account == ANIL)
        bands = [debt.up_to_30_days, debt.up_to_90_days, debt.up_to_365_days, debt.older]
        assert bands == [owed if at == band else None for at in range(4)]


@pytest.mark.parametrize("name", ["request.xlsx", "request.csv"])
def test_the_request_keeps_zeros_runs_no_formula_and_comes_back_as_a_remittance(
    five, tmp_path, name
):
    enter(approved(five), insureds=f"account,name\n{ANIL},=1+1\n")
    write_request(collections.request_to_syndicate(five, 2023), tmp_path / name)
    rows = remitted_rows(read_remittance(tmp_path / name))
    assert rows[3] == (5, ANIL, "=1+1", rs("20298.56"))
    if name.endswith("xlsx"):
        assert b"<f>" not in zipfile.ZipFile(tmp_path / name).read("xl/worksheets/sheet1.xml")
    else:
        assert ",'=1+1," in (tmp_path / name).read_text("utf-8")
    number = remittances.import_remittance(five, name, rows, 2023, DAY, "R1")
    assert remittances.mismatches(five, number) == []
