"""Section II: made tea and green leaf in transit."""

from collections.abc import Iterator

from sifdesk.law.messages import N_
from sifdesk.tea.figures import WEEK, Exact, add_up, by_period, higher, less, loaded, step, times
from sifdesk.tea.fob import fob_extras
from sifdesk.tea.keys import ABROAD
from sifdesk.tea.lines import (
    PREMIUM,
    SRCC,
    SUM_INSURED,
    WAR,
    WITH_EXTRAS,
    PremiumLine,
    by_experience,
    line,
    special_rate,
)
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates


def transit_value(proposal: Proposal, rates: Rates) -> Exact:
    """Return the sum insured: an agreed value, or the invoice with its margin."""
    if proposal["agreed_value"]:
        label = N_("Agreed value on the garden invoice")
        agreed = proposal.figure("invoice_value")._replace(label=label, section="II (A)1(c)")
        return step(SUM_INSURED, agreed.value, "{0}", agreed)
    if proposal["goods"] == "green-leaf":
        value = times(SUM_INSURED, proposal.figure("value_per_kg"), proposal.figure("kg"))
        return value._replace(section="II (B)vi")
    return loaded(SUM_INSURED, proposal.figure("invoice_value"), rates.percent("transit_margin"))


def transit_lines(proposal: Proposal, insured: Exact, rates: Rates) -> Iterator[PremiumLine]:
    """Yield the lines of premium of a transit policy."""
    rate = (_green_leaf if proposal["goods"] == "green-leaf" else _made_tea)(proposal, rates)
    yield line(PREMIUM, insured, rate)
    if proposal["vessel_extra_pct"]:
        extra = proposal.figure("vessel_extra_pct")._replace(section="II (D)7(v)")
        yield line(N_("Premium for the vessel"), insured, extra)
    for key, label, paragraph in (
        ("srcc_rate_pct", SRCC, "II (D)3"),
        ("war_srcc_rate_pct", WAR, "II (D)7(iv)"),
    ):
        if proposal[key]:
            market = proposal.figure(key)._replace(section=paragraph)
            yield line(label, insured, market, war_or_srcc=True)


def _green_leaf(proposal: Proposal, rates: Rates) -> Exact:
    """Return the rate for green leaf. A good loss ratio does not lower the floor of (B)v."""
    if special := special_rate(proposal):
        return special
    rate, lowest = _green_leaf_rates(proposal, rates)
    rate = by_experience(rate, proposal, rates)
    return higher(N_("Rate for green leaf"), rate, lowest) if rate.value < lowest.value else rate


def _green_leaf_rates(proposal: Proposal, rates: Rates) -> tuple[Exact, Exact]:
    """Return the rate agreed for the journey, and the lowest that the tariff allows."""
    lowest = rate = rates.percent("transit_green_leaf")
    if proposal["green_leaf_rate_pct"]:
        rate = proposal.figure("green_leaf_rate_pct")
    distance = proposal["distance_km"]
    if distance is not None and distance < rates.value("transit_short_km"):
        same, rate = rate is lowest, _short(rate, rates)
        lowest = rate if same else _short(lowest, rates)
    return rate, lowest


def journey_rate(proposal: Proposal, rates: Rates) -> Exact:
    """Return the rate before the loss ratio and the extras."""
    if proposal["goods"] == "green-leaf":
        return _green_leaf_rates(proposal, rates)[0]
    return _journey(proposal, rates)


def experience_rate(proposal: Proposal, rates: Rates) -> Exact:
    """Return the rate after the loss ratio, and before the extras."""
    if proposal["goods"] == "green-leaf":
        return _green_leaf(proposal, rates)
    return special_rate(proposal) or by_experience(_journey(proposal, rates), proposal, rates)


def _made_tea(proposal: Proposal, rates: Rates) -> Exact:
    special, rate = special_rate(proposal), experience_rate(proposal, rates)
    if proposal["multi_transit"]:
        rate = loaded(N_("Multi-transit rate"), rate, rates.percent("transit_multi"))
    rate = add_up(WITH_EXTRAS, [rate, *_extras(proposal, rates), *fob_extras(proposal, rates)])
    if proposal["container"] and not (special or proposal["withhold_discount"]):
        rate = less(N_("Rate in containers"), rate, rates.percent("transit_container"))
    return rate


def _journey(proposal: Proposal, rates: Rates) -> Exact:
    if proposal["to"] in ABROAD:
        return rates.percent(f"transit_abroad.{proposal['to']}")
    table = f"transit_{proposal['clause'].lower()}.{proposal['packing']}"
    rate, *other = (rates.percent(f"{table}_{mode}") for mode in sorted(set(proposal["modes"])))
    if other:
        rate = higher(N_("Rate for two modes"), rate, other[0])
    distance = proposal["distance_km"]
    if distance is not None and distance <= rates.value("transit_short_km"):
        rate = _short(rate, rates)
    return rate


def _short(rate: Exact, rates: Rates) -> Exact:
    return less(N_("Rate for a short journey"), rate, rates.percent("transit_short"))


def _extras(proposal: Proposal, rates: Rates) -> Iterator[Exact]:
    for key, name, cell in (
        ("intermediate_days", "transit_intermediate_storage", ""),
        ("storage_days", "transit_storage", f".{proposal['clause']}"),
    ):
        if days := proposal[key]:
            rates.limit(f"{name}_limit", days, key)
            yield by_period(proposal.label(key), rates.percent(name + cell), [days], WEEK)
    for key in ("processing", "jettison"):
        if proposal[key]:
            yield rates.percent(f"transit_{key}")
