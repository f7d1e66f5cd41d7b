"""Section I: the rate of one lot of tea."""

from collections.abc import Iterator

from sifdesk.law.messages import N_
from sifdesk.tea.figures import (
    FORTNIGHT,
    WEEK,
    Exact,
    add_up,
    by_period,
    less,
    loaded,
    share,
    step,
    times,
)
from sifdesk.tea.keys import ABROAD, HELD_BACK
from sifdesk.tea.lines import loss_ratio, scale, special_rate
from sifdesk.tea.proposal import Proposal, Terms
from sifdesk.tea.rates import Rates


def rate_of(lot: Terms, proposal: Proposal, rates: Rates) -> Exact:
    """Return a lot's rate: its journey, storage and extras, with the bonus or malus."""
    if lot["to"] == HELD_BACK:
        return rates.percent("crop_held_back")
    special = special_rate(proposal)
    parts = [special or _journey(lot, rates), *_storage(lot, rates), *_extras(lot, rates)]
    rate = bonus_or_malus(add_up(N_("Basic rate"), parts, "I 9.2"), proposal, rates)
    rate = _multi_transit(rate, lot, rates)
    if proposal["basis"] == "factory" and not (special or proposal["withhold_discount"]):
        off = rates.percent("crop_factory")
        rate = step(N_("Rate for a factory"), rate.value - off.value, "{0} – {1}", rate, off)
    return rate


def bonus_or_malus(rate: Exact, proposal: Proposal, rates: Rates) -> Exact:
    """Lower or raise a rate by the band of the loss ratio (I 9.2)."""
    ratio = loss_ratio(proposal)
    if ratio is None:
        return rate
    band = scale("crop_bonus_malus", ratio, rates)
    if band.value > 0:
        return loaded(N_("Rate with the malus"), rate, band._replace(label=N_("Malus")))
    return less(
        N_("Rate with the bonus"), rate, band._replace(label=N_("Bonus"), value=-band.value)
    )


def diversion_rate(lot: Terms, proposal: Proposal, rates: Rates) -> Exact:
    """Return the rate for diverting a lot (I 11(ii) and (iii)).

    A port counts as a destination other than an auction centre.
    """
    table = "crop_auction" if lot["diverted_to"] == "auction" else "crop_inland"
    rate = bonus_or_malus(rates.band(table, lot["diverted_km"]), proposal, rates)
    return share(N_("Rate for the diversion"), rate, rates.percent("crop_diversion"))


def _journey(lot: Terms, rates: Rates) -> Exact:
    if lot["to"] in ABROAD:
        rate = rates.percent(f"crop_abroad.{lot['to']}")
    else:
        rate = rates.band(f"crop_{lot['to']}", lot["distance_km"])
    if lot["container"]:
        rate = less(N_("Rate in containers"), rate, rates.percent("crop_container"))
    return rate


def _storage(lot: Terms, rates: Rates) -> Iterator[Exact]:
    stays = sorted(filter(None, lot["storage_days"] or ()))
    stages = [rates.band("crop_storage", days, "storage_days") for days in stays]
    while stages:
        stage = stages.pop(0)
        if stages and stages[0] == stage:
            both = rates.percent("crop_two_stages")
            stage = share(N_("Storage at two stages"), stages.pop(0), both)
        yield stage
    for key, name in (
        ("destination_days", "crop_destination_storage"),
        ("late_storage_days", "crop_late_storage"),
    ):
        if lot[key]:
            rates.limit(f"{name}_limit", lot[key], key)
            yield by_period(lot.label(key), rates.percent(name), [lot[key]], WEEK)
    for key, table in (("prompt_days", "crop_prompt"), ("overseas_days", "crop_overseas_storage")):
        if lot[key]:
            yield rates.band(table, lot[key], key)


def _extras(lot: Terms, rates: Rates) -> Iterator[Exact]:
    if lot["neighbour"]:
        yield rates.percent(f"crop_neighbour.{lot['neighbour']}")
    if lot["fob"]:
        yield rates.percent("crop_fob")
    if lot["shut_out_craft"]:
        yield rates.percent("crop_shut_out_craft")
    if days := lot["shut_out_days"]:
        each = rates.percent("crop_shut_out")
        yield by_period(lot.label("shut_out_days"), each, [days], FORTNIGHT)


def _multi_transit(rate: Exact, lot: Terms, rates: Rates) -> Exact:
    """Load a rate for multi-transit (I 11(vii)). The loadings add up, and do not compound."""
    if lot["distribution_points"]:
        each, points = rates.percent("crop_distribution_point"), lot.figure("distribution_points")
        loading = times(N_("Multi-transit loading"), each, points)
        rate = loaded(N_("Multi-transit rate"), rate, loading)
    if stays := lot["intermediate_days"]:
        rates.limit("crop_intermediate_storage_limit", sum(stays), "intermediate_days")
        each = rates.percent("crop_intermediate_storage")
        storage = by_period(N_("Intermediate storage"), each, stays, WEEK)
        rate = add_up(N_("Rate with intermediate storage"), [rate, storage], each.section)
    return rate
