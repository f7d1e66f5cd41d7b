"""Changes of area (s40(2C)), rectifications (s43(1)) and surveys (s43(2))."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from sqlalchemy import func, select

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.save import refuse_edit_conflict
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.preconditions import refuse_future, registration_on_record
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find
from sifdesk.store.tables.register import area_changes

CHANGE, RECTIFICATION, SURVEY = "change", "rectification", "survey"
KINDS = {
    CHANGE: N_("Change told by the planter (s40(2C))"),
    RECTIFICATION: N_("Rectification (s43(1))"),
    SURVEY: N_("Survey (s43(2))"),
}


def change_area(office: Office, seen: Record, typed: Mapping[str, Any]) -> Record:
    """`seen` is the registration that the form was opened on, and `typed` the form's values."""
    year, holding = seen["crop_year"], seen["holding"]
    areas = typed["area_under_cane"], typed["area_to_harvest"]
    why = typed["kind"], typed["day"], typed["evidence"]
    with office.changing(Right.KEEP_REGISTER, "change area", f"{year} {holding}") as change:
        refuse_edit_conflict(change, REGISTRATIONS, (year, holding), seen)
        return record_area_change(change, year, holding, *areas, *why)


def record_area_change(
    change: Change,
    crop_year: int,
    holding: str,
    under_cane: SquareMetres,
    to_harvest: SquareMetres,
    kind: str,
    day: date,
    evidence: str,
) -> Record:
    """Enters the areas and keeps the old ones with the evidence. `kind` is one of KINDS.

    The day of registration stays, so a change never makes a registration late.
    """
    before = registration_on_record(change.connection, crop_year, holding)
    if kind not in KINDS:
        refuse_field("kind", _("Choose the kind of change."))
    if not 0 <= to_harvest <= under_cane:
        refuse_field("area_to_harvest", _("No more can be harvested than is under cane."))
    if not evidence.strip():
        refuse_field("evidence", _("Say what shows the new area."))
    refuse_future("day", day)
    last = select(func.max(area_changes.c.number)).where(area_changes.c.holding == holding)
    number = (change.connection.scalar(last) or 0) + 1
    change.put(
        area_changes,
        holding=holding,
        number=number,
        crop_year=crop_year,
        account=before["account"],
        kind=kind,
        day=day.isoformat(),
        evidence=evidence,
        under_cane_before=before["area_under_cane"],
        to_harvest_before=before["area_to_harvest"],
        under_cane=under_cane,
        to_harvest=to_harvest,
    )
    change.put(
        tables.registrations,
        crop_year=crop_year,
        holding=holding,
        area_under_cane=under_cane,
        area_to_harvest=to_harvest,
        source_file=None,
        source_row=None,
    )
    return find(change.connection, area_changes, holding, number) or {}
