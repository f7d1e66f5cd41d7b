"""Fire reports, inspections and visits.

Stations merge these tables field by field, so every row names its holding, says who and when in
columns of its own, and has a key that no other station can make. `reference` is a fire's, in the
book of fires; `subject` is the key of an inspection or of a visit.
"""

from typing import Any

from sqlalchemy import Column, Index, Table

from sifdesk.store.tables.parts import journalled, key, text, whole


def _texts(*names: str) -> list[Column[Any]]:
    return [text(name, null=True) for name in names]


def _wholes(*names: str) -> list[Column[Any]]:
    return [whole(name, null=True) for name in names]


# What the book of fires does not hold of a report. A fire that was imported has no row here.
fire_reports = journalled(
    "fire_reports",
    key("reference"),
    text("holding"),
    *_texts("incident"),  # shared by the reports of one fire that crossed several holdings
    *_texts("fire_time", "place", "category", "variety", "letter_number", "notified"),
    *_texts("recorded_by", "recorded_on"),
)
fire_assignments = journalled(
    "fire_assignments",
    key("reference"),
    text("holding"),
    text("inspector"),
    text("assigned_by"),
    text("assigned_on"),
    whole("number", null=True),  # of the inspection that is asked for
    *_texts("closed_on"),
)
inspections = journalled(
    "inspections",
    key("inspection"),
    text("reference"),
    text("holding"),
    text("inspector"),
    text("inspected_on"),
    *_wholes("area_burnt", "cane_lost"),
    *_texts("category", "variety", "cause"),
    *_texts(*(f"{part}_{ground}" for ground in "abcde" for part in ("ground", "facts"))),
    *_texts("police_reference", "present", "remarks", "finished_on"),
    whole("number"),  # 1, then 2 for a re-inspection: the order, whatever the clocks say
)
visits = journalled(
    "visits",
    key("visit"),
    text("holding"),
    whole("crop_year"),
    text("inspector"),
    text("visited_on"),
    *_wholes("gaps", "weeds", "extent_destroyed", "measured_area"),
    *_texts("neglect", "present", "remarks", "finished_on"),
)
photos = journalled(
    "photos",
    key("photo"),
    text("subject"),
    text("holding"),
    text("digest"),
    *_texts("taken_at"),
    *_wholes("latitude", "longitude"),  # ten-millionths of a degree
    *_texts("caption", "added_by", "added_on", "removed_on"),
)
outlines = journalled(
    "outlines",
    key("subject"),
    text("holding"),
    text("corners"),  # "latitude,longitude" in ten-millionths of a degree, apart by spaces
    *_texts("source", "added_by", "added_on"),
)

# Only the office writes the rest.
fire_decisions = journalled(
    "fire_decisions",
    key("decision"),
    text("reference"),
    text("holding"),
    whole("number"),
    *_texts("inspection", "inspected_as"),  # a digest of the findings that were before the Board
    *_wholes("area_reported", "area_burnt", "cane_lost"),  # the book had the first until then
    *_texts("refused_under", "reason", "decided_by", "decided_on"),
)
transport_allowances = journalled(
    "transport_allowances",
    key("reference"),
    text("holding", null=True),
    text("account"),
    whole("crop_year"),
    whole("amount"),  # nil once a revised decision bars it
    *_wholes("cane_moved", "rate", "distance"),  # the distance in hundredths of a kilometre
    *_texts("taken_to", "decided_by", "decided_on"),
)
visit_outcomes = journalled(
    "visit_outcomes",
    key("visit"),
    key("proposal"),  # the column of the visit
    text("holding"),
    text("proposed"),  # its value when it was decided
    text("outcome"),
    *_texts("reason", "decided_by", "decided_on"),
)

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
