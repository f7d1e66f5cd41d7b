"""Sections 2, 22 and 23: units, normal years, and insurable sugar."""

from datetime import date

import pytest

from sifdesk.law.missing import MissingFigures
from sifdesk.law.records import (
    GROWING_UNIT,
    LARGE,
    MILLER,
    Area,
    AssessedYield,
    FactoryReturn,
    Harvest,
    Registration,
)
from tests.law.scene import YEAR, Scene, ha, pct, rs, t, unit, working


def planters_units(scene):
    return [row[:3] for row in scene.assess().units if row.insured_class != MILLER]


def test_300_ha_island_wide_makes_each_plantation_a_unit():
    scene = Scene().plot("H1", "A", 200).plot("H2", "A", 50, at="N2").plot("H3", "A", 50, at="S1")
    assert planters_units(scene) == [("North", LARGE, "A"), ("South", LARGE, "A")]


def test_a_square_metre_short_of_300_ha_is_in_the_growing_unit():
    assert planters_units(Scene().plot("H1", "A", "299.9999")) == [("North", GROWING_UNIT, "")]


def test_it_is_the_area_under_cane_that_makes_a_large_planter():
    scene = Scene().plot("H1", "A", 250, area_under_cane=ha(300))
    assert planters_units(scene) == [("North", LARGE, "A")]


@pytest.mark.parametrize(("metayer", "owner"), [("A", "B"), ("B", "A")])
def test_metayage_counts_towards_nobodys_300_ha_and_stays_in_the_growing_unit(metayer, owner):
    def scene(own):
        shared = {"owner_account": owner, "owner_share": pct(20)}
        return Scene().plot("H1", "A", own).plot("H2", metayer, 10, **shared)

    assert planters_units(scene(295)) == [("North", GROWING_UNIT, "")]
    assert planters_units(scene(300)) == [("North", GROWING_UNIT, ""), ("North", LARGE, "A")]


@pytest.mark.parametrize(("moved_in", "area"), [(YEAR, "South"), (YEAR + 1, "North")])
def test_the_enlarged_area_is_the_one_in_force(moved_in, area):
    scene = Scene().plot("H1", "A", 1).add(areas=[Area("N1", moved_in, "South")])
    scene.add(factory_returns=[FactoryReturn(YEAR, area, "M", t(6), t(2))]).plot(
        "H2", "B", 1, at="N2"
    )
    scene.add(areas=[Area("N2", 2001, area)])
    assert planters_units(scene) == [(area, GROWING_UNIT, "")]


def test_insurable_sugar_is_78_percent_of_the_three_best_yields_of_eight_years():
    past = {2015: 200, 2016: 90, 2017: 60, 2019: 84, 2022: 70, 2023: 75}
    steps = working(Scene().plot("H1", "A", 10, past=past).assess(), "A")
    assert "Sugar yield in 2017: 60.000 t ÷ 10.0000 ha = 6.000 t/ha" in steps
    assert "Sugar in the normal years: 90.000 t + 84.000 t + 75.000 t = 249.000 t" in steps
    assert (
        "Insurable sugar: 78% × 249.000 t ÷ 30.0000 ha × 10.0000 ha this year = 64.740 t" in steps
    )


def test_a_tie_for_a_normal_year_goes_to_the_later_year():
    past = {2016: 80, 2017: 90, 2018: 80, 2019: 80, 2020: 79}
    assert unit(Scene().plot("H1", "A", 1, past=past).assess()).normal_years == "2017 2018 2019"


def test_with_fewer_than_three_years_of_harvest_those_there_are_count():
    scene = Scene().plot("H1", "A", 10, past={2018: 60, 2023: 80})
    found = unit(scene.add(harvests=[Harvest(2020, "H1", 0, 0, 0)]).assess())
    assert (found.normal_years, found.insurable_sugar) == ("2018 2023", t("54.6"))


def test_the_normal_yield_is_weighted_by_area_not_averaged():
    scene = Scene().plot("H1", "A", 10, past={2022: 60})
    scene.add(harvests=[Harvest(2023, "H1", ha(30), t(3000), pct(10))])
    assert unit(scene.assess()).insurable_sugar == t("70.2")  # 78% × 360 t ÷ 40 ha × 10 ha


def test_history_follows_the_land():
    scene = Scene().plot("H1", "A", 10, past={2023: 60})
    before = [
        Registration(2023, holding, account, "N1", ha(10), ha(10), date(2023, 5, 1))
        for holding, account in (("H1", "Seller"), ("Sold", "A"))
    ]
    scene.add(registrations=before, harvests=[Harvest(2023, "Sold", ha(10), t(990), pct(10))])
    assert unit(scene.assess()).insurable_sugar == t("46.8")


def test_land_with_no_history_needs_the_boards_yield():
    scene = Scene().plot("H1", "A", 10, past={})
    with pytest.raises(MissingFigures) as stop:
        scene.assess()
    assert [one.where[:2] for one in stop.value.missing] == [("yields", (YEAR, "North", ""))]
    steps = working(scene.add(yields=[AssessedYield(YEAR, "North", "", t(7))]).assess(), "A")
    assert (
        "Insurable sugar: 78% × 7.000 t/ha assessed by the Board × 10.0000 ha this year = 54.600 t"
    ) in steps


def test_sugar_is_rounded_holding_by_holding_with_halves_up():
    scene = Scene().plot("H1", "A", 1, now="80.005").plot("H2", "B", 1, now="80.005")
    assert unit(scene.assess()).sugar_accrued == t("12.482")  # 78% × (8.001 + 8.001)


def test_the_hectares_cut_are_insured_only_under_that_setting():
    scene = Scene().plot("H1", "A", 10, cut=6)
    assert unit(scene.assess()).insurable_sugar == t("62.4")
    assert unit(scene.assess(insure_hectares_cut="yes")).insurable_sugar == t("37.44")


def mill(fractions):
    returns = [
        FactoryReturn(year, "North", "M", t(100), t(part)) for year, part in fractions.items()
    ]
    return Scene().plot("H1", "A", 10).add(factory_returns=returns).assess()


def test_fa_is_the_mean_of_the_three_highest_of_five_years_and_wins_over_a_lower_fc():
    assessment = mill({2018: 90, 2019: 31, 2020: 26, 2021: 30, 2022: 27, 2023: 29, 2024: 28})
    steps = working(assessment, "M")
    assert "Mean of the highest earlier fractions (Fa): (0.31 + 0.30 + 0.29) ÷ 3 = 0.30" in steps
    assert (
        "Insurable sugar: 62.400 t insurable by the planters × the greater of 0.28 and 0.30 "
        "= 18.720 t"
    ) in steps
    found = unit(assessment, MILLER)
    assert (found.sugar_accrued, found.general_premium) == (t(28), rs(14_414))


@pytest.mark.parametrize(
    ("fractions", "insurable"),
    [
        ({2023: 25, 2024: 30}, "18.72"),
        ({2024: 25}, "15.6"),
        ({2020: 30, 2022: 35, 2024: 25}, "20.28"),
    ],
)
def test_the_miller_takes_the_greater_fraction_from_the_returns_there_are(fractions, insurable):
    assert unit(mill(fractions), MILLER).insurable_sugar == t(insurable)
