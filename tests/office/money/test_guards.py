"""What holds a payment, and what is put before a second person."""

from datetime import date, timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.unusual import Unusual, asking
from sifdesk.office.money import measures, payment_runs, run_lists
from sifdesk.office.money.bank_files import write_bank_file
from sifdesk.office.money.bounced_accounts import clear_account
from sifdesk.office.money.manual_entries import make_entry, reverse_entry
from sifdesk.office.money.remittances import Remitted, import_remittance
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.money.waiting import Waiting, all_requests, decline_request
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.second_approval import approve_request
from sifdesk.office.users.accounts import add_user
from sifdesk.store.tables.money import Basis, HoldReason, MeasureKind, Purpose
from tests.helpers import PASSWORD, act_as, enter, staff
from tests.office.money.banking import banked
from tests.office.money.scene import (
    ANIL,
    ESTATE,
    GENERAL,
    MARIE,
    approved,
    debit,
    pay,
    rs,
    sent,
    under,
)


def funded(office, rupees=50_000_000):
    make_entry(office, "opening", rs(rupees), today(), "Audit", fund=GENERAL)
    return office


def prepare(office, **terms):
    return payment_runs.prepare_run(office, Purpose.COMPENSATION, 2023, set_off=False, **terms)


def concerns(office, number):
    found, _warning = payment_runs.before_approving(office, run_lists.runs(office, number)[0])
    return [one.mark.partition("/")[0] for one in found]


def test_a_short_bank_or_fund_needs_the_approvers_reason_and_a_sound_run_does_not(five):
    number = prepare(funded(approved(five), 76_763), account=ANIL)
    assert concerns(five, number) == ["bank", "fund"]
    with pytest.raises(Refused, match=r"pays Rs.76,764, but the ledger shows only Rs.76,763"):
        payment_runs.approve_run(five, number, today(), "  ")
    assert concerns(funded(five, 1), number) == ["fund"]
    with pytest.raises(Refused, match="approve the run again"):  # it arose after the form opened
        payment_runs.approve_run(five, number, today(), "Seen", seen=[])
    payment_runs.approve_run(funded(five), number, today())
    assert ANIL not in under(five, "compensation")


def test_a_shared_bank_account_a_new_name_and_a_drafted_cut_are_told_to_the_approver(five):
    enter(funded(banked(five)), insureds=f"account,bank_account\n{MARIE},000 123 456 789\n")
    number = prepare(five, account=ANIL)
    assert concerns(five, number) == ["shared"]
    enter(five, insureds=f"account,name\n{ANIL},A Stranger\n")
    enter(five, findings=f"crop_year,account,enlarged_area,gaps_pct\n2023,{ANIL},North,20\n")
    assess(five, 2023)
    assert concerns(five, number) == ["correction", "renamed", "shared"]


def test_an_account_that_bounced_is_held_until_it_is_changed_or_a_second_person_agrees(
    five, tmp_path
):
    first, second = (
        pay(banked(five), percent=2500, set_off=False),
        pay(five, percent=5000, set_off=False),
    )
    return_payment(five, first, ANIL, today(), "Account closed")
    with pytest.raises(Refused, match="a payment has come back from the bank account"):
        write_bank_file(five, second, "Main", tmp_path / "r.xml")
    assert (
        run_lists.payment(five, pay(five, percent=6000, set_off=False), ANIL).held
        == HoldReason.BOUNCED
    )
    staff(five)
    waiting = clear_account(act_as(five, "accountant"), "000123456789", "Reopened")
    with pytest.raises(Refused, match="came back from this bank account"):
        prepare(five, account=ANIL)
    approve_request(act_as(five, "supervisor"), waiting.request)
    assert sent(five, prepare(act_as(five, "accountant"), account=ANIL))[ANIL] > 0


def test_whoever_merged_an_estate_into_another_account_cannot_approve_its_payment(five):
    staff(funded(approved(five)))
    add_user(five, "second", "Another supervisor", PASSWORD, ["supervisor"])
    merge_accounts(act_as(five, "supervisor"), ESTATE, MARIE)
    number = prepare(act_as(five, "accountant"), percent=5000)
    with pytest.raises(NotPermitted, match=f"supervisor merged account {ESTATE}"):
        payment_runs.approve_run(act_as(five, "supervisor"), number, today(), "Fine")
    with pytest.raises(Refused, match="same insured"):
        payment_runs.approve_run(act_as(five, "second"), number, today())
    payment_runs.approve_run(five, number, today(), "Deed seen")
    later = prepare(act_as(five, "accountant"))
    payment_runs.approve_run(act_as(five, "supervisor"), later, today())


def test_a_large_an_old_or_a_split_entry_waits_for_a_second_person(five):
    def spend(rupees, day=None):
        return make_entry(five, "expense", rs(rupees), day or today(), "Rent", fund=GENERAL)

    with asking(), pytest.raises(Unusual, match="one person may post"):
        spend(9_000_000)  # with no users, there is nobody else to ask
    staff(five)
    act_as(five, "accountant")
    assert spend(600_000) == 1
    large, old, split = spend(9_000_000), spend(5, date(2016, 1, 4)), spend(400_001)
    assert debit(five, "bank") == -rs(600_000)
    with pytest.raises(NotPermitted, match="You prepared this"):
        approve_request(five, large.request)
    decline_request(five, split.request, "Typed twice")
    decline_request(act_as(five, "supervisor"), old.request, "Wrong year")
    approve_request(five, large.request)
    with pytest.raises(Refused, match="already been answered"):
        approve_request(five, large.request)
    assert [one.state for one in all_requests(five)] == ["withdrawn", "declined", "approved"]
    back = reverse_entry(act_as(five, "accountant"), 2, "Not ours")
    assert debit(five, "bank") == -rs(9_600_000)
    approve_request(act_as(five, "supervisor"), back.request)
    assert debit(five, "bank") == -rs(600_000)


def test_assistance_is_posted_only_when_a_second_person_approves_its_amount(five):
    staff(approved(five))
    terms = {"basis": Basis.FLAT, "rate": rs(1_000)}
    waiting = measures.record_measure(
        act_as(five, "accountant"), MeasureKind.ASSISTANCE, 2023, "GN 1", today(), **terms
    )
    assert under(five, "assistance") == {}
    approve_request(act_as(five, "supervisor"), waiting.request)
    assert all_requests(five)[0].amount == -sum(under(five, "assistance").values()) > 0


def test_the_same_remittance_on_the_next_day_needs_a_reason_and_a_second_person(five):
    rows = [Remitted(2, ANIL, "", rs(5_000)), Remitted(3, "Nobody", "", rs(700))]
    import_remittance(approved(five), "r.csv", rows, 2023, today() - timedelta(1), "R1")
    with pytest.raises(Refused, match="looks like remittance R1"):
        import_remittance(five, "r.csv", rows[::-1], 2023, today(), "R2")
    staff(five)
    again = ("r.csv", rows, 2023, today(), "R2", None, "Second instalment")
    waiting = import_remittance(act_as(five, "accountant"), *again)
    assert (type(waiting), debit(five, "bank")) == (Waiting, rs(5_700))
    approve_request(act_as(five, "supervisor"), waiting.request)
    assert debit(five, "bank") == rs(11_400)
