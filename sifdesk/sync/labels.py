"""Tables, fields and outcomes in the Board's words, for the window and the command line alike."""

import json
from collections.abc import Callable
from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.clock import moment
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.stations import station_title
from sifdesk.office.fires.columns import INSPECTION, REPORT, VISIT
from sifdesk.store.tables.stations import DeclinedEdit
from sifdesk.sync.bundle.row_id import RowId, key_of
from sifdesk.sync.bundle.row_state import EXISTS, Author
from sifdesk.sync.conflicts import Conflict
from sifdesk.sync.receive import Outcome

_TITLES = {
    "fire_reports": N_("Fire reports"),
    "fire_assignments": N_("Assignments"),
    "fire_decisions": N_("Decisions on fires"),
    "fire_contacts": N_("Calls and counter visits"),
    "signatures": N_("Signatures"),
    "plots": N_("Plots"),
    "plot_overlaps": N_("Overlaps between plots"),
    "station_numbers": N_("Station numbers"),
    "inspections": N_("Inspections"),
    "visits": N_("Visits"),
    "visit_outcomes": N_("Decisions on visits"),
    "visit_rounds": N_("Rounds"),
    "planned_visits": N_("Planned visits"),
    "photos": N_("Photos"),
    "outlines": N_("Outlines"),
    "letters": N_("Letters issued"),
    "own_forms": N_("Wording of letters"),
    "settings": N_("Settings"),
    "users": N_("Users"),
}
_FIELD_WORK = (
    *REPORT,
    *INSPECTION,
    *VISIT,
    Column("inspector", N_("Inspector"), Kind.TEXT),
    Column("finished_on", N_("Finished on"), Kind.DATE),
    Column("caption", N_("Caption"), Kind.TEXT),
    Column("corners", N_("Corners"), Kind.TEXT),
)


def table_title(name: str) -> str:
    return _(BOOKS[name].title if name in BOOKS else _TITLES.get(name) or _plain(name))


def column_for(table: str, name: str) -> Column:
    """Return the column that describes a field, or a plain text one if there is none."""
    known = (*(BOOKS[table].columns if table in BOOKS else ()), *_FIELD_WORK)
    return next((c for c in known if c.field == name), Column(name, _plain(name), Kind.TEXT))


def field_title(table: str, name: str) -> str:
    return _("Kept or withdrawn") if name == EXISTS else _(column_for(table, name).label)


def value_text(table: str, name: str, value: object) -> str:
    """Return a field's value as the window shows it."""
    if name == EXISTS:
        return _("Kept, as edited") if value else _("Withdrawn")
    try:
        return column_for(table, name).shown(value) or _("(empty)")
    except (ValueError, TypeError):  # a declined value may be anything
        return str(value)


def value_as_in_books(table: str, name: str, value: object) -> str:
    """Return a field's value as it is written in a book."""
    if name == EXISTS or value is None:
        return value_text(table, name, value)
    return column_for(table, name).written(value)


def record_title(conflict: Conflict) -> str:
    key = " ".join(map(str, key_of(conflict.place)))
    about = f" ({conflict.about})" if conflict.about else ""
    return _("{field}: {now}", field=table_title(conflict.place.table_name), now=key + about)


def author_text(by: Author, name_of: Callable[[str], str]) -> str:
    who, station = name_of(by.who), station_title(by.station)
    return _("{who} at {station}, {when}", who=who, station=station, when=moment(by.at))


def declined_text(row: DeclinedEdit) -> str:
    """Describe a declined edit: its record, and what was changed."""
    table, values = row.table_name, json.loads(row.change)
    key = " ".join(map(str, key_of(RowId(table, row.row_key))))
    parts = [
        f"{field_title(table, n)} {value_text(table, n, v)}" for n, v in (values or {}).items()
    ]
    what = _("Withdrawn") if values is None else "; ".join(parts)
    record = f"{table_title(table)} {key}".strip()
    return _("{field}: {now}", field=record, now=what) if what else record


def declined_by(row: DeclinedEdit, name_of: Callable[[str], str]) -> str:
    """Say who made a declined edit, where and when."""
    return author_text(Author(row.edit, row.who, row.station, row.at), name_of)


class TableCount(NamedTuple):
    """How many rows of one table a bundle added, changed and withdrew."""

    title: str
    new: int
    changed: int
    gone: int


def counts(outcome: Outcome) -> list[TableCount]:
    return [
        TableCount(table_title(name), count["new"], count["changed"], count["gone"])
        for name, count in outcome.counts.items()
    ]


def remarks(outcome: Outcome) -> list[str]:
    """Return the sentences that tell the user what to note about an import."""
    if outcome.repeated:
        return [_("This bundle was already imported. Nothing changed.")]
    parts = []
    if outcome.first:
        parts.append(
            _(
                "The office's fingerprint is {key}. Ask the office to confirm it.",
                key=outcome.fingerprint,
            )
        )
    if outcome.users:
        parts.append(
            _(
                "This laptop is for {names}. Sign in with the same user name and password as at "
                "the office.",
                names=", ".join(outcome.users),
            )
        )
    if not (outcome.counts or outcome.conflicts or outcome.declined):
        parts.append(_("It holds nothing new."))
    if outcome.earlier_release:
        parts.append(
            _(
                "{name} has an earlier release of sifdesk. The office accepts its work, but the "
                "laptop must be upgraded before it can import the office's bundles.",
                name=outcome.sender,
            )
        )
    if outcome.not_cleared:
        parts.append(
            _(
                "Records that are no longer this laptop's were removed, but copies of them may "
                "remain on its disk. {cause}",
                cause=outcome.not_cleared,
            )
        )
    elif outcome.erased:
        parts.append(
            _(
                "Records and passwords that are no longer this laptop's have been erased. Backups "
                "that you made yourself still hold them, so delete those that you do not need."
            )
        )
    if outcome.gap:
        parts.append(
            _(
                "Some earlier work from {name} has not arrived. Send a bundle to that station, "
                "and its reply will bring the rest.",
                name=outcome.sender,
            )
        )
    if outcome.conflicts:
        parts.append(
            ngettext(
                "There is {count} new conflict. Both values are kept.",
                "There are {count} new conflicts. Both values of each are kept.",
                count=outcome.conflicts,
            )
        )
    if outcome.declined:
        parts.append(
            ngettext(
                "{count} change was not accepted, because only the office may make it.",
                "{count} changes were not accepted, because only the office may make them.",
                count=len(outcome.declined),
            )
        )
    return parts


def _plain(name: str) -> str:
    return name.replace("_", " ").replace("{", "").replace("}", "").capitalize()
