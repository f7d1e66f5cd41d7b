"""Lets a second person confirm the Board's figures, and stops people accepting their own."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import StoredCheck
from sifdesk.office.assessment.hand_edits import reason_for
from sifdesk.office.assessment.row_changes import (
    Act,
    RowChange,
    act_numbered,
    changes_made_by,
    first_entry_with_users,
    history_of,
    steps,
    year_of_row,
)
from sifdesk.office.assessment.second_person import (
    BOARDS_BOOKS,
    approvers,
    is_decided,
    mark_of,
    unconfirmed,
)
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.core.settings import set_setting
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.rows import with_key
from sifdesk.store.tables.assessment import Acceptance
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.core import Setting
from sifdesk.store.tables.signing import Confirmation

_SETTING = "own_checks_barred"
_FORMAT_WITHOUT_THE_SETTING = "0001"


class ChangeToConfirm(NamedTuple):
    """One row of an act that waits for a second person."""

    act: Act
    names: str
    change: RowChange
    why: str
    may_confirm: bool  # whether the signed-in user may


def changes_to_confirm(office: Office, crop_year: int) -> list[ChangeToConfirm]:
    """Return the rows that wait for a second person in a crop year.

    An act is confirmed whole, so what it wrote for other years is listed with it.
    """
    office.require(Right.SEE_AMOUNTS)
    names, found = [book.name for book in BOARDS_BOOKS], []
    with office.reading() as connection:
        for one in unconfirmed(connection, crop_year):
            if get(connection, Acceptance, crop_year, mark_of(one.act)):
                continue
            listed = {(change.book, change.record.key) for change in one.changes}
            others = [
                change
                for change in changes_made_by(connection, one.act.entry, names)
                if (change.book, change.record.key) not in listed
                and year_of_row(change.record) != crop_year
                and any(map(is_decided, change.records))
            ]
            why = reason_for(connection, one.act.entry)
            may = not _why_not(office, connection, one.act)
            found += [
                ChangeToConfirm(one.act, one.names, change, why, may)
                for change in (*one.changes, *others)
            ]
    return found


def confirm_changes(office: Office, crop_year: int, entries: Collection[int]) -> None:
    """Confirm, as the second person, the Board's figures that these journal entries wrote."""
    with office.changing(Right.ASSESS, "confirm", str(crop_year)) as change:
        acts = [one.act for one in unconfirmed(change.connection, crop_year)]
        acts = [act for act in acts if act.entry in entries]
        if len(acts) < len(set(entries)):
            raise Refused(_("That has been changed or confirmed in the meantime. Check it again."))
        for act in acts:
            if refusal := _why_not(office, change.connection, act):
                raise NotPermitted(refusal)
            change.add(Confirmation(number=act.entry))


def _why_not(office: Office, connection: Connection, act: Act) -> str:
    """Return why the user may not confirm an act, or "". One of the two must be an approver."""
    if office.login in act.logins:
        return _("You entered this yourself, so somebody else must confirm it.")
    if not approvers(connection) & {office.login, *act.logins}:
        return _("A supervisor must confirm this.")
    return ""


def own_checks_are_barred(connection: Connection) -> bool:
    """Tell whether people are stopped from accepting a check on their own entry.

    They are unless the office says otherwise, or is older than the setting.
    """
    if chosen := get(connection, Setting, _SETTING):
        return chosen.value == YesNo.YES
    return act_numbered(connection, 1).subject != _FORMAT_WITHOUT_THE_SETTING


def bar_own_checks(office: Office, *, barred: bool) -> None:
    set_setting(office, _SETTING, str(YesNo.YES if barred else YesNo.NO))


def refuse_own_entries(
    office: Office, connection: Connection, checks: Sequence[StoredCheck]
) -> None:
    """Refuse, where the setting is on, if any of these checks is on the user's own entry."""
    since = first_entry_with_users(connection)
    if since is None or not own_checks_are_barred(connection):
        return
    journal = tables.journal.c
    by_user = select(journal.entry, journal.who).where(
        journal.entry > since, journal.who.contains(office.who, autoescape=True)
    )
    own = {entry for entry, who in connection.execute(by_user) if office.who in who.split(", ")}
    lines = [
        f"- {current().say(one.check.message)}"
        for one in checks
        if (
            office.who in one.authors
            if one.authors
            else own & _entries(connection, one.check.source)
        )
    ]
    if lines:
        heading = _("These checks are on your own entries, so somebody else must settle them:")
        raise NotPermitted("\n".join([heading, *lines]))


def _entries(connection: Connection, source: Source) -> set[int]:
    """Return the journal entries that gave a source's rows their figures, or withdrew its row."""
    book = BOOKS.get(source.book)
    if book is None:
        return set()
    if len(source.key) < len(book.keys):
        rows = select(book.table.c.entry).where(*with_key(book.table, source.key))
        return set(connection.scalars(rows.distinct()))
    history = steps(history_of(connection, book, source.key))
    last = {
        column.field: entry
        for entry, change in history
        for column in change.columns
        if column not in book.keys
    }
    return set(last.values())
