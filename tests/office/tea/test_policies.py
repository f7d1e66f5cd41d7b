from datetime import date
from functools import partial

import pytest

from sifdesk.errors import Refused
from sifdesk.office.tea import claims, endorsements, takeover
from sifdesk.office.tea.clients import change_owner, risks, save_client, save_risk
from sifdesk.office.tea.event_details import Certificate, NoticeGround
from sifdesk.office.tea.final_adjustment import adjust, adjust_by_default
from sifdesk.office.tea.insurer import Insurer, enter_rate, set_up
from sifdesk.office.tea.past_years import enter_past_year, past_years
from sifdesk.office.tea.policy_store import all_policies, policy_of, strike_out
from sifdesk.office.tea.quotations import (
    drop,
    issue,
    note_application,
    proposal_form_due,
    renewal_terms,
)
from sifdesk.office.tea.statistics import mark_sent
from sifdesk.office.today.tea import tasks
from sifdesk.store.tables.tea import EventKind, PastYear, RiskKind
from tests.helpers import roles_that_may, staff
from tests.tea.desk import CROP, LOT, OPEN, adjusted, insured, open_desk, quoted

JUNE = date(2020, 6, 1)


@pytest.fixture
def garden(office):
    open_desk(office)
    return office


def past(office, years, premium, paid, **more):
    for year in years:
        amounts = {"premium": premium * 100, "claims_paid": paid * 100, "claims_outstanding": 0}
        enter_past_year(office, PastYear(risk="1", year=year, **amounts, **more))


def endorse(office, number, day=JUNE, seen=None, **lot):
    values = policy_of(office, number).terms.plain()
    values["tea"][0] |= lot
    endorsements.amend(
        office, number, day, partial(endorsements.price_endorsement, values=values), seen=seen
    )


def deadlines(office):
    return {task.text: task.deadline for task in tasks(office)}


def test_a_policy_needs_its_whole_premium_and_a_proposal_form(garden):
    number = quoted(garden, 2020)
    with pytest.raises(Refused, match=r"Instalments are not allowed \(Tea Tariff, I 4\)"):
        issue(garden, number, JUNE, 12_000_00, proposal_on=JUNE)
    with pytest.raises(Refused, match="I 3"):
        issue(garden, number, JUNE, 24_000_00)
    issue(garden, number, JUNE, 24_000_00, proposal_on=JUNE)
    policy = policy_of(garden, number)
    assert (policy.first_day, policy.last_day, policy.balance) == (JUNE, date(2021, 3, 31), 0)
    with pytest.raises(Refused, match=r"The cover runs from 1.June.2020"):
        claims.register_claim(garden, number, date(2020, 5, 31), 9_000_00, "Before payment")
    with pytest.raises(Refused, match="TEA-00001 already covers these days"):
        insured(garden, 2020)


def test_endorsements_are_adjusted_and_a_consignments_extra_is_not(garden):
    number = insured(garden, 2020)
    stale = policy_of(garden, number).last_entry
    endorse(garden, number, fob=True)  # 0.025% of a crore
    with pytest.raises(Refused, match="meantime"):
        endorse(garden, number, seen=stale, prompt_days=10)
    with pytest.raises(Refused, match=r"7\.2"):
        endorse(garden, number, fob=False)
    with pytest.raises(Refused, match="I 2"):
        endorse(garden, number, value_per_kg=120)
    late = {"kg": 10_000, "late_storage_days": 8}  # two weeks at 0.01% of ten lakh
    endorsements.amend(garden, number, JUNE, partial(endorsements.price_extra, lot=0, values=late))
    assert policy_of(garden, number).balance == 2_500_00 + 200_00
    endorsements.settle_balance(garden, number, JUNE, 2_700_00)
    policy = adjusted(garden, number, 80_000)  # 0.265% of eighty lakh is 21,200
    assert (policy.premium, policy.balance) == (21_400_00, -5_300_00)
    endorsements.settle_balance(garden, number, date(2021, 6, 2), 5_300_00)
    assert policy_of(garden, number).balance == 0
    with pytest.raises(Refused, match="closed"):
        endorse(garden, number, prompt_days=10)


@pytest.mark.parametrize(
    ("paid_on", "last_day"),
    [
        (date(2021, 7, 1), date(2022, 3, 31)),
        (date(2021, 7, 2), date(2021, 7, 1)),
        (None, date(2021, 7, 1)),
    ],
)
def test_a_demand_unpaid_for_thirty_days_cancels_the_current_policy(garden, paid_on, last_day):
    old, new = insured(garden, 2020), insured(garden, 2021)
    assert adjusted(garden, old, 110_000).balance == 2_400_00
    assert deadlines(garden)["Collect ₹2,400.00."] == date(2021, 7, 1)
    if paid_on:
        endorsements.settle_balance(garden, old, paid_on, 2_400_00)
    assert policy_of(garden, new).last_day == last_day


def test_the_default_waits_180_days_and_cancels_nothing_by_itself(garden):
    old, new = insured(garden, 2020), insured(garden, 2021)
    with pytest.raises(Refused, match=r"28.September.2021"):
        adjust_by_default(garden, old, date(2021, 9, 27))
    adjust_by_default(garden, old, date(2021, 9, 28))
    assert policy_of(garden, old).balance == 7_200_00
    assert policy_of(garden, new).last_day == date(2022, 3, 31)


def test_a_cancelled_policy_runs_thirty_days_and_keeps_the_minimum(garden):
    number = insured(garden, 2020)
    endorsements.give_notice(garden, number, JUNE, NoticeGround.INSURED)
    claims.register_claim(garden, number, date(2020, 7, 1), 3_000_00, "On the last day")
    with pytest.raises(Refused, match="The cover runs"):
        claims.register_claim(garden, number, date(2020, 7, 2), 3_000_00, "A day late")
    assert adjusted(garden, number, 10_000).balance == -19_000_00


def test_an_open_policy_earns_the_premium_of_its_declarations(office):
    open_desk(office, "transit")
    number = insured(office, 2020, OPEN)  # 0.20% of 11 lakh

    def declare(**values):
        endorsements.amend(
            office, number, JUNE, partial(endorsements.price_declaration, values=values)
        )

    declare(invoice_value=500_000)  # 1,100
    declare(invoice_value=200_000, distance_km=80)  # 220
    with pytest.raises(Refused, match="exceed the policy's sum insured"):
        declare(invoice_value=300_001)
    adjust(office, number, date(2021, 4, 1), {})
    assert policy_of(office, number).balance == 1_320_00 - 2_200_00


def test_blending_renews_on_no_less_than_the_actual_turnover(office):
    open_desk(office, "blending")
    number = insured(office, 2020, {"turnover": 4_000_000})
    actual = policy_of(office, number).terms.plain() | {"turnover": 6_000_000}
    adjust(office, number, date(2021, 4, 1), actual)
    renewal = quoted(office, 2021, renewal_terms(policy_of(office, number)))
    assert policy_of(office, renewal).premium == 30_000_00


def test_a_claim_bears_the_excess_and_is_never_overpaid(garden):
    number = insured(garden, 2020)
    claim = claims.register_claim(garden, number, JUNE, 12_000_00, "Wet chests")
    claims.pay_claim(garden, number, claim, JUNE, 6_000_00)
    for wrong in (
        partial(claims.pay_claim, garden, number, claim, JUNE, 4_000_01),
        partial(claims.recover, garden, number, claim, JUNE, 6_000_01),
        partial(claims.reassess, garden, number, claim, JUNE, 7_999_99, "Less"),
        partial(claims.register_claim, garden, number, JUNE, 5_000_00, "Riot", war_or_srcc=True),
        partial(
            claims.register_claim, garden, number, JUNE, 5_000_00, "Hail", kind="standing-crop"
        ),
    ):
        with pytest.raises(Refused):
            wrong()
    claims.reassess(garden, number, claim, JUNE, 9_000_00, "After survey")
    claims.recover(garden, number, claim, JUNE, 500_00)
    (found,) = policy_of(garden, number).claims
    assert (found.paid, found.outstanding, found.recovered) == (6_000_00, 1_000_00, 500_00)


def test_the_loss_ratio_leaves_out_srcc_and_the_expiring_year(garden):
    past(garden, (2018, 2019), 24_000, 0)
    number = insured(garden, 2020, CROP | {"srcc_rate_pct": "0.02"})
    claims.register_claim(garden, number, JUNE, 59_600_00, "Fire")  # 57,600 is 80% of 72,000
    claims.register_claim(garden, number, JUNE, 900_000_00, "Riot", war_or_srcc=True)
    past(garden, [2021], 24_000, 500_000)
    with pytest.raises(Refused, match="2020 is not finally adjusted"):
        quoted(garden, 2022)
    without = policy_of(garden, number).terms.plain() | {"srcc_rate_pct": None}
    with pytest.raises(Refused, match="srcc_rate_pct: This is fixed"):
        adjust(garden, number, date(2021, 6, 1), without, Certificate.AUDITOR)
    adjusted(garden, number)
    renewal = quoted(garden, 2022, CROP | {"loss_ratio_pct": 0})  # a typed ratio does not count
    assert policy_of(garden, renewal).premium == 26_400_00
    claims.reassess(garden, number, 1, JUNE, 59_600_01, "A paisa more")
    with pytest.raises(Refused, match="changed since this quotation"):
        issue(garden, renewal, date(2022, 4, 1), 26_400_00)


def test_a_new_owner_is_a_fresh_risk_with_a_fresh_proposal(garden):
    past(garden, range(2016, 2020), 24_000, 0)
    old = insured(garden, 2020)
    assert policy_of(garden, old).premium == 15_600_00
    change_owner(garden, risks(garden)[0], save_client(garden, "Buyer"), 2021)
    new = policy_of(garden, quoted(garden, 2021))
    assert (new.premium, new.client.name, proposal_form_due(new)) == (24_000_00, "Buyer", True)
    assert policy_of(garden, old).client.name.startswith("Hill")


def test_the_estimate_and_the_held_back_credit_are_checked_against_the_record(garden):
    past(garden, range(2016, 2020), 24_000, 0, crop=105_000_00)
    with pytest.raises(Refused, match="I 4"):
        quoted(garden, 2020)
    held = {"to": "held-back", "kg": 5_000, "value_per_kg": 100}
    insured(garden, 2020, CROP | {"tea": [LOT, held]})
    with pytest.raises(Refused, match=r"I 13\(B\)"):
        quoted(garden, 2021, CROP | {"tea": [LOT | {"kg": 120_000, "brought_forward_kg": 5_001}]})


def test_a_takeover_is_provisional_until_the_statistics_come(garden):
    terms = CROP | {"past_premiums": 60_000, "past_claims": 0}
    number = insured(garden, 2020, terms, previous_insurer="Old Mutual Leaf")
    assert policy_of(garden, number).premium == 15_600_00
    copy = "Copy of the proposal to the previous insurer (I 1.5)."
    assert deadlines(garden)[copy] == date(2020, 4, 10)  # from Wednesday 1 April
    for letter in takeover.LETTERS:
        takeover.note_sent(garden, number, date(2020, 4, 6), letter)
    assert copy not in deadlines(garden)
    with pytest.raises(Refused, match=r"7.May.2020"):
        takeover.rate_finally(garden, number, date(2020, 5, 6), None, None)
    takeover.rate_finally(garden, number, date(2020, 5, 6), 60_000_00, 39_000_00)  # 65%
    policy = policy_of(garden, number)
    assert (policy.balance, policy.is_provisional) == (8_400_00, False)


def test_today_follows_the_renewal_and_the_statistics(garden):
    number = insured(garden, 2020)
    statistics = "Statistics to the Tariff Advisory Committee."
    assert deadlines(garden) == {
        "No final statement came in time. Adjust the premium by default (I 5.4).": date(
            2021, 9, 27
        ),
        "Quote for the renewal and send the notice.": date(2021, 3, 31),
        statistics: date(2021, 12, 31),
    }
    adjusted(garden, number)
    mark_sent(garden, 2020)
    note_application(garden, number, date(2021, 3, 10))
    assert deadlines(garden) == {"Decision on the renewal (I 1.3).": date(2021, 5, 10)}
    drop(garden, number, date(2021, 4, 1))
    assert deadlines(garden) == {}


def test_a_lost_rate_counts_from_its_day_and_an_issued_policy_keeps_its_own(office):
    open_desk(office, "transit")
    terms = OPEN | {"fob": "direct"}
    enter_rate(office, "transit_fob_direct", date(2020, 4, 1), "0,03", "Circular 1")
    with pytest.raises(Refused, match="missing from the published tariff"):
        quoted(office, 2019, terms)
    number = insured(office, 2020, terms)
    enter_rate(office, "transit_fob_direct", date(2020, 4, 1), "0.09", "Circular 2")
    priced = endorsements.price_declaration(policy_of(office, number), {"invoice_value": 100_000})
    assert priced.amount.value == 253_00  # 0.23% of 1,10,000
    with pytest.raises(Refused, match="not one of the rates missing"):
        enter_rate(office, "blending_rate", JUNE, "0.1", "Hearsay")


def test_only_the_latest_entry_is_struck_out_and_it_stays_in_the_record(garden):
    number = insured(garden, 2020)
    endorse(garden, number, fob=True)
    with pytest.raises(Refused, match="latest"):
        strike_out(garden, number, 1, "Wrong")
    strike_out(garden, number, 2, "Wrong policy")
    policy = policy_of(garden, number)
    assert (policy.balance, policy.terms.lots[0]["fob"]) == (0, False)
    assert [event.kind for event in policy.history] == [EventKind.ISSUE, EventKind.ENDORSEMENT]


def test_a_desk_that_is_off_takes_nothing_and_shows_no_task(garden):
    insured(garden, 2020)
    with pytest.raises(Refused, match="already on record"):
        save_risk(garden, "hill  GARDEN", RiskKind.GARDEN, "1")
    set_up(garden, Insurer(), on=False)
    assert deadlines(garden) == {}
    with pytest.raises(Refused, match="desk is off"):
        quoted(garden, 2021)


def test_each_role_does_only_its_own_work(garden):
    number = insured(garden, 2020)
    staff(garden)
    keepers = {"clerk", "supervisor"}
    for use_case, roles in (
        (lambda o: quoted(o, 2021), keepers),
        (lambda o: claims.register_claim(o, number, JUNE, 5_000_00, "Wet"), keepers),
        (lambda o: past(o, [2010], 1, 0), keepers),
        (lambda o: strike_out(o, number, 1, "Wrong"), {"supervisor"}),
        (lambda o: set_up(o, Insurer("New"), on=True), {"administrator"}),
        (
            lambda o: enter_rate(o, "transit_fob_direct", JUNE, "1", "x"),
            {"administrator", "supervisor"},
        ),
        (all_policies, keepers | {"accountant", "auditor", "administrator"}),
    ):
        assert roles_that_may(garden, use_case) == roles


def test_a_typed_year_needs_a_risk_and_is_not_counted_twice(garden):
    insured(garden, 2020)
    with pytest.raises(Refused, match="already counted, under TEA-00001"):
        past(garden, [2020], 24_000, 0)
    unknown = PastYear(risk="2", year=2019, premium=1, claims_paid=0, claims_outstanding=0)
    with pytest.raises(Refused, match="Add the garden"):
        enter_past_year(garden, unknown)
    assert past_years(garden) == []


def test_a_risk_is_changed_only_as_it_was_seen_and_keeps_its_kind_once_quoted(garden):
    (seen,) = risks(garden)
    save_risk(garden, "Upper Garden", RiskKind.GARDEN, "1", seen=seen)
    with pytest.raises(Refused, match="meantime"):
        save_risk(garden, "Lower Garden", RiskKind.GARDEN, "1", seen=seen)
    quoted(garden, 2020)
    with pytest.raises(Refused, match="column kind: This cannot be changed"):
        save_risk(garden, "Upper Garden", RiskKind.FACTORY, "1", seen=risks(garden)[0])
    assert [(risk.name, risk.kind) for risk in risks(garden)] == [("Upper Garden", RiskKind.GARDEN)]
