"""All that is on record about one fire, and the amounts that follow from it."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, Table, select

from sifdesk.law import records as law
from sifdesk.law.fire_loss import fire_compensation, is_late
from sifdesk.law.messages import N_
from sifdesk.law.plantations import CENT
from sifdesk.law.sharing import between_metayer_and_owner
from sifdesk.law.time_limits import crop_year_of
from sifdesk.law.working import Amount
from sifdesk.office.assessment.inputs import as_records
from sifdesk.office.books.inspector_edits import Correction, corrections, end_of_entry, has_verdict
from sifdesk.office.core.office import Office
from sifdesk.office.fires.field_records import existing
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.stages import Standing, in_order, inspected_as, standing
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.store import tables
from sifdesk.store.rows import Record, find, find_as_of, records
from sifdesk.store.tables import field_work

CULTIVATOR, OWNER, MILLER = N_("Cultivator"), N_("Owner"), N_("Miller")


class Due(NamedTuple):
    party: str
    insured: Record | None  # None for a miller of whom no return is on record
    amount: Amount


@dataclass(frozen=True)
class Case:
    fire: Record  # the row of the book, and the rest of the report
    land: HoldingFacts
    assignment: Record | None
    inspections: list[Record]
    decisions: list[Record]
    allowance: Record | None
    others: list[str]  # reports of the same fire on other holdings
    standing: Standing
    correction: Correction
    corrected: set[str]  # the inspections whose findings it came after

    @property
    def reference(self) -> str:
        return str(self.fire["reference"])

    @property
    def area_reported(self) -> int:
        """A decision puts its own area in the book."""
        return int(
            self.decisions[0]["area_reported"] if self.decisions else self.fire["area_burnt"]
        )

    @property
    def is_decided(self) -> bool:
        return has_verdict(self.fire)

    @property
    def is_unconfirmed(self) -> bool:
        return bool(self.correction.unconfirmed)

    @property
    def is_notified(self) -> bool:
        return bool(self.fire["notified"] != "no")

    @property
    def is_late(self) -> bool:
        return bool(self.land.limits and is_late(self.in_law(), self.land.limits))

    @property
    def latest(self) -> Record | None:
        """The last inspection that was finished."""
        return next((one for one in reversed(self.inspections) if one["finished_on"]), None)

    @property
    def decision(self) -> Record | None:
        """The decision behind the book's figures. None if they were imported."""
        last = self.decisions[-1] if self.decisions else None
        names = ("cane_lost", "refused_under")
        return last if last and all(last[name] == self.fire[name] for name in names) else None

    def in_law(self, figures: Record | None = None) -> law.Fire:
        """As the book has it, or as it would with these figures."""
        row = self.fire | (figures or {})
        fire: law.Fire = as_records([tuple(row[name] for name in law.Fire._fields)], law.Fire)[0]
        return fire

    def corrections_to(self, inspection: Record | None) -> Record:
        """The figures that an inspector has since put in the book instead."""
        if not inspection or inspection["inspection"] not in self.corrected:
            return {}
        figures = self.correction.figures.items()
        return {
            name: value
            for name, value in figures
            if name == "refused_under" or value not in (None, inspection[name])
        }

    def proposed_by(self, inspection: Record | None) -> Record:
        """The decision that follows from an inspection, or without one from the report."""
        found = (inspection or self.fire) | self.corrections_to(inspection)
        grounds = [ground for ground in "abcde" if found.get(f"ground_{ground}") == "yes"]
        if "refused_under" in found:  # the book's word, even where it names no ground
            grounds = []
        grounds += ["d"] if self.is_late else []
        if found.get("refused_under"):
            grounds = [found["refused_under"]]
        # Those that also bar the transport allowance come first.
        ground = min(grounds, key="adbce".index, default=None)
        return {name: found[name] for name in ("area_burnt", "cane_lost")} | {
            "refused_under": ground
        }

    def dues(self, figures: Record | None = None) -> list[Due]:
        """By the assessment's own rules, so that a notice and the assessment cannot differ."""
        land, limits, fire = self.land, self.land.ruled(), self.in_law(figures)
        row = tuple(land.registered()[name] for name in law.Registration._fields)
        (holding,) = as_records([row], law.Registration)
        whole = fire_compensation(fire, limits.rates.fire_compensation_planter, limits)
        parts = between_metayer_and_owner(whole, holding, CENT, N_("Fifth Schedule"))
        parties = ((CULTIVATOR, land.cultivator), (OWNER, land.owner))
        milled = fire_compensation(fire, limits.rates.fire_compensation_miller, limits)
        return [
            *(Due(*party, part[1]) for party, part in zip(parties, parts, strict=False)),
            Due(MILLER, land.miller, milled._replace(label=N_("Compensation to the miller"))),
        ]


def case_of(office: Office, reference: str) -> Case:
    with office.reading() as connection:
        return read_case(connection, reference)


def read_case(connection: Connection, reference: str) -> Case:
    def rows(table: Table) -> list[Record]:
        return in_order(records(connection, select(table).where(table.c.reference == reference)))

    reports = field_work.fire_reports
    report = find(connection, reports, reference) or dict.fromkeys(reports.c.keys())
    fire: Record = report | existing(connection, tables.fires, reference)
    fire["notified"] = fire["notified"] or "yes"
    assignment = find(connection, field_work.fire_assignments, reference)
    inspections, decisions = rows(field_work.inspections), rows(field_work.fire_decisions)
    incident = fire["incident"] or reference
    linked = connection.scalars(select(reports.c.reference).where(reports.c.incident == incident))
    others = sorted({incident, *linked} - {reference})
    paid = reference in paid_fires(connection)
    correction = corrections(connection, reference).get(reference) or Correction()
    return Case(
        fire,
        land_of(connection, fire["holding"], crop_year_of(date.fromisoformat(fire["fire_date"]))),
        assignment,
        inspections,
        decisions,
        find(connection, field_work.transport_allowances, reference),
        others,
        standing(fire, assignment, inspections, decisions, correction, paid=paid),
        correction,
        _corrected(connection, inspections, correction),
    )


def _corrected(
    connection: Connection, inspections: list[Record], correction: Correction
) -> set[str]:
    """The last that was finished by then, unless its own findings have been changed since."""
    if not correction.figures:
        return set()
    entry = end_of_entry(connection, correction.entry)
    for now in reversed(inspections):
        then = find_as_of(connection, field_work.inspections, [now["inspection"]], entry)
        if then and then["finished_on"]:
            return {now["inspection"]} if inspected_as([then]) == inspected_as([now]) else set()
    return set()
