"""Section 26(7) to (10): an extent that a cyclone, drought or rain destroyed."""

from collections.abc import Sequence

from sifdesk.law.decision_steps import Decisions, decided_figure
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, TONNE, WHOLE, Measure, SquareMetres, to_the_rupee
from sifdesk.law.records import Registration, UnitKey
from sifdesk.law.sharing import Shares, holding_name, registration_source
from sifdesk.law.working import Amount, Figure, read, total

SECTION = "s26(7)"
_NET = N_("Compensation for the destroyed extent")


def area_left(holding: Registration, decisions: Decisions) -> SquareMetres:
    return max(0, holding.area_to_harvest - decisions.destroyed_area.get(holding.holding, 0))


def extent_of(holding: Registration, decisions: Decisions) -> Amount:
    """Return a holding's destroyed extent, limited to the area registered for harvest."""
    rows = decisions.destroyed[holding.holding]
    label = N_("Extent destroyed")
    found = total(
        label, [decided_figure(r, label, Measure.HECTARES) for r in rows], Measure.HECTARES
    )
    return Figure(
        label,
        holding.area_to_harvest - area_left(holding, decisions),
        Measure.HECTARES,
        N_("{0}, out of {1} to be harvested"),
        (found, _registered(holding), *decisions.steps(rows)),
        SECTION,
        holding_name(holding),
    )


def less_destroyed(to_harvest: Amount, extent: Amount) -> Amount:
    return Figure(
        N_("Area left to be harvested"),
        to_harvest.value - extent.value,
        Measure.HECTARES,
        N_("{0} – {1} destroyed"),
        (to_harvest, extent),
        "s26(8)",
        extent.about,
    )


def to_harvest_of(holding: Registration, decisions: Decisions) -> Amount:
    if holding.holding not in decisions.destroyed:
        return _registered(holding)
    # The holding's own extent is shown with its compensation.
    return less_destroyed(_registered(holding), extent_of(holding, decisions)._replace(aside=True))


def net_of_premium(
    sugar: Amount, price: Amount, percentage: Amount, key: UnitKey, decisions: Decisions
) -> Amount:
    """The Board's rate on the extent's own insurable sugar, less the premium on that sugar."""
    rows = decisions.on(DecisionKind.DESTROYED_RATE, key.enlarged_area)
    if not rows:  # a check bars approval until there is one
        formula = N_("The Board has not yet set a rate for {0}")
        return Figure(_NET, 0, Measure.RUPEES, formula, (sugar,), SECTION, key.name)
    rate = decided_figure(rows[-1], N_("Rate a tonne of sugar"), Measure.RUPEES)
    gross = Figure(
        N_("Value of the destroyed extent"),
        to_the_rupee(sugar.value * rate.value, TONNE),
        Measure.RUPEES,
        N_("{1} × {0} a tonne"),
        (rate, sugar, *decisions.steps(rows)),
        SECTION,
        key.name,
    )
    premium = Figure(
        N_("Premium on the destroyed extent"),
        to_the_rupee(sugar.value * price.value * percentage.value, TONNE * WHOLE),
        Measure.RUPEES,
        N_("{0} × {1} a tonne × {2}"),
        (sugar, price, percentage),
        SECTION,
        key.name,
    )
    value, formula = max(0, gross.value - premium.value), N_("{0} – {1}, not below nil")
    return Figure(_NET, value, Measure.RUPEES, formula, (gross, premium), SECTION, key.name)


def shares_by_extent(
    net: Amount, whole: Amount, holdings: Sequence[Registration], decisions: Decisions
) -> dict[str, Amount]:
    """Share the payment among holdings by their destroyed extents (section 26(10))."""
    struck = [row for row in holdings if row.holding in decisions.destroyed and row.area_to_harvest]
    extents = [extent_of(holding, decisions) for holding in struck]
    shares = Shares(net, [extent.value for extent in extents], whole, RUPEE)
    label = N_("Share for the destroyed extent")
    return {
        holding.holding: shares.of(place, extents[place], label, "s26(10)", holding_name(holding))
        for place, holding in enumerate(struck)
    }


def _registered(holding: Registration) -> Amount:
    source = registration_source(holding)
    return read(N_("Area to be harvested"), holding.area_to_harvest, Measure.HECTARES, source)
