"""Changes of area (s40(2C)), rectifications (s43(1)) surveys (s43(2)) and typing slips."""

from dataclasses import replace
from datetime import date

from sqlalchemy import func, select

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.save import refuse_edit_conflict
from sifdesk.office.books.unusual_rows import query_area
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.register.late_fees import revise_late_fee
from sifdesk.office.register.preconditions import registration_on_record
from sifdesk.store.journal import Change
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.register import AreaChange, AreaChangeKind, area_changes

KINDS = {
    AreaChangeKind.CHANGE: N_("Change told by the planter (s40(2C))"),
    AreaChangeKind.RECTIFICATION: N_("Rectification (s43(1))"),
    AreaChangeKind.SURVEY: N_("Survey (s43(2))"),
    AreaChangeKind.SLIP: N_("Our typing mistake (no notice is sent)"),
}


def change_area(
    office: Office,
    seen: Registration,
    area_under_cane: SquareMetres,
    area_to_harvest: SquareMetres,
    kind: AreaChangeKind,
    day: date,
    evidence: str,
) -> AreaChange:
    """Change a holding's areas. `seen` is the registration that the form was opened on."""
    year, holding = seen.crop_year, seen.holding
    with office.changing(Right.KEEP_REGISTER, "change area", f"{year} {holding}") as change:
        refuse_edit_conflict(change, REGISTRATIONS, seen.key, seen)
        return record_area_change(
            change, year, holding, area_under_cane, area_to_harvest, kind, day, evidence
        )


def record_area_change(
    change: Change,
    crop_year: int,
    holding: str,
    under_cane: SquareMetres,
    to_harvest: SquareMetres,
    kind: AreaChangeKind,
    day: date,
    evidence: str,
) -> AreaChange:
    """Store a holding's new areas, and keep the old ones with the evidence.

    The day of registration stays, so a change never makes a registration late.
    """
    before = registration_on_record(change.connection, crop_year, holding)
    if kind not in KINDS:
        refuse_field("kind", _("Choose the kind of change."))
    if not 0 <= to_harvest <= under_cane:
        refuse_field(
            "area_to_harvest",
            _("The area to be harvested cannot be larger than the area under cane."),
        )
    if not evidence.strip() and kind != AreaChangeKind.SLIP:
        refuse_field("evidence", _("Name the document or survey that shows the new area."))
    query_area(change.connection, before, under_cane)
    last = select(func.max(area_changes.c.number)).where(area_changes.c.holding == holding)
    area_change = AreaChange(
        holding=holding,
        number=(change.connection.scalar(last) or 0) + 1,
        crop_year=crop_year,
        account=before.account,
        kind=kind,
        day=check_date("day", day),
        evidence=evidence,
        under_cane_before=before.area_under_cane,
        to_harvest_before=before.area_to_harvest,
        under_cane=under_cane,
        to_harvest=to_harvest,
    )
    change.add(area_change)
    change.save(
        replace(
            before,
            area_under_cane=under_cane,
            area_to_harvest=to_harvest,
            source_file=None,
            source_row=None,
        )
    )
    revise_late_fee(change, crop_year, before.account)
    return area_change
