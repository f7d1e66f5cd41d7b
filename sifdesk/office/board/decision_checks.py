"""What must be true of a decision, in the books as they stand when it is recorded."""

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.board.records import insured
from sifdesk.office.books.decision_conflicts import conflict, in_force
from sifdesk.office.books.decision_fields import (
    ACCOUNT,
    AREA,
    HOLDING,
    NEEDS,
    OTHER,
    figure_fault,
    naming_faults,
)
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.rows import fetch, find
from sifdesk.store.tables.books import account_mergers
from sifdesk.store.tables.decisions import decisions

_OF_LARGE_PLANTERS = (
    DecisionKind.UNRELIABLE_YEAR,
    DecisionKind.ASSESSED_YIELD,
    DecisionKind.IMPROVED_YIELD,
    DecisionKind.MILLED_TOGETHER,
)


def areas_in_force(connection: Connection, crop_year: int) -> dict[str, str]:
    rows = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    return enlarged_areas(map(Area._make, rows), crop_year)


def validate_decision(connection: Connection, decision: Decision) -> Decision:
    """The decision, with the account and the area that its holding implies."""
    needs, year = NEEDS[DecisionKind(decision.kind)], decision.crop_year
    areas = areas_in_force(connection, year)
    if why := figure_fault(decision.kind, year, decision.figure):
        refuse_field("figure", why)
    formerly = set()
    if decision.holding and HOLDING in (*needs.required, *needs.optional):
        formerly = lineage_in(connection, year).with_ancestors([decision.holding])
        decision = _on_holding(connection, decision, areas)
    for fault in naming_faults(decision):
        refuse_field(*fault)
    if decision.enlarged_area and decision.enlarged_area not in areas.values():
        refuse_field(AREA, _("There is no such enlarged area in that crop year."))
    for name in (ACCOUNT, OTHER):
        if account := getattr(decision, name):
            _check_account(connection, name, account, decision, areas)
    if found := conflict(decision, in_force(connection, decisions.c.crop_year == year), formerly):
        refuse_field(*found)
    return decision


def _on_holding(connection: Connection, decision: Decision, areas: dict[str, str]) -> Decision:
    row = find(connection, tables.registrations, decision.crop_year, decision.holding)
    if row is None:
        refuse_field(HOLDING, _("This holding is not registered for that crop year."))
    area = areas.get(row["factory_area"])
    if decision.account not in (None, row["account"]) or decision.enlarged_area not in (None, area):
        refuse_field(HOLDING, _("This holding is not cultivated by that account in that area."))
    if decision.kind == DecisionKind.DESTROYED_EXTENT:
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
    if kind in (DecisionKind.FORFEITURE, DecisionKind.WITHHELD_OFFENCE) and not grows_cane:
        refuse_field(field, _("This section is for planters and métayers only."))
    merger = find(connection, account_mergers, account)
    if merger and merger["from_crop_year"] <= year:
        why = _(
            "Account {account} was merged into {kept}.", account=account, kept=merger["merged_into"]
        )
        refuse_field(field, why)
    if not decision.enlarged_area:
        return
    query = select(held.factory_area).where(held.crop_year == year, held.account == account)
    planted = {areas.get(area) for area in connection.scalars(query)}
    anywhere = field == OTHER and kind == DecisionKind.CONTROLLING_INTEREST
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
