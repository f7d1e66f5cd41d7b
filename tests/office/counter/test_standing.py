from datetime import date, timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.language import language
from sifdesk.letters.kinds.planters_summary import planters_summary
from sifdesk.letters.pdf.operators import Drawing
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.core.clock import today
from sifdesk.office.counter.notes import add_note, remove_note
from sifdesk.office.counter.standing import standing_of
from sifdesk.office.counter.timeline import timeline_of
from sifdesk.office.money.payment_runs import approve_run, prepare_run
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.register.insured_summary import summarise_insured
from sifdesk.office.register.renewals import register, renewal
from sifdesk.store.tables.money import Purpose
from tests.helpers import act_as, enter, staff
from tests.office.money.banking import confirm_payouts
from tests.office.money.scene import ANIL, ESTATE, MARIE, approved, pay
from tests.register_scene import IBAN, SPRING, edit_insured, on, renew


def answers(office, account):
    say = language("en").say
    return [
        " ".join([f"{one.label}: {say(one.figure)}.", *map(say, one.notes)]).replace("\xa0", " ")
        for one in standing_of(office, summarise_insured(office, account)).answers
    ]


def test_a_payment_is_followed_from_the_approval_of_the_year_to_the_bank(five):
    balance, last, coming, _renewal = answers(approved(five), ANIL)
    # Rs 76,764, less premiums of Rs 19,828 and Rs 470.56 and a fee of Rs 150.
    assert (
        balance == "The Board owes: Rs 56,315.44. Rs 76,764 to receive, less Rs 20,448.56 to pay."
    )
    assert last.startswith("Last payment: None yet.")
    assert coming.startswith("Next payment: No date yet.")

    run = prepare_run(five, Purpose.COMPENSATION, 2023)  # it sets off the general premium only
    assert answers(five, ANIL)[2].startswith("Next payment: Rs 56,936. It is prepared")
    approve_run(five, run, today() + timedelta(days=1), "Seen")
    balance, last, coming, _renewal = answers(five, ANIL)
    assert balance.startswith("Owes the Board: Rs 620.56.")
    assert last.startswith("Last payment: None yet.")
    assert "but not sent yet. It will go through the Syndicate." in coming

    confirm_payouts(five, run)
    _balance, last, coming, _renewal = answers(five, ANIL)
    assert last.startswith("Last payment: Rs 56,936. Paid on")
    assert last.endswith("The bank has confirmed it.")
    assert coming == "Next payment: None due. Nothing is held back."


def test_a_payment_that_came_back_is_held_with_its_reason(five):
    edit_insured(five, ANIL, bank_account=IBAN, paid_through="direct")
    return_payment(five, pay(approved(five)), ANIL, today(), "Account closed")
    _balance, last, coming, _renewal = answers(five, ANIL)
    assert last.startswith("Payment came back: Rs 56,936. It was sent into the bank account")
    assert coming == "Held back: Rs 56,936. A payment came back from this bank account."
    assert [one.title for one in timeline_of(five, ANIL)[:2]] == ["Payment came back", "Payment"]


def test_a_death_holds_a_payment_back_before_any_run_is_prepared(five):
    enter(approved(five), deaths=f"account,died_on\n{ANIL},2024-09-01\n")
    assert answers(five, ANIL)[2].startswith("Held back: Rs 76,764. The insured has died")


def test_the_renewal_is_due_then_overdue_then_done(five, monkeypatch):
    on(monkeypatch, SPRING)
    assert answers(five, MARIE)[3].endswith("registered for 2025. The last day is 2 June 2025.")
    on(monkeypatch, date(2025, 6, 3))
    assert answers(five, MARIE)[3].endswith("The last day was 2 June 2025.")
    renew(five, MARIE)
    assert answers(five, MARIE)[3] == (  # 31 May 2026 is a Sunday
        "Registration: Done for 2025. The renewal for 2026 is still to be done, by 1 June 2026."
    )
    on(monkeypatch, date(2025, 12, 3))
    due = renewal(five, MARIE)
    register(five, due, due.due, date(2025, 12, 3))
    assert answers(five, MARIE)[3].startswith("Registration: Done for 2026. ")


def test_an_inspector_sees_the_land_but_no_money_or_notes(five):
    add_note(approved(five), MARIE, "Owes her brother Rs 500")
    everything = {one.title for one in timeline_of(five, MARIE)}
    assert everything == {"Registration", "Fire", "Charged", "Credited", "Note"}
    staff(five)
    act_as(five, "inspector")
    assert {one.title for one in timeline_of(five, MARIE)} == {"Registration", "Fire"}
    assert len(answers(five, MARIE)) == 1


def test_a_clerk_removes_only_their_own_note_and_only_once(five):
    staff(five)
    add_note(act_as(five, "supervisor"), MARIE, "Ask for the deed")
    note = timeline_of(five, MARIE)[0].record
    with pytest.raises(Refused, match="Only the person who wrote"):
        remove_note(act_as(five, "clerk"), note)
    remove_note(act_as(five, "supervisor"), note)
    add_note(five, MARIE, "Another, with the same number")
    with pytest.raises(Refused, match="removed already"):
        remove_note(five, note)


def test_the_summary_is_one_page_in_the_planters_language_without_the_notes(five):
    edit_insured(five, ESTATE, name="Société " * 40)
    header = "crop_year,holding,account,factory_area,area_under_cane_ha,area_to_harvest_ha"
    rows = [f"2025,N{n},{ESTATE},Belle Vue,1,1,2025-03-{n + 1:02d}" for n in range(25)]
    enter(approved(five), registrations="\n".join([f"{header},registered_on", *rows]))
    add_note(five, ESTATE, "Difficult on the phone")
    letter = planters_summary(five, ESTATE, draft_of(five, 2023))
    assert len(Drawing([letter]).pages) == 1
    assert "25 parcelles" in str(letter.blocks)
    assert "Difficult" not in str(letter.blocks)
