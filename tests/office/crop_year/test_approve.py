from itertools import count

import pytest

from sifdesk.errors import Cancelled, Refused
from sifdesk.office.assessment.assess import CannotAssess, assess
from sifdesk.office.assessment.explain import draft_of, working_of
from sifdesk.office.crop_year.approve import accept_checks, approve
from sifdesk.office.register.insured_summary import summarise_insured
from tests.helpers import enter

RATE = "rate,from_crop_year,value,source\n"
CANE = "crop_year,holding,cane_t\n"
CHANGES = {
    "harvests": f"{CANE}2016,H3,125\n",
    "prices": "crop_year,class,price_rs\n2023,large,20001\n",
    "fires": "reference,cane_lost_t\nF2023-001,22\n",
    "rates": f"{RATE}late_fee,2023,200,Gazette\n",
}


def test_the_five_holdings_raise_no_check_at_all(five):
    assert assess(five, 2023).checks == []
    approve(five, 2023)
    assert assess(five, 2024).checks == []


@pytest.mark.parametrize("book", CHANGES)
def test_a_draft_whose_inputs_changed_must_be_assessed_again(five, book):
    first = assess(five, 2023).draft
    before = working_of(five, first, "0000302")
    enter(five, **{book: CHANGES[book]})
    with pytest.raises(Refused, match="Assess it again"):
        approve(five, 2023, "Any reason")
    assert working_of(five, first, "0000302") == before
    assess(five, 2023)
    assert approve(five, 2023).draft.number == first.number + 1


def test_changes_that_do_not_bear_on_a_draft_leave_it_standing(five):
    assess(five, 2023)
    enter(
        five,
        harvests=f"{CANE}2024,H3,137\n",
        insureds="account,phone\n0000301,5700\n",
        rates=f"{RATE}late_fee,2024,200,Gazette\n",
    )
    entry = five.last_entry()
    assert (assess(five, 2023).draft.number, five.last_entry()) == (1, entry)
    assert approve(five, 2023).draft.approved


def test_a_change_made_while_approving_stops_the_approval(five):
    def meanwhile(what, done, total):
        if what == "Storing the approved calculations":
            enter(five, prices=CHANGES["prices"])

    assess(five, 2023)
    with pytest.raises(Refused, match="Assess it again"):
        approve(five, 2023, progress=meanwhile)
    assert not draft_of(five, 2023).approved


def test_an_approved_year_is_frozen_and_feeds_the_next_years_rankings(five):
    assess(five, 2023)
    with pytest.raises(CannotAssess, match="unless crop year 2023 is approved first"):
        assess(five, 2024)
    approved = approve(five, 2023)
    enter(five, **CHANGES)
    assert not assess(five, 2023).draft.approved  # a correction, which is not in force yet
    assert draft_of(five, 2023) == approved.draft
    assert [unit.ranking for unit in assess(five, 2024).units] == [62, 54, 52]


def test_an_approved_year_is_not_approved_twice(five):
    assess(five, 2023)
    approve(five, 2023)
    with pytest.raises(Refused, match="already approved"):
        approve(five, 2023)


def test_an_open_check_blocks_approval_until_it_is_mended(five):
    enter(five, harvests=f"{CANE}2018,H3,10\n")
    assess(five, 2023)
    for no_reason in (None, "  "):
        with pytest.raises(Refused, match=r"Holding H3 has 10\.000"):
            approve(five, 2023, no_reason)
    enter(five, harvests=f"{CANE}2018,H3,100\n")
    assess(five, 2023)
    assert approve(five, 2023).checks == []


def test_an_acceptance_keeps_its_reason_and_covers_only_the_figure_that_was_seen(five):
    enter(five, harvests=f"{CANE}2018,H3,10\n")
    (check,) = assess(five, 2023).open_checks
    accept_checks(five, 2023, [check.mark], "Flooded that year")
    enter(five, prices=CHANGES["prices"])
    assert [stored.reason for stored in assess(five, 2023).checks] == ["Flooded that year"]
    enter(five, harvests=f"{CANE}2018,H3,1\n")
    assert len(assess(five, 2023).open_checks) == 1
    assert [stored.reason for stored in approve(five, 2023, "Seen").checks] == ["Seen"]


def test_a_declaration_that_fails_the_test_needs_a_court_order_not_a_reason(five):
    assess(five, 2023)
    approve(five, 2023)
    key = "crop_year,enlarged_area,class"
    enter(five, declarations=f"{key},causes,declared_on\n2024,North,large,cyclone,2025-02-01\n")
    (check,) = assess(five, 2024).open_checks
    with pytest.raises(Refused, match="cannot be accepted"):
        approve(five, 2024, "The Minister asked")
    with pytest.raises(Refused, match="cannot be accepted"):
        accept_checks(five, 2024, [check.mark], "The Minister asked")
    enter(
        five, declarations=f"{key},court_order,court_order_on\n2024,North,large,SC 7,2025-09-01\n"
    )
    assess(five, 2024)
    assert approve(five, 2024).units[1].compensation > 0


def test_work_cancelled_at_any_step_stores_nothing(five):
    def cancelling_at(step):
        steps = count()

        def progress(what, done, total):
            if next(steps) == step:
                raise Cancelled

        return progress

    for work in (assess, approve):
        before = five.last_entry()
        for step in range(4):
            with pytest.raises(Cancelled):
                work(five, 2023, progress=cancelling_at(step))
            assert five.last_entry() == before
        work(five, 2023)


def test_a_lost_rate_is_asked_for_with_its_place_and_can_then_be_entered(five):
    enter(five, rankings="crop_year,account,ranking\n2023,0000200,15\n")
    with pytest.raises(CannotAssess, match=r"15\.0.*0000200.*Settings > Rates.*value_pct_15\.0"):
        assess(five, 2023)
    enter(five, rates=f"{RATE}value_pct_15.0,2017,75,Gazette\n")
    assert assess(five, 2023).units[1].compensation == 943_500_000  # 629 t × Rs 20,000 × 75%


def test_a_planters_page_has_its_land_normal_years_and_amounts(five):
    assess(five, 2023)
    page = summarise_insured(five, "0000200")
    assert [row.holding for row in page.holdings] == ["H1", "H2", "H5"]
    assert [land.normal_years for land in page.land] == [[2015, 2017, 2019]]
    assert [year.result.compensation for year in page.years] == [820_698_700]


@pytest.mark.parametrize("one_by_one", [True, False])
def test_accepting_doubted_areas_opens_the_event_year_that_they_make(five, one_by_one):
    arpents = "2024,H1,592.305,568.6128\n2024,H2,118.461,118.461\n"
    heading = "crop_year,holding,area_under_cane_ha,area_to_harvest_ha\n"
    approve(five, assess(five, 2023).draft.crop_year)
    enter(five, registrations=heading + arpents)
    doubts = assess(five, 2024).open_checks
    assert {one.check.kind for one in doubts} == {"unit"}
    if one_by_one:
        accept_checks(five, 2024, {one.mark for one in doubts}, "The estate has more land")
        with pytest.raises(Refused, match="accepted as right, but no event year is declared"):
            approve(five, 2024)
    signed = approve(five, 2024, "No weather event")
    reasons = {one.check.kind: one.reason for one in signed.checks}
    assert reasons["doubted-event"] == "No weather event"
