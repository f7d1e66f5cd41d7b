"""Decisions, mergers, corrections and reversals, each after money has moved."""

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.office.board.decisions import decide
from sifdesk.office.core.clock import today
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.decisions import allow_transport
from sifdesk.office.money import (
    collections,
    manual_entries,
    measures,
    payment_runs,
    run_lists,
)
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.store.tables.money import HoldReason, MeasureKind, Purpose
from tests.helpers import enter
from tests.office.fires.fieldwork import JOURNEY, confirm, inspect, reported, set_transport_rate
from tests.office.money.scene import (
    ANIL,
    DAY,
    FIRE,
    GENERAL,
    IQBAL,
    MARIE,
    advance,
    advice,
    approved,
    balances,
    debit,
    expected,
    pay,
    rs,
    sent,
    under,
)


def take(office, kind, **particulars):
    return decide(office, kind, 2023, reason="Minute 7", decided_on=DAY, **particulars)


def test_a_cut_decided_after_approval_holds_the_payment_until_the_year_is_corrected(five):
    take(approved(five), DecisionKind.NEGLECT, holding="H4", figure=2_500)
    number = payment_runs.prepare_run(five, Purpose.COMPENSATION, 2023)
    assert "losses of Rs\xa019,191" in payment_runs.correction_warning(
        five, run_lists.runs(five, number)[0]
    )
    payment_runs.approve_run(five, number, DAY, "Seen")
    assert run_lists.payment(five, number, ANIL).held == HoldReason.DECIDED
    assert sent(five, pay(approved(five))) == {ANIL: rs(57_573 - 19_828)}
    assert payment_runs.correction_warning(five, run_lists.runs(five, number)[0]) == ""


def test_no_advance_goes_to_a_planter_who_has_forfeited(five):
    take(five, DecisionKind.FORFEITURE, account=ANIL)
    with pytest.raises(Refused, match="has forfeited crop year 2023"):
        advance(five, ANIL, 100, 50_000)


def test_the_advances_of_two_merged_accounts_count_together(five):
    advance(five, IQBAL, 20_000, 30_000)
    merge_accounts(approved(five), IQBAL, ANIL)
    assert balances(five)[ANIL] == expected(2023)[ANIL] + expected(2023)[IQBAL] + rs(20_000)
    # 80% of 76,764 + 34,403 is 88,933.60.
    with pytest.raises(Refused, match=r"At most Rs.68,933\.60 more"):
        advance(five, ANIL, "68933.61", 500_000)
    with pytest.raises(Refused, match="was merged into"):
        advance(five, IQBAL, 1, 500_000)


def test_a_correction_after_an_advance_a_limitation_a_payment_and_a_merger(five):
    advance(five, ANIL, 10_000, 70_000)
    measures.record_measure(
        approved(five), MeasureKind.LIMITATION, 2023, "GN 1", DAY, fund=GENERAL, percent=1000
    )
    assert sent(five, pay(five))[ANIL] == rs("69087.60") - rs(10_000 + 19_828)
    merge_accounts(five, ANIL, MARIE)
    take(five, DecisionKind.NEGLECT, holding="H4", figure=5_000)
    assert under(approved(five), "compensation") == {MARIE: rs("34543.80")}  # 90% of 38,382
    assert ANIL not in balances(five)
    with pytest.raises(Refused, match="Nobody is owed"):
        pay(five)


def test_a_refund_is_net_of_what_is_owed_and_comes_back_net(five):
    collections.take_receipt(approved(five), ANIL, rs(1_150), DAY, head="late_fee")
    collections.take_receipt(five, ANIL, rs(19_828), DAY, head="general_premium")
    number = pay(five, Purpose.REFUND, account=ANIL)
    assert advice(five, number, ANIL) == [
        ("owed", "on_account", rs(1_000)),
        ("netted", "fire_premium", -rs("470.56")),
    ]
    return_payment(five, number, ANIL, today(), "Account closed")
    assert ANIL not in under(five, "fire_premium")
    assert under(five, "on_account", 0) == {ANIL: -rs("529.44")}


def test_a_cheque_that_bounces_after_it_met_a_premium_leaves_that_premium_owing(five):
    collections.take_receipt(five, ANIL, rs(5_000), DAY)
    number = collections.take_receipt(five, ANIL, rs(20_000), DAY)
    manual_entries.reverse_entry(approved(five), number, "Cheque returned")
    assert under(five, "on_account", 0) == {}
    assert under(five, "general_premium")[ANIL] == rs(19_828 - 5_000)
    assert under(five, "fire_premium")[ANIL] == rs("470.56")


def test_an_allowance_is_posted_at_once_and_is_owed_back_if_it_falls_after_payment(five):
    enter(five, areas="factory_area,from_crop_year,enlarged_area\nFuel,2015,East")
    reference = reported(five)
    inspect(five, reference, ground_e="yes", facts_e="Taken east")
    confirm(five, reference)
    set_transport_rate(five)
    allow_transport(five, reference, JOURNEY)
    assert (balances(five), debit(five, FIRE)) == ({ANIL: -rs(2_125)}, rs(2_125))
    pay(five, Purpose.TRANSPORT, 2024)
    confirm(five, reference, refused_under="a", reason="Police report")
    assert (collections.owed_by(five, ANIL), debit(five, FIRE)) == (rs(2_125), 0)


def test_a_fire_is_paid_also_through_the_account_that_was_kept_until_it_is_returned(five):
    merge_accounts(approved(five), MARIE, ANIL)
    assert case_of(five, "F2023-001").status.stage != "paid"
    number = pay(five, Purpose.FIRE_COMPENSATION, set_off=False)
    assert case_of(five, "F2023-001").status.stage == "paid"
    return_payment(five, number, ANIL, today(), "Account closed")
    assert case_of(five, "F2023-001").status.stage != "paid"
