"""All that is on record about one fire, and the amounts that follow from it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law import records as law
from sifdesk.law.fire_loss import fire_compensation, is_late
from sifdesk.law.fire_transport import transport_allowance
from sifdesk.law.messages import N_
from sifdesk.law.plantations import CENT
from sifdesk.law.quantities import Measure
from sifdesk.law.sharing import between_metayer_and_owner
from sifdesk.law.time_limits import crop_year_of
from sifdesk.law.working import Amount, Figure
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.books.inspector_edits import Correction, corrections, end_of_entry, has_verdict
from sifdesk.office.core.office import Office
from sifdesk.office.fires.columns import WITHOUT_LETTER
from sifdesk.office.fires.field_records import require_record
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.stages import FireStatus, in_order, inspected_as, status_of
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Fire, Insured
from sifdesk.store.tables.choices import Ground, YesNo
from sifdesk.store.tables.field_work import (
    FireAssignment,
    FireContact,
    FireDecision,
    FireReport,
    Inspection,
    InspectionSignature,
    TransportAllowance,
)

CULTIVATOR, OWNER, MILLER = N_("Cultivator"), N_("Owner"), N_("Miller")
# Of several grounds, one that also bars the transport allowance is proposed first.
_GROUNDS_BY_PRECEDENCE = (
    Ground.DELIBERATE,
    Ground.NO_NOTICE_OR_HELP,
    Ground.NOT_DUE_FOR_HARVEST,
    Ground.MILLABLE_IN_AREA,
    Ground.MILLABLE_ELSEWHERE,
)


@dataclass(frozen=True, kw_only=True)
class ReportDetails:
    """A report of fire as it is typed. Part goes to the book of fires, and part to `FireReport`."""

    holding: str
    area_burnt: int
    fire_date: date
    fire_time: str | None = None
    place: str | None = None
    category: str | None = None
    variety: str | None = None
    notified: str = YesNo.YES
    posted_on: date | None = None
    letter_number: str | None = None


class FireFigures(NamedTuple):
    """What a decision settles, and puts in the book of fires."""

    area_burnt: int | None
    cane_lost: int | None
    refused_under: Ground | None

    @classmethod
    def of(cls, record: Fire | FireDecision) -> "FireFigures":
        return cls(record.area_burnt, record.cane_lost, record.refused_under)

    def has_verdict_of(self, fire: Fire) -> bool:
        """Tell whether the cane lost and the ground of refusal are those of this row."""
        return (self.cane_lost, self.refused_under) == (fire.cane_lost, fire.refused_under)


class Due(NamedTuple):
    """The compensation due to one party."""

    party: str
    insured: Insured | None  # None for a miller of whom no return is on record
    amount: Amount


@dataclass(frozen=True, kw_only=True)
class Case:
    """One fire, with its report, its holding, and the work done on it."""

    fire: Fire
    report: FireReport  # blank for a fire that was imported
    land: HoldingFacts
    assignment: FireAssignment | None
    inspections: list[Inspection]
    decisions: list[FireDecision]
    allowance: TransportAllowance | None
    others: list[str]  # reports of the same fire on other holdings
    contacts: list[FireContact]
    signatures: list[InspectionSignature]
    forfeited: set[str]  # the accounts that get nothing for its crop year
    status: FireStatus
    correction: Correction | None
    corrected_inspection: str | None  # the inspection whose findings the correction came after

    @property
    def reference(self) -> str:
        return self.fire.reference

    @property
    def incident(self) -> str:
        """The reference of the first report of this fire, on whichever holding."""
        return self.report.incident or self.reference

    @property
    def details(self) -> ReportDetails:
        """Return the report as its form shows it."""
        fire, report = self.fire, self.report
        return ReportDetails(
            holding=fire.holding,
            area_burnt=fire.area_burnt,
            fire_date=fire.fire_date,
            fire_time=report.fire_time,
            place=report.place,
            category=report.category,
            variety=report.variety,
            notified=report.notified or YesNo.YES,
            posted_on=fire.posted_on,
            letter_number=report.letter_number,
        )

    @property
    def area_reported(self) -> int:
        """Return the area that was reported as burnt, before a decision replaced it in the book."""
        reported = self.decisions[0].area_reported if self.decisions else None
        return self.fire.area_burnt if reported is None else reported

    @property
    def is_decided(self) -> bool:
        return has_verdict(self.fire)

    @property
    def unconfirmed_correction(self) -> Correction | None:
        """Return the inspector's correction, if a supervisor has still to confirm it."""
        return self.correction if self.correction and self.correction.unconfirmed else None

    @property
    def is_unconfirmed(self) -> bool:
        return self.unconfirmed_correction is not None

    @property
    def is_notified(self) -> bool:
        return self.report.notified not in WITHOUT_LETTER

    @property
    def is_late(self) -> bool:
        return bool(self.land.limits and is_late(self.in_law(), self.land.limits))

    @property
    def latest(self) -> Inspection | None:
        """Return the last inspection that was finished."""
        return next((one for one in reversed(self.inspections) if one.finished_on), None)

    @property
    def decision(self) -> FireDecision | None:
        """Return the decision behind the book's figures, or None if they were imported."""
        last = self.decisions[-1] if self.decisions else None
        return last if last and FireFigures.of(last).has_verdict_of(self.fire) else None

    @property
    def allowance_due(self) -> Amount | None:
        """Return the transport allowance with its working, if one was granted and not barred."""
        granted = self.allowance
        if granted and granted.amount and granted.cane_moved and granted.rate:
            return transport_allowance(granted.cane_moved, granted.rate)
        return None

    def signatures_on(self, inspection: Inspection) -> list[InspectionSignature]:
        """Return each person's last signature on an inspection."""
        own = (one for one in self.signatures if one.inspection == inspection.inspection)
        return list({(one.name, one.signed_as): one for one in own}.values())

    def fire_with(self, figures: FireFigures) -> Fire:
        """Return the fire's row as it would be if it were decided at these figures."""
        return replace(
            self.fire,
            area_burnt=self.fire.area_burnt if figures.area_burnt is None else figures.area_burnt,
            cane_lost=figures.cane_lost,
            refused_under=figures.refused_under,
        )

    def in_law(self, figures: FireFigures | None = None) -> law.Fire:
        """Return the fire as the law's rules take it, with the book's figures or with these."""
        return from_stored(law.Fire, vars(self.fire_with(figures) if figures else self.fire))

    def corrected_fields(self, inspection: Inspection) -> list[str]:
        """Name the inspection's figures that an inspector has since corrected in the book."""
        if not self.correction or inspection.inspection != self.corrected_inspection:
            return []
        row = self.correction.corrected
        differs = {
            "area_burnt": row.area_burnt != inspection.area_burnt,
            "cane_lost": row.cane_lost not in (None, inspection.cane_lost),
            "refused_under": True,
        }
        return [name for name in self.correction.figures if differs[name]]

    def as_corrected(self, inspection: Inspection) -> Inspection:
        """Return the inspection with any area and cane lost that were corrected in the book."""
        fields = self.corrected_fields(inspection)
        if self.correction and "area_burnt" in fields:
            inspection = replace(inspection, area_burnt=self.correction.corrected.area_burnt)
        if self.correction and "cane_lost" in fields:
            inspection = replace(inspection, cane_lost=self.correction.corrected.cane_lost)
        return inspection

    def proposed_by(self, inspection: Inspection | None) -> FireFigures:
        """Return the decision that follows from an inspection, or without one from the book."""
        grounds = {Ground.NO_NOTICE_OR_HELP} if self.is_late else set()
        found = self.as_corrected(inspection) if inspection else self.fire
        in_the_book = None
        # The book's word replaces the inspection's grounds, even where it names no ground.
        if inspection is None:
            in_the_book = self.fire.refused_under
        elif self.correction and "refused_under" in self.corrected_fields(inspection):
            in_the_book = self.correction.corrected.refused_under
        else:
            grounds.update(inspection.grounds_found)
        first = min(grounds, key=_GROUNDS_BY_PRECEDENCE.index, default=None)
        return FireFigures(found.area_burnt, found.cane_lost, in_the_book or first)

    def dues(self, figures: FireFigures | None = None) -> list[Due]:
        """Return what is due to each party, on the book's figures or on these.

        It uses the assessment's own rules, so that a notice and the assessment cannot differ.
        """
        land, limits, fire = self.land, self.land.require_limits(), self.in_law(figures)
        holding = from_stored(law.Registration, vars(land.require_registration()))
        whole = fire_compensation(fire, limits.rates.fire_compensation_planter, limits)
        parts = between_metayer_and_owner(whole, holding, CENT, N_("Fifth Schedule"))
        parties = ((CULTIVATOR, land.cultivator), (OWNER, land.owner))
        milled = fire_compensation(fire, limits.rates.fire_compensation_miller, limits)
        return [
            *(
                Due(*party, _forfeited(part) if account in self.forfeited and part.value else part)
                for party, (account, part) in zip(parties, parts, strict=False)
            ),
            Due(MILLER, land.miller, milled._replace(label=N_("Compensation to the miller"))),
        ]


def _forfeited(amount: Amount) -> Amount:
    label, formula = N_("Compensation after forfeiture"), N_("{0} is forfeited")
    return Figure(label, 0, Measure.RUPEES, formula, (amount,), "s33")


def case_of(office: Office, reference: str) -> Case:
    """Read all that is on record about the fire with this reference."""
    with office.reading() as connection:
        return read_case(connection, reference)


def read_case(connection: Connection, reference: str) -> Case:
    """Read a fire's case within a transaction that is already open."""
    fire = require_record(connection, Fire, reference)
    blank = FireReport(reference=reference, holding=fire.holding)
    report = get(connection, FireReport, reference) or blank
    assignment = get(connection, FireAssignment, reference)
    inspections = in_order(read(connection, Inspection, Inspection.table.c.reference == reference))
    decided = read(connection, FireDecision, FireDecision.table.c.reference == reference)
    decisions = in_order(decided)
    incident, reports = report.incident or reference, FireReport.table.c
    linked = connection.scalars(select(reports.reference).where(reports.incident == incident))
    names = ({incident, *linked}) - {reference}
    others = sorted(name for name in names if get(connection, Fire, name))  # unless withdrawn
    calls, signed = FireContact.table.c, InspectionSignature.table.c
    contacts = read(connection, FireContact, calls.reference == reference, order_by=[calls.day])
    signatures = read(
        connection, InspectionSignature, signed.reference == reference, order_by=[signed.number]
    )
    paid = reference in paid_fires(connection)
    correction = corrections(connection, reference).get(reference)
    return Case(
        fire=fire,
        report=report,
        land=land_of(connection, fire.holding, crop_year_of(fire.fire_date)),
        assignment=assignment,
        inspections=inspections,
        decisions=decisions,
        allowance=get(connection, TransportAllowance, reference),
        others=others,
        contacts=[one for one in contacts if not one.removed_on],
        signatures=[one for one in signatures if not one.removed_on],
        forfeited=forfeited_accounts(connection, crop_year_of(fire.fire_date)),
        status=status_of(fire, assignment, inspections, decisions, correction, paid=paid),
        correction=correction,
        corrected_inspection=_corrected_inspection(connection, inspections, correction),
    )


def _corrected_inspection(
    connection: Connection, inspections: list[Inspection], correction: Correction | None
) -> str | None:
    """Return the key of the last inspection that was finished when the correction was made.

    There is none if that inspection's own findings have been changed since.
    """
    if not correction or not correction.figures:
        return None
    entry = end_of_entry(connection, correction.entry)
    for now in reversed(inspections):
        then = get_as_of(connection, Inspection, [now.inspection], entry)
        if then and then.finished_on:
            return now.inspection if inspected_as([then]) == inspected_as([now]) else None
    return None
