"""Sections 35 and 36: recording a report of fire, correcting it, and sending an inspector."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import FIRES
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.books.save import store_import
from sifdesk.office.books.unusual_rows import query_burnt
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import RIGHTS_OF, Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.cases import Case, ReportDetails, read_case
from sifdesk.office.fires.columns import CONTACT_WAYS, REPORT, WITHOUT_LETTER
from sifdesk.office.fires.contacts import add_contact
from sifdesk.office.fires.field_records import (
    merge_edits,
    new_key,
    refuse_on_a_laptop,
    require_record,
)
from sifdesk.office.fires.holding_facts import land_of
from sifdesk.office.fires.stages import Stage
from sifdesk.office.fires.warnings import awaiting_letter
from sifdesk.office.money.fire_postings import post_fire
from sifdesk.office.users.accounts import users
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import FireAssignment, FireReport, fire_assignments

_TIME = re.compile(r"(\d{1,2})(?:\s*[:.h]\s*(\d\d)?|(\d\d))?\s*(am|pm)?")
_DECIDE_PAYMENT = {"fire_date", "posted_on", "notified"}  # whether anything is paid turns on these


def record_report(office: Office, details: ReportDetails, same_fire_as: str | None = None) -> str:
    """Record a report of fire, and return its reference.

    `same_fire_as` is the reference of a report of this fire on another holding. A letter about a
    fire that was recorded without one is added to that report.
    """
    with office.changing(Right.REPORT_FIRES, "report-fire", details.holding) as change:
        incident = read_case(change.connection, same_fire_as).incident if same_fire_as else None
        land = land_of(change.connection, details.holding, crop_year_of(details.fire_date))
        known = awaiting_letter(change.connection, land, details.fire_date)
        if not known or details.notified in WITHOUT_LETTER:
            return add_report(change, office, details, incident)
        given = {name: value for name, value in vars(details).items() if value is not None}
        fire = replace(
            known.fire,
            fire_date=details.fire_date,
            posted_on=_posted_on(details),
            area_burnt=details.area_burnt,
        )
        incident = known.incident if known.others else incident
        report = replace(
            known.report,
            notified=details.notified,
            incident=None if incident == known.reference else incident,
        )
        _store(change, fire, report, replace(known.details, **given))
        return known.reference


def add_report(change: Change, office: Office, details: ReportDetails, incident: str | None) -> str:
    """Store a new report within a change that is already open, and return its reference."""
    prefix = f"F{crop_year_of(details.fire_date) % 100:02d}"
    fire = Fire(
        reference=new_key(change.connection, Fire, prefix, short=True),
        holding=details.holding,
        fire_date=details.fire_date,
        posted_on=_posted_on(details),
        area_burnt=details.area_burnt,
    )
    report = FireReport(
        reference=fire.reference,
        holding=details.holding,
        incident=incident,
        notified=details.notified,
        recorded_by=office.who,
        recorded_on=today(),
    )
    _store(change, fire, report, details)
    if details.notified in CONTACT_WAYS:
        stored = require_record(change.connection, Fire, fire.reference)
        add_contact(change, office, stored, details.notified, today())
    return fire.reference


def correct_report(office: Office, seen: Case, edited: ReportDetails) -> None:
    """Save the details of a report that differ from those that were `seen`."""
    with office.changing(Right.REPORT_FIRES, "correct-fire", seen.reference) as change:
        case = read_case(change.connection, seen.reference)
        merged = merge_edits(REPORT, seen.details, edited, case.details)
        changed = {name for name, was in vars(seen.details).items() if vars(edited)[name] != was}
        if "holding" in changed and (case.assignment or case.inspections or case.is_decided):
            refuse_field(
                "holding",
                _(
                    "Work has already begun on this holding. Record a new report for the other "
                    "holding."
                ),
            )
        if case.is_decided and changed & _DECIDE_PAYMENT:
            office.require(Right.APPROVE)
        fire = replace(
            case.fire,
            holding=merged.holding,
            fire_date=merged.fire_date,
            posted_on=_posted_on(merged),
            area_burnt=merged.area_burnt,
        )
        notified = (
            case.report.notified if merged.notified == case.details.notified else merged.notified
        )
        if changed:
            _store(change, fire, replace(case.report, notified=notified), merged)
        if changed and case.decisions and not is_laptop(change.connection):
            post_fire(change, case.reference)


def inspectors(office: Office) -> dict[str, str]:
    """Return the names of those who may inspect, by login.

    In a database without users, these are the people who were given fires before.
    """
    if everybody := users(office):
        return {
            user.login: user.name
            for user in everybody
            if user.active
            and any(Right.INSPECT in RIGHTS_OF[role] for role in user.roles.split("+"))
        }
    with office.reading() as connection:
        names = connection.scalars(select(fire_assignments.c.inspector).distinct())
        return {name: name for name in sorted(names)}


def assign(office: Office, references: Sequence[str], inspector: str) -> None:
    """Assign fires to an inspector. One that has been inspected is then to be inspected again.

    The other holdings of the same fire go with them, unless they have an inspector already.
    """
    if not inspector.strip() or (office.has_users and inspector not in inspectors(office)):
        refuse_field("inspector", _("Choose an inspector."))
    with office.changing(Right.KEEP_REGISTER, "assign-fire", " ".join(references)) as change:
        refuse_on_a_laptop(change.connection)
        cases = [read_case(change.connection, reference) for reference in references]
        others = sorted({other for case in cases for other in case.others} - set(references))
        waiting = (read_case(change.connection, other) for other in others)
        for case in (*cases, *(one for one in waiting if one.status.stage is Stage.REPORTED)):
            change.save(
                FireAssignment(
                    reference=case.reference,
                    holding=case.land.holding,
                    inspector=inspector.strip(),
                    assigned_by=office.who,
                    assigned_on=today(),
                    number=case.latest.number + 1 if case.latest else 1,
                )
            )


def store_fire(change: Change, fire: Fire) -> None:
    """Add or replace a row of the book of fires, with the checks of an import.

    A holding is looked up only if it is new to the row. A laptop can bring a fire on a holding
    that the office does not know, and that fire must still be open to correction and refusal.
    """
    before = get(change.connection, Fire, fire.reference)
    if not before or (before.area_burnt, before.cane_lost) != (fire.area_burnt, fire.cane_lost):
        query_burnt(change.connection, fire, fire.area_burnt, fire.cane_lost)
    cells = {column: [column.value_in(fire)] for column in FIRES.columns}
    if before and before.holding == fire.holding:
        del cells[FIRES.column("holding")]
    store_import(change, ParsedImport([Batch(FIRES, "", [None], cells)]))


def _store(change: Change, fire: Fire, report: FireReport, details: ReportDetails) -> None:
    """Store the fire in the book, and the other details in its report."""
    fire_time = details.fire_time and _read_time(details.fire_time)
    store_fire(change, fire)
    change.save(
        replace(
            report,
            # The book mends the spelling of a holding's number.
            holding=require_record(change.connection, Fire, fire.reference).holding,
            fire_time=fire_time,
            place=details.place,
            category=details.category,
            variety=details.variety,
            letter_number=details.letter_number,
        )
    )


def _posted_on(details: ReportDetails) -> date:
    """Return the date of the postmark, or for an unreported fire the day when it became known."""
    if details.notified in WITHOUT_LETTER:
        return details.posted_on or max(today(), details.fire_date)
    if not details.posted_on:
        refuse_field("posted_on", _("Enter the date of the letter's postmark."))
    return details.posted_on


def _read_time(text: str) -> str:
    """Turn a time as people write it, such as 14h30 or 2.30pm, into 14:30."""
    if found := _TIME.fullmatch(text.strip().lower()):
        hour, minute, half = int(found[1]), int(found[2] or found[3] or 0), found[4]
        if minute < 60 and (1 <= hour <= 12 if half else hour < 24):
            hour = hour % 12 + 12 * (half == "pm") if half else hour
            return f"{hour:02d}:{minute:02d}"
    return refuse_field("fire_time", _("Enter a time such as 14:30."))
