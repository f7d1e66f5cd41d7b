"""What each kind of decision must name, and what must be true of it."""

from typing import NamedTuple

from sqlalchemy import Connection, func, or_, select

from sifdesk.language import _
from sifdesk.law.decisions import Decided, Decision
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, Quantity
from sifdesk.law.records import Area
from sifdesk.law.reductions import NEGLECT
from sifdesk.law.units import enlarged_areas
from sifdesk.office.batches import refuse_field
from sifdesk.office.decisions.numbered import insured
from sifdesk.office.rates import rules_in_force
from sifdesk.store import tables
from sifdesk.store.rows import fetch, find
from sifdesk.store.tables.decisions import decisions


class Scale(NamedTuple):
    """What a decision's figure counts."""

    label: str
    measure: Measure
    lowest: int
    highest: int


class Needs(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    figure: Scale | None = None


ACCOUNT, AREA, HOLDING = "account", "enlarged_area", "holding"
OTHER, CONTROLLER = "other_account", "controller"

NEEDS = {
    Decided.RANKING: Needs((), (AREA, ACCOUNT), Scale(N_("Ranking"), Measure.RANKING, 50, 150)),
    Decided.UNRELIABLE_YEAR: Needs(
        (AREA,), (ACCOUNT,), Scale(N_("Unreliable year"), Measure.YEAR, 1900, 2200)
    ),
    Decided.ASSESSED_YIELD: Needs(
        (AREA,), (ACCOUNT,), Scale(N_("Sugar yield"), Measure.YIELD, 1, 30_000)
    ),
    Decided.MILLED_TOGETHER: Needs((AREA, ACCOUNT, OTHER)),
    Decided.IMPROVED_YIELD: Needs(
        (AREA,), (ACCOUNT,), Scale(N_("Latest normal years used"), Measure.COUNT, 1, 2)
    ),
    Decided.CONTROLLING_INTEREST: Needs((AREA, ACCOUNT, OTHER)),
    Decided.COMMON_CONTROL: Needs((AREA, ACCOUNT, CONTROLLER)),
    Decided.DESTROYED_EXTENT: Needs(
        (HOLDING,), (), Scale(N_("Extent destroyed"), Measure.HECTARES, 1, 10**12)
    ),
    Decided.DESTROYED_RATE: Needs(
        (AREA,), (), Scale(N_("Rate a tonne of sugar"), Measure.RUPEES, 1, 10**8)
    ),
    Decided.NEGLECT: Needs(
        (AREA, ACCOUNT), (HOLDING,), Scale(N_("Cut"), Measure.PERCENT, 1, WHOLE)
    ),
    Decided.NEGLECT_AMOUNT: Needs(
        (AREA, ACCOUNT), (), Scale(N_("Reduced to"), Measure.RUPEES, 0, 10**12)
    ),
    Decided.FORFEITURE: Needs((ACCOUNT,)),
    Decided.WITHHELD_OWNERSHIP: Needs((ACCOUNT,)),
    Decided.WITHHELD_RETURN: Needs((ACCOUNT,)),
    Decided.WITHHELD_OFFENCE: Needs((ACCOUNT,)),
}
_NAMED = (ACCOUNT, AREA, HOLDING, OTHER, CONTROLLER)
_CONTROL = (Decided.CONTROLLING_INTEREST, Decided.COMMON_CONTROL)
_OF_LARGE_PLANTERS = (
    Decided.UNRELIABLE_YEAR,
    Decided.ASSESSED_YIELD,
    Decided.IMPROVED_YIELD,
    Decided.MILLED_TOGETHER,
)


def areas_in_force(connection: Connection, crop_year: int) -> dict[str, str]:
    rows = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    return enlarged_areas(map(Area._make, rows), crop_year)


def checked(connection: Connection, decision: Decision) -> Decision:
    """The decision, with the account and the area that its holding implies."""
    needs = NEEDS[Decided(decision.kind)]
    areas = areas_in_force(connection, decision.crop_year)
    _check_figure(decision, needs.figure)
    if decision.holding and HOLDING in (*needs.required, *needs.optional):
        decision = _on_holding(connection, decision, areas)
    else:
        for name in set(_NAMED) - {*needs.required, *needs.optional}:
            if getattr(decision, name):
                refuse_field(name, _("This kind of decision does not use it."))
    for name in needs.required:
        if not getattr(decision, name):
            refuse_field(name, _("This must be filled in."))
    if decision.kind == Decided.RANKING and bool(decision.account) == bool(decision.enlarged_area):
        refuse_field(ACCOUNT, _("Name an account, or the area of a growing unit, but not both."))
    if decision.enlarged_area and decision.enlarged_area not in areas.values():
        refuse_field(AREA, _("There is no such enlarged area in that crop year."))
    if decision.account and decision.account == decision.other_account:
        refuse_field(OTHER, _("The two accounts must differ."))
    for name in (ACCOUNT, OTHER):
        if account := getattr(decision, name):
            _check_account(connection, name, account, decision, areas)
    _refuse_chain(connection, decision)
    _refuse_second(connection, decision)
    return decision


def _check_figure(decision: Decision, scale: Scale | None) -> None:
    figure = decision.figure
    if scale is None:
        if figure is not None:
            refuse_field("figure", _("This kind of decision does not use it."))
    elif figure is None or not scale.lowest <= figure <= scale.highest:
        lowest, highest = (Quantity(end, scale.measure) for end in (scale.lowest, scale.highest))
        why = _("Give a figure from {lowest} to {highest}.", lowest=lowest, highest=highest)
        refuse_field("figure", why)
    elif decision.kind == Decided.NEGLECT_AMOUNT and figure % RUPEE:
        refuse_field("figure", _("Compensation is in whole rupees (s26(3))."))
    elif decision.kind == Decided.UNRELIABLE_YEAR and figure >= decision.crop_year:
        refuse_field("figure", _("A normal year comes before the crop year."))


def _on_holding(connection: Connection, decision: Decision, areas: dict[str, str]) -> Decision:
    row = find(connection, tables.registrations, decision.crop_year, decision.holding)
    if row is None:
        refuse_field(HOLDING, _("This holding is not registered for that crop year."))
    area = areas.get(row["factory_area"])
    if decision.account not in (None, row["account"]) or decision.enlarged_area not in (None, area):
        refuse_field(HOLDING, _("This holding is not cultivated by that account in that area."))
    if decision.kind == Decided.DESTROYED_EXTENT:
        columns = decisions.c
        earlier = select(columns.figure).where(
            columns.crop_year == decision.crop_year,
            columns.kind == decision.kind,
            columns.holding == decision.holding,
            columns.ended_on.is_(None),
        )
        left = row["area_to_harvest"] - sum(connection.scalars(earlier))
        if (decision.figure or 0) > left:
            most = Quantity(max(left, 0), Measure.HECTARES)
            refuse_field("figure", _("Only {area} of it are left to be harvested.", area=most))
    return decision._replace(account=row["account"], enlarged_area=area)


def _check_account(
    connection: Connection, field: str, account: str, decision: Decision, areas: dict[str, str]
) -> None:
    kind, year, held = decision.kind, decision.crop_year, tables.registrations.c
    grows_cane = insured(connection, field, account)["kind"] in ("planter", "metayer")
    if kind in (Decided.FORFEITURE, Decided.WITHHELD_OFFENCE) and not grows_cane:
        refuse_field(field, _("This section is for planters and métayers only."))
    if not decision.enlarged_area:
        return
    query = select(held.factory_area).where(held.crop_year == year, held.account == account)
    planted = {areas.get(area) for area in connection.scalars(query)}
    anywhere = field == OTHER and kind == Decided.CONTROLLING_INTEREST
    if not (planted if anywhere else decision.enlarged_area in planted):
        refuse_field(field, _("This account has no cane registered in that area and crop year."))
    if kind in _OF_LARGE_PLANTERS and not is_large(connection, account, year):
        refuse_field(
            field, _("This is not a large planter. A growing unit goes by its area alone.")
        )


def is_large(connection: Connection, account: str, crop_year: int) -> bool:
    held = tables.registrations.c
    own = select(func.sum(held.area_under_cane)).where(
        held.crop_year == crop_year, held.account == account, held.owner_account.is_(None)
    )
    threshold = rules_in_force(connection, crop_year)["rates"].get("large_planter_area")
    return threshold is not None and (connection.scalar(own) or 0) >= threshold[0]


def _refuse_chain(connection: Connection, decision: Decision) -> None:
    """Land belongs to one pool, so nobody in an area both controls and is controlled."""
    if decision.kind not in _CONTROL:
        return
    columns = decisions.c
    query = select(columns.number).where(
        columns.crop_year == decision.crop_year,
        columns.kind.in_([kind.value for kind in _CONTROL]),
        columns.enlarged_area == decision.enlarged_area,
        columns.ended_on.is_(None),
        or_(columns.other_account == decision.account, columns.account == decision.other_account),
    )
    if number := connection.scalar(query.limit(1)):
        why = _(
            "Decision {number} pools this land already. Name whoever controls it all.",
            number=number,
        )
        refuse_field(ACCOUNT, why)


def _refuse_second(connection: Connection, decision: Decision) -> None:
    """Two decisions on one question would contradict each other, or cut twice."""
    if decision.kind == Decided.DESTROYED_EXTENT:
        return
    columns, kind = decisions.c, decision.kind
    rivals = next((group for group in (_CONTROL, NEGLECT) if kind in group), (kind,))
    same = [ACCOUNT, AREA]
    same += ["figure"] if kind == Decided.UNRELIABLE_YEAR else []
    same += [OTHER] if kind == Decided.MILLED_TOGETHER else []
    query = select(columns.number).where(
        columns.crop_year == decision.crop_year,
        columns.kind.in_([str(rival) for rival in rivals]),
        columns.ended_on.is_(None),
        *(columns[name] == getattr(decision, name) for name in same),
    )
    if decision.holding:
        query = query.where(or_(columns.holding.is_(None), columns.holding == decision.holding))
    if number := connection.scalar(query.limit(1)):
        why = _("Decision {number} already settles this. Revoke it first.", number=number)
        refuse_field("reason", why)
