from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.tea.quote import quote
from tests.tea.proposals import RATES, charges, crop, lot, premium, refusal


@pytest.mark.parametrize(
    ("edges", "auction", "inland"),
    [
        (("0", "25"), 14_000, 15_000),
        (("25.01", "80"), 16_000, 19_000),
        (("80.01", "300"), 20_000, 22_000),
        (("300.01", "750"), 24_000, 28_000),
        (("750.01", "4000"), 32_500, 37_000),
    ],
)
def test_a_distance_band_includes_its_upper_end(edges, auction, inland):
    for km in edges:
        assert premium(crop(lot(distance_km=km))) == auction
        assert premium(crop(lot(to="inland", distance_km=km))) == inland


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        ("0", "10", 15_600),
        ("10.000001", "20", 16_800),
        ("20.000001", "30", 18_000),
        ("30.000001", "40", 19_200),
        ("40.000001", "50", 20_400),
        ("50.000001", "60", 21_600),
        ("60.000001", "70", 24_000),
        ("70.000001", "80", 26_400),
        ("80.000001", "90", 28_800),
        ("90.000001", "100", 31_200),
        ("100.000001", "110", 33_600),
        ("110.000001", "125", 36_000),
        ("125.000001", "150", 42_000),
        ("150.000001", "175", 45_600),
        ("175.000001", "200", 48_000),
        ("200.000001", "250", 54_000),
        ("250.000001", "300", 60_000),
        ("300.000001", "400", 66_000),
        ("400.000001", "500", 78_000),
        ("500.000001", "750", 96_000),
        ("750.000001", "9000", 120_000),
    ],
)
def test_each_band_of_bonus_and_malus_holds_at_both_edges(first, last, expected):
    assert premium(crop(loss_ratio_pct=first)) == expected == premium(crop(loss_ratio_pct=last))


@pytest.mark.parametrize(
    ("key", "first", "last", "extra"),
    [
        ("storage_days", 0, 0, 0),
        ("storage_days", 1, 30, 4_000),
        ("storage_days", 31, 60, 5_000),
        ("storage_days", 61, 90, 6_000),
        ("storage_days", 91, 120, 6_500),
        ("storage_days", 121, 150, 7_000),
        *(("destination_days", 7 * w - 6, 7 * w, 2_000 * w) for w in range(1, 5)),
        *(("late_storage_days", 7 * w - 6, 7 * w, 1_000 * w) for w in range(1, 9)),
        ("prompt_days", 1, 15, 2_000),
        ("shut_out_days", 1, 14, 3_000),
        ("shut_out_days", 15, 28, 6_000),
    ],
)
def test_each_band_of_storage_holds_at_both_edges(key, first, last, extra):
    for days in (first, last):
        assert premium(crop(lot(**{key: days}))) == 24_000 + extra


@pytest.mark.parametrize(("days", "extra"), [(1, 3_000), (30, 3_000), (31, 5_000), (120, 5_000)])
def test_storage_overseas_has_two_bands(days, extra):
    assert premium(crop(lot(to="overseas", overseas_days=days))) == 50_000 + extra


@pytest.mark.parametrize("weeks", range(1, 9))
def test_multi_transit_storage_is_by_the_week(weeks):
    for days in (7 * weeks - 6, 7 * weeks):
        proposal = crop(lot(distribution_points=1, intermediate_days=days))
        assert premium(proposal) == 26_400 + 1_000 * weeks


@pytest.mark.parametrize(
    ("keys", "percent"),
    [
        ({"to": "afghanistan-cis"}, "1"),
        ({"to": "overseas", "container": True}, "0.45"),
        ({"container": True, "fob": True}, "0.241"),  # the discount spares the extra
        ({"storage_days": [60, 60]}, "0.315"),
        ({"storage_days": [30, 60]}, "0.33"),
        ({"storage_days": [60, 30, 60]}, "0.355"),
        ({"storage_days": [30, 30, 30]}, "0.34"),
        ({"neighbour": "single"}, "0.26"),
        ({"neighbour": "return"}, "0.28"),
        ({"shut_out_craft": True}, "0.34"),
        ({"distribution_points": 3}, "0.312"),
        ({"distribution_points": 2, "intermediate_days": [8, 1]}, "0.318"),
        ({"diverted_to": "auction", "diverted_km": 751}, "0.4025"),
        ({"diverted_to": "inland", "diverted_km": 80}, "0.335"),
        ({"to": "overseas", "diverted_to": "port", "diverted_km": 900}, "0.685"),
    ],
)
def test_each_extra_has_its_rate(keys, percent):
    assert charges(crop(lot(**keys)), percent)


def test_the_steps_come_in_the_order_of_the_ruling():
    tea = lot(container=True, storage_days=30, distribution_points=2, intermediate_days=10)
    proposal = crop(tea, basis="factory", loss_ratio_pct=95, srcc_rate_pct="0.02")
    # (0.216 + 0.04) × 1.3 × 1.2 + 0.02 – 0.02 = 0.39936, and SRCC 0.03
    assert [line.amount.value for line in quote(proposal, RATES).lines] == [39_936_00, 3_000_00]


def test_held_back_tea_is_flat_and_pays_srcc_at_the_market_rate():
    keys = {"basis": "factory", "loss_ratio_pct": 900, "apprehensive_pct": "0.5"}
    assert charges(crop(lot(to="held-back"), srcc_rate_pct="0.02", **keys), "0.145")


def test_war_and_srcc_are_half_as_much_again_and_kept_apart():
    market = {"srcc_rate_pct": "0.02", "apprehensive_pct": "0.01", "war_srcc_rate_pct": "0.05"}
    rated = quote(crop(lot(), lot(to="overseas"), **market), RATES)
    assert rated.war_and_srcc == 4_000_00 + 7_500_00
    assert rated.premium.value == 85_500_00


def test_surplus_stock_and_diversions_take_the_bonus():
    tea = lot(surplus_kg=10_000, surplus_months=3, diverted_to="auction", diverted_km=100)
    lines = quote(crop(tea, loss_ratio_pct=35), RATES).lines
    assert [line.amount.value for line in lines] == [19_200_00, 960_00, 8_000_00]


def test_tea_brought_forward_is_credited_what_it_paid():
    assert premium(crop(lot(brought_forward_kg=20_000), loss_ratio_pct=35)) == 19_200 - 2_500


def test_each_line_is_rounded_to_the_paisa():
    tea = lot(to="held-back", kg=40_001, value_per_kg=100)  # 5,000.125
    assert premium(crop(tea, tea)) == Fraction("10000.26")


def test_no_quote_is_below_the_minimum():
    assert premium(crop(lot(kg=20_833))) == 5_000
    assert premium(crop(lot(kg=20_834))) == Fraction("5000.16")


def test_an_old_special_rate_replaces_the_journeys_rate_and_is_noted():
    keys = {"special_rate_pct": "0.11", "special_rate_reason": "HO/12", "basis": "factory"}
    proposal = crop(lot(container=True, fob=True), **keys)
    assert charges(proposal, "0.135")
    assert quote(proposal, RATES).notes[0].arguments == {"reason": "HO/12"}


@pytest.mark.parametrize(
    ("tea", "keys", "expected"),
    [
        ({"storage_days": 151}, {}, ("storage_days", "I 11(iv)(a)")),
        ({"storage_days": [30] * 5}, {}, ("storage_days", "I 11(iv)(a)")),
        ({"destination_days": 29}, {}, ("destination_days", "I 11(iv)(b)")),
        ({"late_storage_days": 57}, {}, ("late_storage_days", "I 11(iv)(a) N.B. 3")),
        ({"prompt_days": 16}, {}, ("prompt_days", "I 11(vi)")),
        ({"to": "overseas", "overseas_days": 121}, {}, ("overseas_days", "I 12.1(ii)(b)")),
        (
            {"distribution_points": 2, "intermediate_days": [28, 29]},
            {},
            ("intermediate_days", "I 11(vii)(c)"),
        ),
        (
            {"diverted_to": "auction", "diverted_km": 9, "diverted_storage_days": 1},
            {},
            ("diverted_storage_days", "I 11(ii), (iii)"),
        ),
        ({"to": "overseas", "cif_value_per_kg": "90.90"}, {}, ("value_per_kg", "I 2")),
        ({"surplus_kg": 5}, {}, ("surplus_months", "")),
        ({"brought_forward_kg": 100_001}, {}, ("brought_forward_kg", "")),
        ({"kg": 0}, {}, ("kg", "")),
        ({"realised": 5}, {}, ("realised", "")),
        ({}, {"instalments": 2}, ("instalments", "I 4")),
        ({}, {"basis": "account"}, ("basis", "I 1.1")),
        ({}, {"special_rate_pct": "0.1"}, ("special_rate_reason", "I 1.2")),
        ({}, {"past_premiums": 5}, ("past_claims", "")),
        ({}, {"past_crops_kg": [1, 2]}, ("past_crops_kg", "I 4")),
        ({}, {"past_crops_kg": [100_000, 100_000, 100_001]}, ("estimate_reason", "I 4")),
    ],
)
def test_what_is_forbidden_is_refused_with_its_paragraph(tea, keys, expected):
    assert refusal(premium, crop(lot(**tea), **keys)) == expected


def test_an_estimate_is_fair_at_the_average_or_when_explained():
    assert premium(crop(past_crops_kg=[90_000, 100_000, 110_000])) == 24_000
    assert premium(crop(past_crops_kg=[200_000] * 3, estimate_reason="Replanting")) == 24_000


def test_a_valuation_option_allows_one_value_under_each_head():
    abroad, waste = lot(to="overseas", value_per_kg=110), lot(waste=True, value_per_kg=10)
    assert premium(crop(lot(), abroad, waste, valuation="A")) == 24_000 + 55_000 + 2_400
    assert premium(crop(lot(), abroad | {"cif_value_per_kg": 100}, valuation="B")) == 79_000
    for option in "BC":
        assert refusal(premium, crop(lot(), abroad, valuation=option)) == ("value_per_kg", "I 2")


@given(*[st.lists(st.integers(0, most), min_size=2, max_size=2) for most in (900, 1000, 150)])
def test_more_claims_distance_or_storage_never_cost_less(ratios, distances, stays):
    low, high = (
        premium(
            crop(
                lot(distance_km=pick(distances), storage_days=pick(stays)),
                loss_ratio_pct=pick(ratios),
            )
        )
        for pick in (min, max)
    )
    assert low <= high
