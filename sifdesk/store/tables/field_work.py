"""Fire reports, inspections and visits.

Stations merge these tables field by field, so every row names its holding, says who and when in
columns of its own, and has a key that no other station can make. `reference` is a fire's, in the
book of fires; `subject` is the key of an inspection or of a visit.
"""

from datetime import date

from sqlalchemy import Index, Table

from sifdesk.store.schema import Journalled, Key, stored_in
from sifdesk.store.tables.choices import (
    Category,
    Ground,
)


@stored_in("fire_reports")
class FireReport(Journalled):
    """The part of a report that the book of fires does not hold. An imported fire has none."""

    reference: Key[str]
    holding: str
    incident: str | None = None  # shared by the reports of one fire that crossed several holdings
    fire_time: str | None = None
    place: str | None = None
    category: Category | None = None
    variety: str | None = None
    letter_number: str | None = None
    notified: str | None = None
    recorded_by: str | None = None
    recorded_on: date | None = None


@stored_in("fire_assignments")
class FireAssignment(Journalled):
    reference: Key[str]
    holding: str
    inspector: str
    assigned_by: str
    assigned_on: date
    number: int | None = None  # of the inspection that is asked for
    closed_on: date | None = None


@stored_in("inspections")
class Inspection(Journalled):
    inspection: Key[str]
    reference: str
    holding: str
    inspector: str
    inspected_on: date
    area_burnt: int | None = None
    cane_lost: int | None = None
    category: Category | None = None
    variety: str | None = None
    cause: str | None = None
    ground_a: str | None = None
    facts_a: str | None = None
    ground_b: str | None = None
    facts_b: str | None = None
    ground_c: str | None = None
    facts_c: str | None = None
    ground_d: str | None = None
    facts_d: str | None = None
    ground_e: str | None = None
    facts_e: str | None = None
    police_reference: str | None = None
    present: str | None = None
    remarks: str | None = None
    finished_on: date | None = None
    number: int  # 1, then 2 for a re-inspection: the order, whatever the clocks say


@stored_in("visits")
class Visit(Journalled):
    visit: Key[str]
    holding: str
    crop_year: int
    inspector: str
    visited_on: date
    gaps: int | None = None
    weeds: int | None = None
    extent_destroyed: int | None = None
    measured_area: int | None = None
    neglect: str | None = None
    present: str | None = None
    remarks: str | None = None
    finished_on: date | None = None


@stored_in("photos")
class Photo(Journalled):
    photo: Key[str]
    subject: str
    holding: str
    digest: str
    taken_at: str | None = None
    latitude: int | None = None  # ten-millionths of a degree
    longitude: int | None = None
    caption: str | None = None
    added_by: str | None = None
    added_on: date | None = None
    removed_on: date | None = None


@stored_in("outlines")
class StoredOutline(Journalled):
    subject: Key[str]
    holding: str
    corners: str  # "latitude,longitude" in ten-millionths of a degree, apart by spaces
    source: str | None = None
    added_by: str | None = None
    added_on: date | None = None


@stored_in("fire_decisions")
class FireDecision(Journalled):
    """Only the office writes the rest."""

    decision: Key[str]
    reference: str
    holding: str
    number: int
    inspection: str | None = None  # a digest of the findings that were before the Board
    inspected_as: str | None = None
    area_reported: int | None = None  # the book had the first until then
    area_burnt: int | None = None
    cane_lost: int | None = None
    refused_under: Ground | None = None
    reason: str | None = None
    decided_by: str | None = None
    decided_on: date | None = None


@stored_in("transport_allowances")
class TransportAllowance(Journalled):
    reference: Key[str]
    holding: str | None = None
    account: str
    crop_year: int
    amount: int  # nil once a revised decision bars it
    cane_moved: int | None = None  # the distance in hundredths of a kilometre
    rate: int | None = None
    distance: int | None = None
    taken_to: str | None = None
    decided_by: str | None = None
    decided_on: date | None = None


@stored_in("visit_outcomes")
class VisitOutcome(Journalled):
    visit: Key[str]
    proposal: Key[str]  # the column of the visit
    holding: str
    proposed: str  # its value when it was decided
    outcome: str
    reason: str | None = None
    decided_by: str | None = None
    decided_on: date | None = None


fire_reports = FireReport.table
fire_assignments = FireAssignment.table
inspections = Inspection.table
visits = Visit.table
photos = Photo.table
outlines = StoredOutline.table
fire_decisions = FireDecision.table
transport_allowances = TransportAllowance.table
visit_outcomes = VisitOutcome.table

Index(None, inspections.c.reference)
Index(None, fire_decisions.c.reference)
Index(None, photos.c.subject)
Index(None, visits.c.holding)
_FIELD_TABLES = (fire_reports, inspections, visits, photos, outlines)
INSPECTOR_WRITES: dict[Table, tuple[str, ...]] = {
    table: tuple(column.name for column in table.c if column.name != "entry")
    for table in _FIELD_TABLES
}
SENT_TO_LAPTOPS: tuple[Table, ...] = (
    *_FIELD_TABLES,
    fire_assignments,
    fire_decisions,
    visit_outcomes,
)
