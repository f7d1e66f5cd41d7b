"""One fire across several holdings. Each keeps its own notice, inspection, decision and amount."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.burnt_ground import cut_by_plots
from sifdesk.office.fires.cases import Case, ReportDetails, read_case
from sifdesk.office.fires.field_records import refuse_other_inspectors, require_record
from sifdesk.office.fires.holding_facts import land_of
from sifdesk.office.fires.inspections import open_inspection
from sifdesk.office.fires.reports import add_report
from sifdesk.office.fires.stages import Stage
from sifdesk.office.fires.warnings import SAME_FIRE_DAYS
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.tables.books import Fire, Insured
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.field_work import Inspection


class BurntHolding(NamedTuple):
    """A holding that is part of a fire, or that the walk round the fire takes in."""

    holding: str
    cultivator: Insured | None
    area_in_walk: SquareMetres | None
    case: Case | None  # its own report of the fire, if it has one
    is_joined: bool  # whether that report is part of this fire

    @property
    def inspection(self) -> Inspection | None:
        return self.case.inspections[-1] if self.case and self.case.inspections else None


def holdings_of_fire(office: Office, key: str) -> list[BurntHolding]:
    """List the holdings of an inspection's fire, and then the neighbours that its walk takes in."""
    with office.reading() as connection:
        inspection = require_record(connection, Inspection, key)
        case = read_case(connection, inspection.reference)
        cut = cut_by_plots(connection, inspection, case.land.crop_year)
        found = [
            BurntHolding(
                one.land.holding, one.land.cultivator, cut.get(one.land.holding), one, True
            )
            for one in (case, *(read_case(connection, other) for other in case.others))
        ]
        joined = {one.holding for one in found}
        for holding, area in cut.items():
            land = land_of(connection, holding, case.land.crop_year)
            if holding not in joined and land.registration:
                report = _report_on(connection, holding, case.fire)
                found.append(BurntHolding(holding, land.cultivator, area, report, False))
    return found


def next_holding(office: Office, reference: str) -> str | None:
    """Return the reference of another holding of the same fire that is still to be inspected."""
    with office.reading() as connection:
        others = read_case(connection, reference).others
        in_turn = sorted(others, key=lambda other: other < reference)
        waiting = (Stage.REPORTED, Stage.ASSIGNED)
        return next(
            (one for one in in_turn if read_case(connection, one).status.stage in waiting), None
        )


def add_holdings(office: Office, key: str, areas: Mapping[str, SquareMetres]) -> None:
    """Make these holdings part of an inspection's fire, each with its burnt area.

    One that has not reported the fire gets a report that says so. Each then has an inspection of
    its own, which shares this one's cause, police reference, photos and outline.
    """
    with office.changing(Right.INSPECT, "add-to-fire", key) as change:
        connection = change.connection
        source = require_record(connection, Inspection, key)
        refuse_other_inspectors(office, source)
        for holding, area in areas.items():
            case = read_case(connection, source.reference)
            other = _report_on(connection, holding, case.fire)
            if other and other.incident == case.incident:
                refuse_field("holding", _("This holding is part of the fire already."))
            if other:
                _join(change, other, case.incident)
            reference = other.reference if other else _report(change, office, case, holding, area)
            if not (other and (other.is_decided or other.latest)):
                opened = open_inspection(change, office, reference, source)
                if opened.area_burnt is None:
                    change.save(replace(opened, area_burnt=area))


def remove_holding(office: Office, reference: str) -> None:
    """Take a holding out of a fire that it was added to by mistake.

    A report that only the adding made is withdrawn with its inspection. Any other stays, as a fire
    of its own.
    """
    with office.changing(Right.INSPECT, "remove-from-fire", reference) as change:
        case = read_case(change.connection, reference)
        if not case.report.incident:
            raise Refused(_("This is the fire's first report. Remove the other holdings instead."))
        if case.is_decided or case.latest or case.signatures:
            raise Refused(_("This holding's inspection is finished or signed, so it must stay."))
        for inspection in case.inspections:
            refuse_other_inspectors(office, inspection)
        if case.report.notified == YesNo.NO and not (case.contacts or case.assignment):
            for record in (*case.inspections, case.report, case.fire):
                change.delete(record)
        else:
            change.save(replace(case.report, incident=None))
            change.save(*(replace(one, shared_with=None) for one in case.inspections))


def _report_on(connection: Connection, holding: str, fire: Fire) -> Case | None:
    """Return the holding's report of a fire within a few days of this one, if it has one."""

    def days_apart(other: Fire) -> int:
        return abs((other.fire_date - fire.fire_date).days)

    own = read(connection, Fire, Fire.table.c.holding == holding)
    nearest = min(own, key=days_apart, default=None)
    if nearest is None or days_apart(nearest) > SAME_FIRE_DAYS:
        return None
    return read_case(connection, nearest.reference)


def _join(change: Change, case: Case, incident: str) -> None:
    for reference in (case.reference, *case.others):
        change.save(replace(read_case(change.connection, reference).report, incident=incident))


def _report(change: Change, office: Office, case: Case, holding: str, area: SquareMetres) -> str:
    details = ReportDetails(
        holding=holding,
        area_burnt=area,
        fire_date=case.fire.fire_date,
        fire_time=case.report.fire_time,
        place=case.report.place,
        notified=YesNo.NO,
    )
    return add_report(change, office, details, case.incident)
