"""What must be true of a decision, in the books as they stand when it is recorded."""

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.law.decisions import Decision, DecisionKind, Particular
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.board.records import (
    find_insured,
)
from sifdesk.office.books.decision_conflicts import conflict, decisions_in_force
from sifdesk.office.books.decision_fields import figure_fault, particulars_faults
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.records import get, read_as
from sifdesk.store.tables.books import AccountMerger, Registration
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.decisions import (
    decisions,
)


def areas_in_force(connection: Connection, crop_year: int) -> dict[str, str]:
    """Return the enlarged area to which each factory area belongs in a crop year."""
    return enlarged_areas(read_as(connection, Area, select(tables.areas)), crop_year)


def validate_decision(connection: Connection, decision: Decision) -> Decision:
    """Check a new decision, and return it with the account and area that its holding implies."""
    power, year = decision.power, decision.crop_year
    areas = areas_in_force(connection, year)
    if why := figure_fault(DecisionKind(decision.kind), year, decision.figure):
        refuse_field("figure", why)
    former_holdings = set()
    if decision.holding and Particular.HOLDING in (*power.required, *power.optional):
        former_holdings = lineage_in(connection, year).with_ancestors([decision.holding])
        decision = _on_holding(connection, decision, areas)
    for fault in particulars_faults(decision):
        refuse_field(*fault)
    if decision.enlarged_area and decision.enlarged_area not in areas.values():
        refuse_field(Particular.AREA, _("There is no such enlarged area in that crop year."))
    if decision.account:
        _check_account(connection, Particular.ACCOUNT, decision.account, decision, areas)
    if decision.other_account:
        _check_account(
            connection, Particular.OTHER_ACCOUNT, decision.other_account, decision, areas
        )
    others = decisions_in_force(connection, decisions.c.crop_year == year)
    if found := conflict(decision, others, former_holdings):
        refuse_field(*found)
    return decision


def _on_holding(connection: Connection, decision: Decision, areas: dict[str, str]) -> Decision:
    """Check a decision against its holding, and fill in the holding's account and area."""
    registration = get(connection, Registration, decision.crop_year, decision.holding)
    if registration is None:
        refuse_field(Particular.HOLDING, _("This holding is not registered for that crop year."))
    area = areas.get(registration.factory_area)
    if decision.account not in (None, registration.account) or decision.enlarged_area not in (
        None,
        area,
    ):
        refuse_field(
            Particular.HOLDING, _("This holding is not cultivated by that account in that area.")
        )
    if decision.kind == DecisionKind.DESTROYED_EXTENT:
        columns = decisions.c
        earlier = select(columns.figure).where(
            columns.crop_year == decision.crop_year,
            columns.kind == decision.kind,
            columns.holding == decision.holding,
            columns.ended_on.is_(None),
        )
        left = registration.area_to_harvest - sum(connection.scalars(earlier))
        if (decision.figure or 0) > left:
            most = Quantity(max(left, 0), Measure.HECTARES)
            refuse_field("figure", _("Only {area} of it are left to be harvested.", area=most))
    return decision._replace(account=registration.account, enlarged_area=area)


def _check_account(
    connection: Connection, field: str, account: str, decision: Decision, areas: dict[str, str]
) -> None:
    power, year, land = decision.power, decision.crop_year, tables.registrations.c
    insured = find_insured(connection, field, account)
    if power.growers_only and insured.kind not in (InsuredKind.PLANTER, InsuredKind.METAYER):
        refuse_field(field, _("This section is for planters and métayers only."))
    merger = get(connection, AccountMerger, account)
    if merger and merger.from_crop_year <= year:
        why = _(
            "Account {account} was merged into {kept}.", account=account, kept=merger.merged_into
        )
        refuse_field(field, why)
    if not decision.enlarged_area:
        return
    query = select(land.factory_area).where(land.crop_year == year, land.account == account)
    planted = {areas.get(area) for area in connection.scalars(query)}
    anywhere = (
        field == Particular.OTHER_ACCOUNT and decision.kind == DecisionKind.CONTROLLING_INTEREST
    )
    if not (planted if anywhere else decision.enlarged_area in planted):
        refuse_field(field, _("This account has no cane registered in that area and crop year."))
    if power.large_planters_only and not is_large(connection, account, year):
        refuse_field(
            field, _("This is not a large planter. For a growing unit, give only its area.")
        )


def is_large(connection: Connection, account: str, crop_year: int) -> bool:
    """Tell whether the account grows enough cane on its own land to be a large planter."""
    land = tables.registrations.c
    own = select(func.sum(land.area_under_cane)).where(
        land.crop_year == crop_year, land.account == account, land.owner_account.is_(None)
    )
    threshold = rules_in_force(connection, crop_year)["rates"].get("large_planter_area")
    return threshold is not None and (connection.scalar(own) or 0) >= threshold[0]
