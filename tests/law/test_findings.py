"""Sections 27, 33 and 39: findings that stay with the land, forfeiture, and deliberate fires."""

from dataclasses import replace
from datetime import date

from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.assessment import Assessment
from sifdesk.law.lineage import Link, with_history_moved
from sifdesk.law.records import (
    GROWING_UNIT,
    ApprovedUnit,
    Finding,
    Forfeiture,
    FoundOn,
    HoldingFinding,
)
from sifdesk.law.valuation import met_only_by_fire
from tests.law.scene import YEAR, Scene, ha, pct, rates, result, rs, said, t, unit, working


def drought():
    """62.4 t insurable and 31.2 t accrued. A tonne short is Rs 20,000 × 58.45% = Rs 11,690."""
    return Scene().plot("H1", "A", 6, 40).plot("H2", "B", 3, 40).plot("H3", "B", 1, 40).declare()


def paid(assessment):
    return {row.account: row.compensation for row in assessment.accounts if len(row.account) == 1}


def test_one_holdings_finding_is_averaged_over_the_accounts_holdings():
    assessment = drought().add(holding_findings=[HoldingFinding(YEAR, "H3", pct(40))]).assess()
    assert "Gaps: (40% × 1.0000 ha) ÷ 4.0000 ha = 10%" in working(assessment, "B")
    # (56.160 t – 31.200 t) × Rs 11,690 × 4 ÷ 10
    assert paid(assessment) == {"A": rs(218_837), "B": rs(116_713)}


def test_a_holdings_figure_replaces_the_accounts_and_an_empty_one_leaves_it():
    scene = drought().add(
        findings=[Finding(YEAR, "B", "North", pct(10), pct(5))],
        holding_findings=[HoldingFinding(YEAR, "H3", pct("0.01"))],
    )
    found = scene.assess().facts.land_findings.of("B", "North")
    assert (found.gaps.value, found.weeds.value) == (pct("7.50"), pct(5))  # 7.5025% is rounded


def test_an_accounts_finding_stays_on_the_land_that_it_then_had():
    scene = drought().add(
        findings=[Finding(YEAR, "Seller", "North", pct(40))],
        found_on=[FoundOn("Seller", "North", ("H3",))],
    )
    assert paid(scene.assess()) == {"A": rs(218_837), "B": rs(116_713)}
    assert scene.checks() == []


def test_a_finding_follows_a_split_and_is_weighed_in_a_merger():
    links = [
        Link("Old", "H1", YEAR, ha(6)),
        Link("Old", "H2", YEAR, ha(1)),
        Link("Clean", "H2", YEAR, ha(2)),
    ]
    books = drought().add(holding_findings=[HoldingFinding(YEAR, "Old", None, pct(30))]).completed()
    found = Assessment(with_history_moved(books, links), rates()).facts.land_findings
    assert [found.of(account, "North").weeds.value for account in "AB"] == [pct(30), pct("7.5")]


@given(st.lists(st.integers(0, 10_000), min_size=3, max_size=3))
def test_a_finding_never_raises_an_amount_nor_touches_a_neighbour(gaps):
    rows = [HoldingFinding(YEAR, f"H{at}", one) for at, one in enumerate(gaps, 1)]
    every, only_b = (
        paid(drought().add(holding_findings=some).assess()) for some in (rows, rows[1:])
    )
    assert every["A"] <= only_b["A"] == rs(218_837)
    assert every["B"] == only_b["B"] <= rs(145_891)


def test_a_finding_on_land_that_is_not_registered_is_queried():
    (check,) = drought().add(holding_findings=[HoldingFinding(YEAR, "H9", pct(5))]).checks()
    assert "Holding H9 has a finding but is not registered" in said(check.message)


def shared_land():
    """B is A's métayer in North, and has land of its own in South. Each has a fire of 10 t."""
    scene = Scene().plot("H1", "B", 10, 40, owner_account="A", owner_share=pct(20))
    scene.plot("H2", "B", 10, 40, at="S1").declare().declare(area="South")
    return scene.fire("H1", 10).fire("H2", 10)


def received(assessment, account):
    return result(assessment, account).compensation, result(assessment, account).fire_compensation


def test_forfeiture_takes_every_area_and_fire_but_spares_the_owner_and_the_miller():
    assessment = shared_land().add(findings=[Finding(YEAR, "B", "South", forfeited="yes")]).assess()
    assert received(assessment, "B") == (0, 0)
    # (62.4 – 31.2 – 0.78 t) × Rs 11,690 = Rs 355,610, of which a fifth
    assert received(assessment, "A") == (rs(71_122), rs(780))
    assert received(assessment, "South mill")[1] == rs(1100)


def test_an_owner_who_forfeits_loses_its_part_and_the_metayer_keeps_theirs():
    assessment = shared_land().add(findings=[Finding(YEAR, "A", "South", forfeited="yes")]).assess()
    assert received(assessment, "A") == (0, 0)
    assert received(assessment, "B") == (rs(284_488 + 355_610), rs(3120 + 3900))


def test_a_fire_of_a_forfeited_year_does_not_cost_the_discount():
    def premium(*forfeited):
        scene = Scene().plot("H1", "A", 10)
        scene.fire("H1", 5, date(2023, 9, 4)).fire("H1", 5, date(2022, 9, 5))
        scene.add(earlier_forfeitures=[Forfeiture(year, "A") for year in forfeited])
        return result(scene.assess(), "A").fire_premium

    # 62.4 t at Rs 34.19, Rs 27.35 and Rs 20.52
    expected = [rs("2133.46"), rs("1706.64"), rs("1280.45")]
    assert [premium(), premium(2023), premium(2022, 2023)] == expected


def test_cane_lost_to_arson_is_not_paid_as_drought_but_that_of_a_late_notice_is():
    assessment = drought().fire("H1", 100, ground="a").fire("H2", 50, ground="d").assess()
    assert unit(assessment).compensation == rs(273_546)  # (31.2 t – 7.8 t) × Rs 11,690
    assert not any(row.fire_compensation for row in assessment.accounts)


def test_arson_with_no_cane_lost_on_record_is_queried():
    found = drought().fire("H1", None, ground="a").checks()
    assert any("refused as deliberate" in said(check.message) for check in found)


def test_a_test_is_met_only_by_fire_when_the_fire_sugar_lifts_it_over_the_line():
    def by_fire(lost):
        done = Scene().plot("H1", "A", 10, 60).fire("H1", lost).assess()  # 46.8 t of 62.4 t
        return met_only_by_fire(done.event_tests, done.sugars.values(), done.facts)

    assert by_fire(40) == {}  # 49.92 t is still exactly 80%
    assert by_fire(41) == {("North", GROWING_UNIT): t("3.198")}


def test_the_ranking_counts_last_years_compensation_after_its_limitation():
    last = ApprovedUnit("North", GROWING_UNIT, "", 100, rs(1000), rs(5000))
    books = Scene().plot("H1", "A", 10).add(previous_year=[last]).completed()
    millers = [row for row in books.rankings if row.account.endswith("mill")]
    limited = Assessment(replace(books, rankings=millers, previous_limitation=pct(40)), rates())
    assert unit(limited).ranking == 80  # 10 × (1.1 – 0.1 × 3,000 ÷ 1,000)
    step = "Last year's compensation after the limitation: Rs 5,000, less 40% = Rs 3,000"
    assert step in working(limited, "A")
