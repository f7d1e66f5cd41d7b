"""Sections 35 and 36: recording a report of fire, correcting it, and sending an inspector."""

import re
from collections.abc import Sequence
from datetime import date

from sqlalchemy import select

from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import FIRES
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.books.save import store
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import RIGHTS_OF, Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.cases import read_case
from sifdesk.office.fires.columns import REPORT
from sifdesk.office.fires.field_records import edits, existing, new_key, only_at_the_office
from sifdesk.office.users.accounts import users
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record
from sifdesk.store.tables.field_work import fire_assignments, fire_reports

_TIME = re.compile(r"(\d{1,2})(?:\s*[:.h]\s*(\d\d)?|(\d\d))?\s*(am|pm)?")


def record_report(office: Office, values: Record, same_fire_as: str | None = None) -> str:
    """Returns its reference. `same_fire_as` is a report of this fire on another holding."""
    report = _checked({column.field: None for column in REPORT} | {"notified": "yes"} | values)
    with office.changing(Right.REPORT_FIRES, "report-fire", report["holding"]) as change:
        year = crop_year_of(date.fromisoformat(report["fire_date"]))
        reference = new_key(change.connection, tables.fires, f"F{year}")
        if same_fire_as:
            first = read_case(change.connection, same_fire_as).fire
            report["incident"] = first["incident"] or same_fire_as
        report |= {"recorded_by": office.who, "recorded_on": today().isoformat()}
        _store(change, reference, report)
    return reference


def correct_report(office: Office, seen: Record, values: Record) -> None:
    reference = seen["reference"]
    with office.changing(Right.REPORT_FIRES, "correct-fire", reference) as change:
        case = read_case(change.connection, reference)
        changed = edits(REPORT, values, seen, case.fire)
        if "holding" in changed and (case.assignment or case.inspections or case.is_decided):
            refuse_field(
                "holding", _("Work has begun on this holding. Record a new report for the other.")
            )
        if case.is_decided and {"fire_date", "posted_on", "notified"} & set(changed):
            office.require(Right.APPROVE)  # these decide whether anything is paid
        report = _checked(case.fire | changed)
        if changed:
            _store(change, reference, {f: v for f, v in report.items() if v != case.fire[f]})


def inspectors(office: Office) -> dict[str, str]:
    """Names by login. In a database without users, those who were given fires before."""
    if everybody := users(office):
        return {
            user["login"]: user["name"]
            for user in everybody
            if user["active"]
            and any(Right.INSPECT in RIGHTS_OF[role] for role in user["roles"].split("+"))
        }
    with office.reading() as connection:
        names = connection.scalars(select(fire_assignments.c.inspector).distinct())
        return {name: name for name in sorted(names)}


def assign(office: Office, references: Sequence[str], inspector: str) -> None:
    """A fire that has been inspected is assigned for a re-inspection."""
    if not inspector.strip() or (office.has_users and inspector not in inspectors(office)):
        refuse_field("inspector", _("Choose an inspector."))
    with office.changing(Right.KEEP_REGISTER, "assign-fire", " ".join(references)) as change:
        only_at_the_office(change.connection)
        for reference in references:
            case = read_case(change.connection, reference)
            change.put(
                fire_assignments,
                reference=reference,
                holding=case.land.holding,
                inspector=inspector.strip(),
                assigned_by=office.who,
                assigned_on=today().isoformat(),
                number=case.latest["number"] + 1 if case.latest else 1,
                closed_on=None,
            )


def write_in_book(change: Change, reference: str, values: Record) -> None:
    """Through the book's own rules, as an import would go."""
    row = values | {"reference": reference}
    cells = {column: [row[column.field]] for column in FIRES.columns if column.field in row}
    store(change, ParsedImport([Batch(FIRES, "", [None], cells)]))


def _store(change: Change, reference: str, values: Record) -> None:
    write_in_book(change, reference, {f: values[f] for f in _IN_THE_BOOK if f in values})
    holding = existing(change.connection, tables.fires, reference)["holding"]
    rest = {name: value for name, value in values.items() if name in fire_reports.c}
    change.put(fire_reports, **rest | {"reference": reference, "holding": holding})


_IN_THE_BOOK = ("holding", "fire_date", "posted_on", "area_burnt")


def _checked(report: Record) -> Record:
    if report["notified"] == "no":  # the book needs a day: that on which the fire became known
        known = report["posted_on"] or max(today().isoformat(), report["fire_date"])
        report = report | {"posted_on": known}
    elif not report["posted_on"]:
        refuse_field("posted_on", _("Enter the date of the letter's postmark."))
    return report | {"fire_time": report["fire_time"] and _time(report["fire_time"])}


def _time(text: str) -> str:
    if found := _TIME.fullmatch(text.strip().lower()):
        hour, minute, half = int(found[1]), int(found[2] or found[3] or 0), found[4]
        if minute < 60 and (1 <= hour <= 12 if half else hour < 24):
            hour = hour % 12 + 12 * (half == "pm") if half else hour
            return f"{hour:02d}:{minute:02d}"
    return refuse_field("fire_time", _("Enter a time such as 14:30."))
