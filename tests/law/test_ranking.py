"""Section 21, the First and Second Schedules, and figures that are missing."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.law.assessment import Assessment
from sifdesk.law.missing import MissingFigures
from sifdesk.law.records import GROWING_UNIT, LARGE, ApprovedUnit, AssignedRanking, Registration
from tests.law.scene import YEAR, Scene, ha, rates, rs, said, unit, working


def after(ranking, premium, compensation):
    scene = Scene().plot("H1", "A", 10)
    last = ApprovedUnit("North", GROWING_UNIT, "", ranking, rs(premium), rs(compensation))
    return scene.add(previous_year=[last])


def unranked(scene, **own_rates):
    """Assessed with no ranking assigned but the millers'."""
    books = scene.completed()
    millers = [row for row in books.rankings if row.account.endswith("mill")]
    return Assessment(replace(books, rankings=millers), rates(**own_rates))


def missing(assess):
    with pytest.raises(MissingFigures) as stop:
        assess()
    return {one.where[:2]: said(one.what) for one in stop.value.missing}


@pytest.mark.parametrize(
    ("before", "premium", "compensation", "now"),
    [
        (100, 1000, 0, 110),
        (99, 1000, 0, 108),  # 10.89 is cut, not rounded
        (100, 1000, 1000, 100),
        (100, 1000, 1001, 99),
        (70, 1000, 3000, 56),  # 5.6 exactly, so nothing is cut
        (140, 1000, 0, 150),
        (100, 1000, 6100, 50),
        (100, 1000, 50_000, 50),
        (87, 0, 5000, 87),
    ],
)
def test_the_ranking_follows_the_first_schedule(before, premium, compensation, now):
    assert unit(unranked(after(before, premium, compensation))).ranking == now


def test_the_ranking_shows_its_working():
    assert (
        "Ranking: 10.0 last year × (1.1 – 0.1 × Rs 2,500 compensation ÷ Rs 1,000 premium), "
        "cut to one decimal and kept within 5.0 to 15.0 = 8.5"
    ) in working(unranked(after(100, 1000, 2500)), "A")


def test_the_boards_ranking_wins():
    scene = after(100, 1000, 0).add(rankings=[AssignedRanking(YEAR, "", "North", 71)])
    assert "Ranking: Assigned by the Board = 7.1" in working(scene.assess(), "A")


def test_a_large_planter_has_one_ranking_from_the_totals_of_its_plantations():
    last = [
        ApprovedUnit("North", LARGE, "A", 100, rs(1000), rs(8000)),
        ApprovedUnit("South", LARGE, "A", 100, rs(3000), 0),
        ApprovedUnit("North", LARGE, "B", 100, rs(1000), rs(9000)),
    ]
    scene = Scene().plot("H1", "A", 200).plot("H2", "A", 200, at="S1").add(previous_year=last)
    assert [row.ranking for row in unranked(scene).units if row.account == "A"] == [90, 90]


def test_a_lost_value_percentage_is_asked_for_only_when_there_is_a_shortfall_to_value():
    def top(now):
        scene = Scene().plot("H1", "A", 10, now)
        return scene.add(rankings=[AssignedRanking(YEAR, "", "North", 150)])

    assert unit(top(40).assess()).general_premium == rs(34_320)  # 62.4 t × Rs 20,000 × 2.75%
    assert unit(top(80).declare().assess()).compensation == 0
    assert list(missing(top(40).declare().assess)) == [("rates", ("value_pct_15.0", YEAR))]
    entered = top(40).declare().assess(**{"value_pct_15.0": "75"})
    assert unit(entered).compensation == rs(468_000)  # 31.2 t × Rs 20,000 × 75%


def test_a_lost_value_percentage_names_every_unit_that_needs_it():
    scene = Scene().plot("H1", "A", 300, 40).plot("H2", "B", 300, 40).declare(LARGE)
    scene.add(rankings=[AssignedRanking(YEAR, account, "", 149) for account in "AB"])
    (text,) = missing(scene.assess).values()
    assert text.endswith("Plantation of A in North and Plantation of B in North")


def test_every_missing_figure_is_named_at_once_with_the_previous_holders_ranking():
    scene = Scene().plot("H1", "Buyer", 300).plot("H2", "B", 1, past={}, at="S1")
    scene.plot("H3", "C", 1, at="Nowhere")
    scene.add(
        registrations=[
            Registration(2023, "H1", "Seller", "N1", ha(300), ha(300), date(2023, 5, 1))
        ],
        previous_year=[ApprovedUnit("North", LARGE, "Seller", 120, rs(1000), 0)],
    )
    found = missing(lambda: Assessment(replace(scene.books, prices=[]), rates()))
    assert set(found) == {
        ("areas", ("Nowhere", YEAR)),
        ("factory_returns", (YEAR, "North")),
        ("factory_returns", (YEAR, "South")),
        *(("prices", (YEAR, name)) for name in ("large", "growing-unit", "miller")),
        ("rankings", (YEAR, "Buyer", "")),
        ("rankings", (YEAR, "", "South")),
        ("yields", (YEAR, "South", "")),
    }
    suggestion = found["rankings", (YEAR, "Buyer", "")]
    assert "(Plantation of Seller in North) would have 13.2" in suggestion


def test_a_year_before_2017_has_no_rules():
    assert ("rates", ("planters_share", 2016)) in missing(lambda: rates(2016))
    assert rates(2017).planters_share.value == 7800


def test_the_second_schedule_is_whole_and_runs_one_way_but_for_three_lost_cells():
    cells = {name: figure.value for name, figure in rates().by_name.items()}
    premiums = [cells[f"premium_pct_{n // 10}.{n % 10}"] for n in range(50, 151)]
    values = [cells.get(f"value_pct_{n // 10}.{n % 10}") for n in range(50, 151)]
    assert premiums == sorted(premiums, reverse=True)
    assert values == [*sorted(set(values[:-3])), None, None, None]
