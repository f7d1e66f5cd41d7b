"""The five holdings at 70%, worked out by hand from ruling 31 and the Second Schedule.

Large: 1,805.240 t less 1,263.668 t, at Rs 20,000 and 65.17%, is Rs 7,058,849.
Growing unit: 42.042 t less 29.429 t and 1.638 t of fire sugar, at Rs 21,000 and 58.45%, is
Rs 134,713, of which H3 has 2 ha in 7.7: Rs 34,990.
Miller: 535.712 t less 374.998 t and 0.459 t, at Rs 19,000 and 55.04%, is Rs 1,675,883.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.language import current
from sifdesk.law.money.accounts import GENERAL, RESERVE
from sifdesk.law.working import steps
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.money.measures import record_measure
from sifdesk.office.money.payment_runs import prepare_advance
from sifdesk.office.outlook.saved import (
    save_estimate,
    saved_estimates,
    withdraw_estimate,
    worked_again,
)
from sifdesk.office.outlook.season import Estimator, estimator
from sifdesk.office.outlook.season_words import answer, cautions
from sifdesk.store.tables.money import Basis, MeasureKind
from tests.helpers import FIVE_HOLDINGS, command, csv_rows, enter, load, roles_that_may, staff
from tests.law.islands import write_hard_island
from tests.office.money.scene import rs, under

RANKINGS = (
    "crop_year,account,enlarged_area,ranking\n2025,0000200,,{0}\n2025,,North,10\n2025,0000100,,9"
)


def register_2025(office):
    lines = (FIVE_HOLDINGS / "books" / "registrations.csv").read_text("utf-8").splitlines()
    renewed = [line.replace("2024", "2025") for line in lines if line.startswith("2024")]
    enter(office, registrations="\n".join([lines[0], *renewed]))


def test_the_command_writes_the_files_of_an_assessment_and_stores_nothing(five, tmp_path):
    before = five.last_entry()
    done = command(five, "estimate", 2023, "--harvest", 100, "north=70", "--out", tmp_path)
    assert "North would have an event year." in done.output
    units = {row["class"]: row for row in csv_rows(tmp_path / "units.csv")}
    assert [units[name]["sugar_accrued_t"] for name in units] == ["29.429", "1263.668", "374.998"]
    assert units["large"]["compensation_rs"] == "7058849.00"
    assert units["miller"]["compensation_rs"] == "1675883.00"
    accounts = {row["account"]: row for row in csv_rows(tmp_path / "accounts.csv")}
    assert accounts["0000301"]["compensation_rs"] == "34990.00"
    assert {row["declared"] for row in csv_rows(tmp_path / "event_test.csv")} == {"yes"}
    assert five.last_entry() == before


@pytest.mark.parametrize(
    ("harvests", "said"),
    [
        (["Nord=70"], "Nord is not an enlarged area"),
        (["700"], "700% cannot be right"),
        (["North=seventy"], "North=seventy"),
        (["North=-5"], "-5"),
        (["North=70", "north=71"], "north is given twice"),
    ],
)
def test_a_harvest_that_cannot_be_right_is_refused_by_name(five, tmp_path, harvests, said):
    flags = [word for one in harvests for word in ("--harvest", one)]
    done = command(five, "estimate", 2023, *flags, "--out", tmp_path / "out")
    assert done.exit_code
    assert said in done.output
    assert not (tmp_path / "out").exists()


def test_a_real_declaration_pays_nothing_above_the_line(five):
    outcome = estimator(five, 2023).outcome({"North": 8_010})
    assert (outcome.total.compensation, outcome.event_areas) == (0, [])


def test_a_year_with_only_its_register_takes_the_latest_price_and_the_earlier_fractions(five):
    register_2025(five)
    with pytest.raises(Refused, match=r"A ranking .* unless crop year 2024 is approved"):
        estimator(five, 2025)
    enter(five, rankings=RANKINGS.format(12))
    source = estimator(five, 2025)
    estimate = source.books.estimate({"": 7_000})
    small, large, mill = estimate.units
    assert mill.insurable_sugar == round((small.insurable_sugar + large.insurable_sugar) * 0.29)
    assert large.general_premium == round(large.insurable_sugar * 22 * 0.035) * 100
    assert "so that of 2024 is used" in next(cautions(source, source.outcome({"": 7_000})))
    working = map(current().formula, steps(estimate.working("0000200").amounts))
    assert any("70%, the harvest expected" in formula for formula in working)


def test_a_lost_value_percentage_is_asked_for_only_in_an_event_year(five):
    register_2025(five)
    enter(five, rankings=RANKINGS.format(15))
    source = estimator(five, 2025)
    assert not source.outcome({"": 9_000}).missing
    assert source.outcome({"": 7_000}).missing
    with pytest.raises(Refused, match=r"value_pct_15\.0"):
        source.books.estimate({"": 7_000})


def test_the_limitation_and_the_reserve_come_into_play(five):
    source = estimator(five, 2023)
    funded = Estimator(source.books, {**source.funds, RESERVE: rs(10**8)}, [])
    mild, severe = (funded.outcome({"": harvest}) for harvest in (7_000, 5_000))
    # Rs 1,704,800 of premiums and a fee of Rs 150, against Rs 8,828,631.
    assert mild.funds[GENERAL].after == rs(1_704_950 - 8_828_631)
    assert (mild.reduction(), mild.from_reserve) == (8_069, 0)
    assert severe.from_reserve == pytest.approx(severe.total.compensation * 15 / 50, rel=1e-5)
    assert "the Reserve Fund could pay" in " ".join(answer(severe, current().rupees))


def test_dragging_gives_the_totals_of_the_whole_estimate(office, tmp_path):
    (tmp_path / "books").mkdir()
    write_hard_island(tmp_path / "books", 3)
    load(office, tmp_path / "books")
    source = estimator(office, 2022)
    with pytest.raises(Refused, match="No harvest is given for South"):
        source.outcome({"North": 1})

    @given(st.integers(0, 11_000), st.integers(0, 11_000))
    def agrees(north, south):
        harvests = {"North": north, "South": south}
        estimate = source.books.estimate(harvests)
        quick = source.outcome(harvests)
        assert quick == source.outcome(harvests, estimate)
        assert quick.total.compensation == sum(row.compensation for row in estimate.accounts)

    agrees()


def test_a_saved_estimate_stays_as_it_was_and_is_shown_beside_the_outcome(five):
    save_estimate(five, 2023, {"": 7_000}, "After the cyclone")
    assessed = sum(unit.compensation for unit in assess(five, 2023).units)
    enter(five, prices="crop_year,class,price_rs\n2023,large,30000")
    (saved,) = saved_estimates(five, 2023)
    assert (saved.record.day, saved.compensation) == (today(), rs(8_828_631))
    assert saved.assessed == saved.areas[0].assessed == assessed
    assert worked_again(five, saved).units[1].compensation == rs(7_058_849)


def test_provisional_premiums_and_advances_rest_on_the_latest_estimate(five):
    def charge():
        terms = {"basis": Basis.ESTIMATE, "percent": 5_000}
        record_measure(five, MeasureKind.PROVISIONAL, 2023, "Minute 2", today(), **terms)

    with pytest.raises(Refused, match="No estimate of crop year 2023"):
        charge()
    save_estimate(five, 2023, {"": 7_000}, "After the cyclone")
    withdraw_estimate(five, save_estimate(five, 2023, {"": 1_000}, "Mistyped"), "Mistyped")
    funds = estimator(five, 2023).outcome({"": 7_000}).funds
    charge()
    assert under(five, "general_premium")["0000302"] == rs(18_540) // 2
    assert estimator(five, 2023).outcome({"": 7_000}).funds == funds  # not counted twice
    with pytest.raises(Refused, match=r"At most Rs.27,992 more"):  # 80% of Rs 34,990
        prepare_advance(five, "0000301", 2023, rs(27_993), None, "Minute 3")
    assert prepare_advance(five, "0000301", 2023, rs(27_992), None, "Minute 3")


def test_only_those_who_assess_may_save_an_estimate(five):
    staff(five)
    saving = roles_that_may(five, lambda office: save_estimate(office, 2023, {"": 7_000}, "Seen"))
    assert set(saving) == {"clerk", "supervisor"}


def test_holdings_not_renewed_yet_can_be_counted_as_if_they_were(five):
    lines = (FIVE_HOLDINGS / "books" / "registrations.csv").read_text("utf-8").splitlines()
    early = next(line for line in lines if line.startswith("2024,H3")).replace("2024", "2025")
    enter(five, registrations=f"{lines[0]}\n{early}", rankings=RANKINGS.format(12))
    before, harvests = five.last_entry(), {"": 7_000}
    alone = estimator(five, 2025).books.estimate(harvests)
    source = estimator(five, 2025, with_unrenewed=True)
    supposed = source.books.estimate(harvests)
    assert (len(alone.units), len(supposed.units), source.unrenewed) == (2, 3, 4)
    assert not any(row.late_fee for row in supposed.accounts)
    done = command(five, "estimate", 2025, "--harvest", 70, "--with-unrenewed")
    assert "4 holdings that are not renewed yet are counted" in done.output
    assert five.last_entry() == before

    register_2025(five)
    assert estimator(five, 2025).books.estimate(harvests).units == supposed.units
    assert estimator(five, 2025, with_unrenewed=True).unrenewed == 0
