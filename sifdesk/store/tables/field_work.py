"""Fire reports, inspections and visits.

Stations merge these tables field by field, so every row names its holding, says who and when in
columns of its own, and has a key that no other station can make. `reference` is a fire's, in the
book of fires; `subject` is the key of an inspection or of a visit.

A laptop can merge any text into the tables that inspectors write. Their choices are therefore
plain text, and one that the forms do not offer is shown as it was written.
"""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index, Table

from sifdesk.store.schema import Journalled, Key, stored_in
from sifdesk.store.tables.choices import Ground, YesNo
from sifdesk.store.tables.rounds import planned_visits, visit_rounds
from sifdesk.store.tables.stations import StationNumber


class FindingKind(StrEnum):
    """What a routine visit can find. Each value is the name of a field of `Visit`."""

    GAPS = "gaps"
    WEEDS = "weeds"
    EXTENT_DESTROYED = "extent_destroyed"
    MEASURED_AREA = "measured_area"
    NEGLECT = "neglect"


class ProposalOutcome(StrEnum):
    """What a supervisor did with a visit's finding. `WAITING` is never stored."""

    WAITING = "waiting"
    ACCEPTED = "accepted"
    DECLINED = "declined"


@stored_in("fire_reports")
class FireReport(Journalled):
    """The part of a report that the book of fires does not hold. An imported fire has none."""

    reference: Key[str]
    holding: str
    incident: str | None = None  # shared by the reports of one fire that crossed several holdings
    fire_time: str | None = None
    place: str | None = None
    category: str | None = None
    variety: str | None = None
    letter_number: str | None = None
    notified: str | None = None  # "no", "phone" or "counter" until a letter comes; empty is "yes"
    recorded_by: str | None = None
    recorded_on: date | None = None


@stored_in("fire_contacts")
class FireContact(Journalled):
    """A phone call or a counter visit about a fire."""

    contact: Key[str]
    reference: str
    holding: str
    way: str  # "phone" or "counter"
    day: date
    person: str | None = None
    remarks: str | None = None
    recorded_by: str | None = None
    removed_on: date | None = None


@stored_in("fire_assignments")
class FireAssignment(Journalled):
    """The office's request that an inspector go to a fire."""

    reference: Key[str]
    holding: str
    inspector: str
    assigned_by: str
    assigned_on: date
    number: int | None = None  # of the inspection that is asked for
    closed_on: date | None = None


@stored_in("inspections")
class Inspection(Journalled):
    """What an inspector found at a fire, with an answer on each ground of section 37(2)."""

    inspection: Key[str]
    reference: str
    holding: str
    inspector: str
    inspected_on: date
    area_burnt: int | None = None
    cane_lost: int | None = None
    category: str | None = None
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
    shared_with: str | None = None  # the inspection of the same fire on another holding

    @property
    def evidence(self) -> str:
        """The subject of its photos and outline, which one fire has once for all its holdings."""
        return self.shared_with or self.inspection

    @property
    def answers(self) -> dict[Ground, str | None]:
        """The inspector's yes or no on each ground of refusal."""
        given = (self.ground_a, self.ground_b, self.ground_c, self.ground_d, self.ground_e)
        return dict(zip(sorted(Ground), given, strict=True))

    @property
    def grounds_found(self) -> dict[Ground, str | None]:
        """Return each ground of refusal that the inspector found, with the facts given for it."""
        facts = (self.facts_a, self.facts_b, self.facts_c, self.facts_d, self.facts_e)
        given = zip(self.answers.items(), facts, strict=True)
        return {ground: fact for (ground, answer), fact in given if answer == YesNo.YES}


@stored_in("signatures")
class InspectionSignature(Journalled):
    """The signature of a planter or a witness, with the findings that they were shown."""

    signature: Key[str]
    inspection: str
    reference: str
    holding: str
    number: int  # the order in which they signed
    name: str
    signed_as: str  # "planter", "agent" or "witness"
    agrees: str
    remarks: str | None = None
    way: str  # "screen" or "paper"
    digest: str | None = None  # of the drawing, or of a photo of the signed page
    area_burnt: int | None = None
    cane_lost: int | None = None
    grounds: str | None = None  # the letters of those that were found
    signed_on: date
    removed_on: date | None = None


@stored_in("visits")
class Visit(Journalled):
    """An inspector's routine visit to a holding."""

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
    round: str | None = None  # in which the holding was due when the visit began
    withdrawn_on: date | None = None  # it was recorded by mistake, and is no longer finished

    @property
    def findings(self) -> dict[FindingKind, int | str]:
        """Return what the inspector found, without the fields that were left empty."""
        found: dict[FindingKind, int | str | None] = {
            FindingKind.GAPS: self.gaps,
            FindingKind.WEEDS: self.weeds,
            FindingKind.EXTENT_DESTROYED: self.extent_destroyed,
            FindingKind.MEASURED_AREA: self.measured_area,
            FindingKind.NEGLECT: self.neglect,
        }
        return {kind: value for kind, value in found.items() if value is not None}


@stored_in("photos")
class Photo(Journalled):
    """A photo of an inspection or a visit. The picture is the attachment named by `digest`."""

    photo: Key[str]
    subject: str
    holding: str
    digest: str
    taken_at: str | None = None  # ISO date and time, by the camera's clock
    latitude: int | None = None  # ten-millionths of a degree
    longitude: int | None = None
    caption: str | None = None
    added_by: str | None = None
    added_on: date | None = None
    removed_on: date | None = None


@stored_in("outlines")
class StoredOutline(Journalled):
    """The outline of the land that an inspection found burnt, or that a visit measured."""

    subject: Key[str]
    holding: str
    corners: str  # "latitude,longitude" in ten-millionths of a degree, apart by spaces
    source: str | None = None
    added_by: str | None = None
    added_on: date | None = None
    notes: str | None = None  # what was left out of the file, as JSON by language


@stored_in("fire_decisions")
class FireDecision(Journalled):
    """A decision of the Board on a fire. A revision is a further row, with the next number."""

    decision: Key[str]
    reference: str
    holding: str
    number: int
    inspection: str | None = None
    inspected_as: str | None = None  # a digest of the findings that were before the Board
    area_reported: int | None = None  # the decision replaces it in the book of fires
    area_burnt: int | None = None
    cane_lost: int | None = None
    refused_under: Ground | None = None
    reason: str | None = None
    decided_by: str | None = None
    decided_on: date | None = None
    doubts: str | None = None  # a line for each, as the supervisor was shown them
    despite: str | None = None  # the reason for deciding in spite of them


@stored_in("transport_allowances")
class TransportAllowance(Journalled):
    """The allowance for taking burnt canes to another enlarged area (s37(1)(b))."""

    reference: Key[str]
    holding: str | None = None
    account: str
    crop_year: int
    amount: int  # nil once a revised decision bars it
    cane_moved: int | None = None
    rate: int | None = None
    distance: int | None = None  # hundredths of a kilometre
    taken_to: str | None = None
    decided_by: str | None = None
    decided_on: date | None = None


@stored_in("visit_outcomes")
class VisitOutcome(Journalled):
    """A supervisor's decision on one finding of a routine visit."""

    visit: Key[str]
    proposal: Key[FindingKind]
    holding: str
    proposed: str  # its value when it was decided
    outcome: ProposalOutcome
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
Index(None, FireContact.table.c.reference)
Index(None, InspectionSignature.table.c.reference)
Index(None, photos.c.subject)
Index(None, visits.c.holding)
_FIELD_TABLES = (
    FireContact.table,
    InspectionSignature.table,
    fire_reports,
    inspections,
    visits,
    photos,
    outlines,
)
INSPECTOR_WRITES: dict[Table, tuple[str, ...]] = {
    table: tuple(column.name for column in table.c if column.name != "entry")
    for table in _FIELD_TABLES
}
SENT_TO_LAPTOPS: tuple[Table, ...] = (
    *_FIELD_TABLES,
    StationNumber.table,
    fire_assignments,
    fire_decisions,
    visit_outcomes,
    visit_rounds,
    planned_visits,
)
