"""Section 33: `forfeited` in the findings book stops payments as a decision does."""

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.approver_notes import approver_notes
from sifdesk.office.board import claims
from sifdesk.office.fires.decisions import allow_transport
from sifdesk.office.money import payment_runs, run_lists
from sifdesk.store.tables.money import HoldReason, Purpose
from tests.helpers import enter
from tests.office.fires.fieldwork import JOURNEY, set_transport_rate
from tests.office.money.scene import DAY, MARIE, MILL, advance, approved, pay, rs, sent, under
from tests.register_scene import amounts


def forfeit(office, said="yes"):
    enter(
        office, findings=f"crop_year,account,enlarged_area,forfeited\n2023,{MARIE},North,{said}\n"
    )


@pytest.mark.parametrize("purpose", [Purpose.COMPENSATION, Purpose.FIRE_COMPENSATION])
def test_after_approval_it_holds_the_payment_until_it_is_lifted(five, purpose):
    forfeit(approved(five))
    number = pay(five, purpose, set_off=False)
    assert run_lists.payment(five, number, MARIE).held == HoldReason.DECIDED
    assert sent(five, number)[MILL] > 0
    forfeit(five, "no")
    assert sent(five, pay(five, purpose, set_off=False))[MARIE] > 0


def test_it_bars_an_advance(five):
    forfeit(five)
    with pytest.raises(Refused, match="has forfeited crop year 2023"):
        advance(five, MARIE, 100, 50_000)


def test_it_bars_a_transport_allowance_and_takes_back_one_that_was_granted(five):
    set_transport_rate(five)
    allow_transport(five, "F2023-001", JOURNEY)
    assert under(five, "transport_allowance") == {MARIE: -rs(25 * 85)}
    prepared = payment_runs.prepare_run(five, Purpose.TRANSPORT, 2023)
    forfeit(five)
    with pytest.raises(Refused, match="have changed since this run was prepared"):
        payment_runs.approve_run(five, prepared, DAY)
    with pytest.raises(Refused, match="has forfeited crop year 2023"):
        allow_transport(five, "F2023-001", JOURNEY)
    assert under(approved(five), "transport_allowance") == {}


def test_next_year_has_the_discount_that_the_forfeited_fire_would_have_cost(five):
    without_discount = amounts(approved(five))[MARIE].fire_premium
    forfeit(five)
    with_discount = amounts(approved(five))[MARIE].fire_premium
    assert round(with_discount / without_discount, 3) == round(20.52 / 34.19, 3)


def test_the_approver_is_told_of_a_barred_claim_and_of_cane_refused_under_d(five):
    late = DAY.replace(year=2025)
    number = claims.lodge_claim(approved(five), 2023, MARIE, "compensation", late, "Drought")
    claims.decide_claim(five, number, "barred", late, "Too late")
    cane, barred = (note.replace("\xa0", " ") for note in approver_notes(five, 2023))
    assert cane.startswith("8.000 t of cane was lost in 1 fire refused under s37(2)(d) (F2023-002)")
    run = payment_runs.prepare_run(five, Purpose.COMPENSATION, 2023)
    with pytest.raises(Refused, match=rf"whose claim was barred under s32\(2\) \({MARIE}\)"):
        payment_runs.approve_run(five, run, DAY)
    payment_runs.approve_run(five, run, DAY, "The Board waives the bar")
    assert sent(five, run)[MARIE] > 0
    assert f"barred under s32(2) ({MARIE})" in barred
