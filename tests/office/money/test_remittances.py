from datetime import timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.money import measures, remittances
from sifdesk.office.money.manual_entries import reverse_entry
from sifdesk.office.money.remittances import Remitted
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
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
        (ANIL, "Less than was owed"),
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
        with pytest.raises(Refused, match="already in the ledger"):
            remit(five, ("777", 5), ("302", 100), **again)
    with pytest.raises(Refused, match="on row 2 too"):
        remit(five, (ANIL, 1), ("302", 2), reference="R3")
    reverse_entry(five, number, "Bounced")
    assert (balances(five), debit(five, "syndicate")) == (expected(2023), 0)
    remit(five, (ANIL, 100), ("777", 5))
