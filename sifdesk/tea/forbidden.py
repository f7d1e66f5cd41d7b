"""What the tariff forbids, and figures that contradict each other.

Limits on storage are not here: they are met where storage is rated.
"""

from collections.abc import Iterator
from fractions import Fraction

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.tea.faults import Fault
from sifdesk.tea.keys import ABROAD, BLENDING, CROP
from sifdesk.tea.lines import SPECIAL_RATE_PARAGRAPH
from sifdesk.tea.proposal import Proposal, Terms
from sifdesk.tea.rates import Rates
from sifdesk.tea.valuation import Head, head_of

_STAGES = 4  # clauses 1(i), (iii), (iv) and (v)
_NEEDS = {
    "past_claims": "past_premiums",
    "past_premiums": "past_claims",
    "apprehensive_pct": "srcc_rate_pct",
    "special_rate_reason": "special_rate_pct",
    "surplus_kg": "surplus_months",
    "surplus_months": "surplus_kg",
    "intermediate_days": "distribution_points",
}
_ABOVE_ZERO = (
    "value_per_kg",
    "cif_value_per_kg",
    "past_premiums",
    "special_rate_pct",
    "fob_rate_pct",
    "rate_paid_pct",
    "instalments",
    "surplus_months",
)
_PART_OF = {"surplus_kg": "kg", "brought_forward_kg": "kg", "fob_turnover": "turnover"}
_QUANTITIES = ("kg", "invoice_value", "turnover")


def faults_in_terms(proposal: Proposal, rates: Rates) -> Iterator[Fault]:
    """Yield the faults that a final statement can have as much as a proposal."""
    yield from _contradictions(proposal)
    yield from (
        Fault(message(why), paragraph, key)
        for key, paragraph, broken, why in _prohibitions(proposal, rates)
        if broken
    )
    for place, lot in enumerate(proposal.lots):
        yield from (f._replace(lot=place) for f in (*_contradictions(lot), *_storage(lot)))


def faults_in_estimate(proposal: Proposal, rates: Rates) -> Iterator[Fault]:
    """Yield the faults that only a proposal's estimate can have."""
    for place, terms in ((None, proposal), *enumerate(proposal.lots)):
        for key in _QUANTITIES:
            if terms[key] == 0:
                yield Fault(message("This must be above zero."), "", key, place)
        if terms["realised"] is not None:
            yield Fault(message("This key belongs in the final statement."), "", "realised", place)
    if proposal["section"] == CROP:
        yield from _values(proposal, rates)
        yield from _fair_estimate(proposal, rates)


def _prohibitions(p: Proposal, rates: Rates) -> list[tuple[str, str, object, str]]:
    """Return each prohibition's key, its paragraph, whether it is broken, and its wording."""
    section, leaf = p["section"], p["goods"] == "green-leaf"
    ratio = p["loss_ratio_pct"] is not None or p["past_premiums"] is not None
    leaf_rate = p["green_leaf_rate_pct"]
    # fmt: off
    return [
        ("instalments", "I 4" if section == CROP else "III 6", (p["instalments"] or 1) > 1,
         N_("The premium is paid in full at the start: instalments are not allowed.")),
        ("basis", "I 1.1", p["basis"] == "account",
         N_("A crop policy is for one garden or one factory, never for an account.")),
        ("policy", "II (A)2(b)", p["policy"] == "special-declaration",
         N_("A special declaration policy may not be issued.")),
        ("clause", "II (B)iv", leaf and p["clause"] == "A",
         N_("Green leaf may have basic cover only, under Clause B.")),
        ("owns_factory", "II (B)", p["owns_factory"],
         N_("Green leaf is insured in transit only for an owner who has no factory.")),
        ("green_leaf_rate_pct", "II (B)v",
         leaf_rate is not None and leaf_rate < rates.value("transit_green_leaf"),
         N_("This is below the tariff's lowest rate for green leaf.")),
        ("clause", "III 2", section == BLENDING and p["clause"] == "B",
         N_("Blending and packing are insured under Clause A only.")),
        ("srcc_rate_pct", "II (D)7(iv)", p["to"] in ABROAD and p["srcc_rate_pct"],
         N_("An overseas shipment takes the market rate for War and SRCC instead.")),
        ("special_rate_reason", SPECIAL_RATE_PARAGRAPH[section],
         p["special_rate_pct"] and not p["special_rate_reason"],
         N_("An old special rate is an exception: record who approved it.")),
        ("special_rate_pct", "", p["special_rate_pct"] and p["cover"] == "srcc-only",
         N_("A special rate does not apply to SRCC alone.")),
        ("loss_ratio_pct", "I 9.1" if section == CROP else "", p["special_rate_pct"] and ratio,
         N_("A loss ratio does not change an old special rate: leave it out.")),
        ("loss_ratio_pct", "", p["loss_ratio_pct"] is not None and p["past_premiums"] is not None,
         N_("Give the loss ratio, or past premiums and claims, but not both.")),
    ]
    # fmt: on


def _contradictions(terms: Terms) -> Iterator[Fault]:
    for key, other in _NEEDS.items():
        if terms[key] and other in terms.keys and terms[other] is None:
            why = message("Missing: {label}.", label=message(terms.label(other)))
            yield Fault(why, key=other)
    for key in _ABOVE_ZERO:
        if terms[key] == 0:
            yield Fault(message("This must be above zero."), key=key)
    for part, whole in _PART_OF.items():
        if terms[part] and terms[part] > terms[whole]:
            why = message("This cannot exceed: {whole}.", whole=message(terms.label(whole)))
            yield Fault(why, key=part)


def _storage(lot: Terms) -> Iterator[Fault]:
    stages = lot["storage_days"] or (0,)
    if len(stages) > _STAGES:
        why = message("Storage can be extended at no more than {most} stages.", most=_STAGES)
        yield Fault(why, "I 11(iv)(a)", "storage_days")
    if (lot["diverted_storage_days"] or 0) > max(stages):
        why = message(
            "Storage at both places may not exceed the {days} days chosen at the start.",
            days=max(stages),
        )
        yield Fault(why, "I 11(ii), (iii)", "diverted_storage_days")


def _values(proposal: Proposal, rates: Rates) -> Iterator[Fault]:
    values: dict[Head, Fraction] = {}
    margin = 1 + rates.value("crop_cif_margin") / 100
    for place, lot in enumerate(proposal.lots):
        value, contract = lot["value_per_kg"], lot["cif_value_per_kg"]
        if contract and value > contract * margin:
            why = message("This is more than the C.I.F. value with the margin allowed.")
            yield Fault(why, "I 2", "value_per_kg", place)
        if proposal["valuation"]:
            head = head_of(lot, proposal["valuation"])
            if head != Head.CIF and values.setdefault(head, value) != value:
                why = message(
                    "Under option {option}, this tea has the same value as an earlier lot.",
                    option=proposal["valuation"],
                )
                yield Fault(why, "I 2", "value_per_kg", place)


def _fair_estimate(proposal: Proposal, rates: Rates) -> Iterator[Fault]:
    crops, years = proposal["past_crops_kg"], rates.whole("experience_years")
    if not crops:
        return
    if len(crops) != years:
        yield Fault(
            message("Enter {years} crops, one for each year.", years=years), "I 4", "past_crops_kg"
        )
        return
    estimate = sum(lot["kg"] - (lot["brought_forward_kg"] or 0) for lot in proposal.lots)
    average = Fraction(sum(crops), years)
    if estimate < average and not proposal["estimate_reason"]:
        why = message(
            "The estimate of {estimate} is below the past average of {average}. "
            "Raise it, or record the insured's explanation.",
            estimate=Quantity(estimate, Measure.TONNES),
            average=Quantity(average, Measure.TONNES),
        )
        yield Fault(why, "I 4", "estimate_reason")
