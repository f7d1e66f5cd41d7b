"""Ruling 18: Rs 390 a tonne to the planter and Rs 110 to the miller, posted once, when decided."""

from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.core.clock import today
from sifdesk.office.fires import decisions
from sifdesk.office.fires.cases import case_of
from sifdesk.office.money import measures
from sifdesk.office.money.fire_postings import unposted_fires
from sifdesk.store.tables.money import MeasureKind, Purpose
from tests.helpers import enter
from tests.office.fires.fieldwork import confirm, inspect, reported
from tests.office.money.scene import (
    ANIL,
    DAY,
    ESTATE,
    FIRE,
    IQBAL,
    MARIE,
    MILL,
    approved,
    pay,
    rs,
    sent,
    sql,
    under,
)

IMPORTED = {MARIE: -rs(8_190), MILL: -rs(2_310)}  # the 21 t of F2023-001


def decided(office, holding="H4"):
    """A fire of 30 t in crop year 2023: Rs 11,700 and Rs 3,300."""
    day = date(2023, 9, 20)
    reference = reported(office, holding=holding, fire_date=day, posted_on=day)
    inspect(office, reference)
    confirm(office, reference)
    return reference


def owed(office):
    return under(office, "fire_compensation")


def paid(office):
    return sent(office, pay(office, Purpose.FIRE_COMPENSATION, set_off=False))


def test_a_fire_is_paid_on_the_day_it_is_decided_and_approval_posts_only_the_others(five):
    reference = decided(five)
    assert paid(five) == {ANIL: rs(11_700), MILL: rs(3_300)}
    assert case_of(five, reference).status.stage == "paid"
    assert case_of(five, "F2023-001").status.stage == "decided"
    assert owed(approved(five)) == IMPORTED
    assert case_of(five, reference).status.stage == "paid"


@pytest.mark.parametrize("approve_first", [False, True])
def test_a_revised_decision_posts_the_difference_and_a_correction_nothing_more(five, approve_first):
    reference = decided(five)
    if approve_first:
        approved(five)
    paid(five)
    confirm(five, reference, "Weighed again", cane_lost=32_000)
    assert owed(five) == {ANIL: -rs(780), MILL: -rs(220)}
    assert case_of(five, reference).status.stage == "decided"
    assert paid(five) == {ANIL: rs(780), MILL: rs(220)}
    assert owed(approved(five)) == ({} if approve_first else IMPORTED)
    confirm(five, reference, "Police report", refused_under="c")
    assert owed(five)[ANIL] == owed(approved(five))[ANIL] == rs(12_480)


def test_a_metayer_and_the_owner_each_get_their_share_and_a_forfeiture_takes_only_one(five):
    reference = decided(five, "H5")
    assert owed(five) == {IQBAL: -rs(9_360), ESTATE: -rs(2_340), MILL: -rs(3_300)}
    number = decide(five, DecisionKind.FORFEITURE, 2023, reason="M", decided_on=DAY, account=IQBAL)
    assert paid(five) == {ESTATE: rs(2_340), MILL: rs(3_300)}
    assert [due.amount.value for due in case_of(five, reference).dues()] == [0, 234_000, 330_000]
    end_decision(five, number, today(), "Appeal allowed")
    assert paid(five) == {IQBAL: rs(9_360)}


def test_an_imported_fire_waits_for_a_supervisor_and_is_never_posted_twice(five):
    with pytest.raises(Refused, match="Nobody is owed"):
        paid(five)
    confirm(five, "F2023-001", "Confirmed")
    assert owed(five) == owed(approved(five)) == IMPORTED


def test_an_imported_fire_that_is_revised_after_approval_posts_only_the_difference(five):
    confirm(approved(five), "F2023-001", "Confirmed")
    assert owed(five) == IMPORTED
    confirm(five, "F2023-001", "Weighed again", cane_lost=20_000)
    assert owed(five) == owed(approved(five)) == {MARIE: -rs(7_800), MILL: -rs(2_200)}


@pytest.mark.parametrize(
    ("column", "value", "tonnes"),
    [
        ("cane_lost_t", 90, 30),
        ("cane_lost_t", 10, 10),
        ("holding", "H3", 0),
        ("refused_under", "c", 0),
    ],
)
def test_an_import_can_lower_what_is_paid_but_not_raise_or_redirect_it(five, column, value, tonnes):
    enter(five, fires=f"reference,{column}\n{decided(five)},{value}\n")
    if tonnes:
        assert paid(five) == {ANIL: rs(390 * tonnes), MILL: rs(110 * tonnes)}
    else:
        with pytest.raises(Refused, match="Nobody is owed"):
            paid(five)


def test_a_fire_that_an_earlier_release_decided_is_posted_when_its_payment_is_prepared(
    five, monkeypatch
):
    with monkeypatch.context() as release:
        release.setattr(decisions, "post_fire", lambda change, reference: None)
        decided(five)
    with five.reading() as connection:
        assert (owed(five), unposted_fires(connection)) == ({}, {2023: 1})
    assert paid(five) == {ANIL: rs(11_700), MILL: rs(3_300)}
    with five.reading() as connection:
        assert not unposted_fires(connection)
    assert owed(approved(five)) == IMPORTED


def test_a_limitation_also_cuts_a_fire_that_is_decided_afterwards(five):
    measures.record_measure(
        approved(five), MeasureKind.LIMITATION, 2023, "GN 1", DAY, fund=FIRE, percent=1000
    )
    decided(five)
    assert owed(five)[ANIL] == owed(approved(five))[ANIL] == -rs(10_530)
    assert sql(five, "select number from postings group by 1 having sum(amount) != 0") == []
