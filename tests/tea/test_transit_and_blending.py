from datetime import date
from fractions import Fraction

import pytest

from sifdesk.office.tea.shipped_rates import EnteredRate, rates_on
from tests.tea.proposals import RATES, blending, charges, green_leaf, premium, refusal, transit

BOTH = ["rail-road", "waterway"]


@pytest.mark.parametrize(
    ("packing", "modes", "basic", "all_risks"),
    [
        ("bulk", "rail-road", "0.15", "0.20"),
        ("bulk", "waterway", "0.20", "0.30"),
        ("bulk", BOTH, "0.20", "0.30"),
        ("packets", "rail-road", "0.15", "0.25"),
        ("packets", "waterway", "0.20", "0.32"),
        ("packets", BOTH, "0.20", "0.32"),
    ],
)
def test_the_rate_follows_packing_mode_and_clause(packing, modes, basic, all_risks):
    assert charges(transit(packing=packing, modes=modes, clause="B"), basic)
    assert charges(transit(packing=packing, modes=modes, clause="A"), all_risks)


def test_made_tea_is_halved_at_80_km_and_green_leaf_only_below():
    assert [premium(transit(distance_km=km)) for km in (0, 80, "80.01")] == [11_000, 11_000, 22_000]
    assert [premium(green_leaf(distance_km=km)) for km in (0, "79.99", 80)] == [6000, 6000, 12_000]


@pytest.mark.parametrize(
    ("ratio", "factor"),
    [
        ("0", "0.5"),
        ("19.999999", "0.5"),
        ("20", "0.7"),
        ("39.999999", "0.7"),
        ("40", "0.8"),
        ("59.999999", "0.8"),
        ("60", "1"),
        ("70", "1"),
        ("70.007", "1.0001"),
        ("419.993", "5.9999"),
        ("420", "6"),
        ("420.007", "6"),
        ("5000", "6"),
    ],
)
def test_each_band_of_the_loss_ratio_holds_at_both_edges(ratio, factor):
    assert premium(transit(loss_ratio_pct=ratio)) == 22_000 * Fraction(factor)
    assert premium(blending(loss_ratio_pct=ratio)) == 50_000 * Fraction(factor)


@pytest.mark.parametrize("weeks", range(1, 9))
def test_storage_is_by_the_week_or_part(weeks):
    for days in (7 * weeks - 6, 7 * weeks):
        assert premium(transit(storage_days=days)) == 22_000 + 3_300 * weeks
        assert premium(transit(storage_days=days, clause="B")) == 16_500 + 1_100 * weeks
        multi = transit(multi_transit=True, intermediate_days=days)
        assert premium(multi) == 33_000 + 1_100 * weeks


@pytest.mark.parametrize("key", ["port_storage_days", "shut_out_days"])
@pytest.mark.parametrize(("days", "fortnights"), [(1, 1), (14, 1), (15, 2), (28, 2), (29, 3)])
def test_waiting_at_the_port_is_by_the_fortnight(key, days, fortnights):
    at_kochi = transit(clause="B", fob="craft", port="Kochi", **{key: days})
    assert premium(at_kochi) == 22_000 + 3_300 * fortnights
    assert premium(blending(fob="direct", **{key: days})) == 53_000 + 3_000 * fortnights


@pytest.mark.parametrize(
    ("proposal", "percent"),
    [
        (transit(clause="B", fob="craft", port="nhava sheva"), "0.20"),
        (transit(clause="B", fob="craft", port="Port Blair"), "0.22"),
        (transit(clause="B", fob="craft", port="Karwar"), "0.24"),
        (transit(clause="B", fob="craft", port="other"), "0.26"),
        (transit(clause="B", fob="craft", port="Rozi", shut_out_craft=True), "0.29"),
        (transit(clause="B", jettison=True), "0.18"),
        (transit(multi_transit=True, processing=True), "0.32"),
        (transit(to="overseas"), "0.30"),
        (transit(to="afghanistan-cis", container=True), "0.90"),
        (transit(to="overseas", war_srcc_rate_pct="0.05", vessel_extra_pct="0.1"), "0.45"),
        (transit(cover="srcc-only"), "0.025"),
        (transit(cover="srcc-only", srcc_rate_pct="0.02"), "0.025"),
        (transit(cover="srcc-only", srcc_rate_pct="0.04"), "0.04"),
        (transit(special_rate_pct="0.09", special_rate_reason="HO/7", storage_days=7), "0.12"),
        (green_leaf(loss_ratio_pct=5), "0.12"),
        (green_leaf(loss_ratio_pct=140, distance_km=10), "0.12"),
        (green_leaf(green_leaf_rate_pct="0.2", loss_ratio_pct=45, srcc_rate_pct="0.01"), "0.17"),
        (blending(fob="craft", port="Mumbai", loss_ratio_pct=0), "0.34"),
        (blending(fob="craft", port="Bhatkal", shut_out_craft=True), "0.76"),
        (blending(fob="craft", port="Lakshadweep"), "0.65"),
        (blending(fob="direct", fob_turnover=10**6, srcc_rate_pct="0.02"), "0.523"),
        (blending(cover="srcc-only", turnover=10**8), "0.025"),
    ],
)
def test_each_cover_has_its_rate(proposal, percent):
    assert charges(proposal, percent)


def test_transit_steps_come_in_the_order_of_the_ruling():
    keys = {"distance_km": 50, "loss_ratio_pct": 45, "multi_transit": True, "storage_days": 8}
    # (0.20 ÷ 2 × 0.8 × 1.5 + 0.06) × 0.9 + 0.02
    assert charges(transit(container=True, srcc_rate_pct="0.02", **keys), "0.182")


def test_turnover_is_no_lower_than_last_years():
    assert premium(blending(last_turnover=12_000_000)) == 60_000
    assert premium(blending(last_turnover=8_000_000)) == 50_000


@pytest.mark.parametrize(
    ("proposal", "expected"),
    [
        (transit(storage_days=57), ("storage_days", "II (D)2")),
        (transit(multi_transit=True, intermediate_days=57), ("intermediate_days", "II (D)5(ii)")),
        (transit(policy="special-declaration"), ("policy", "II (A)2(b)")),
        (transit(to="overseas", srcc_rate_pct="0.1"), ("srcc_rate_pct", "II (D)7(iv)")),
        (green_leaf(clause="A"), ("clause", "II (B)iv")),
        (green_leaf(owns_factory=True), ("owns_factory", "II (B)")),
        (green_leaf(green_leaf_rate_pct="0.119"), ("green_leaf_rate_pct", "II (B)v")),
        (blending(clause="B"), ("clause", "III 2")),
        (blending(instalments=4), ("instalments", "III 6")),
        (blending(fob="direct", fob_rate_pct="0.01"), ("fob_rate_pct", "III 10(a)")),
        (transit(fob="direct"), ("fob_rate_pct", "II (D)4(a)")),
        (transit(fob="craft", port="Kochi"), ("fob_rate_pct", "II (D)4(b)")),
        (blending(fob="craft", port="Calicut"), ("fob_rate_pct", "III 10(b)")),
    ],
)
def test_what_is_forbidden_or_lost_is_refused_with_its_paragraph(proposal, expected):
    assert refusal(premium, proposal) == expected


def test_a_lost_cell_is_entered_in_the_proposal_or_laid_over_the_rates_by_date():
    assert len(RATES.lost) == 6
    assert charges(transit(fob="direct", fob_rate_pct="0.04"), "0.24")
    own = [
        EnteredRate("blending_fob_a.B", date(2026, 4, 1), Fraction("0.12")),
        EnteredRate("blending_fob_a.B", date(2020, 4, 1), Fraction("0.10")),
    ]
    proposal = blending(fob="craft", port="Calicut")
    assert charges(proposal, "0.62", rates_on(date(2026, 4, 1), own))
    assert charges(proposal, "0.60", rates_on(date(2026, 3, 31), own))
    assert refusal(premium, proposal, rates_on(date(2020, 3, 31), own))[0] == "fob_rate_pct"


def test_a_printed_rate_cannot_be_overlaid_nor_a_day_before_the_tariff_rated():
    assert refusal(RATES.with_entered, {"blending_rate": Fraction(1)}) == ("", "")
    assert refusal(rates_on, date(2000, 3, 31)) == ("start", "")
