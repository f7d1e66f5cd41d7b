"""Takes back work in the register, by a new journal entry, while nothing depends on it."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection, or_, select, union

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, message
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.imports.put_back import InTheWay, put_back, written_by
from sifdesk.office.money.ledger import lines_of, post, stored_message
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.register.dependants import what_depends_on
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import Condition, get, read, read_as
from sifdesk.store.schema import Journalled
from sifdesk.store.tables import RECORD_TYPES
from sifdesk.store.tables.books import Insured, lineage
from sifdesk.store.tables.core import Attachment, JournalEntry
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.store.tables.money import LedgerEntry, Posting
from sifdesk.store.tables.register import LastNumber, transfers
from sifdesk.store.tables.signing import EditReason

OWN_HOURS = 12  # for this long, people may undo their own work without a supervisor
_J = tables.journal.c
_UNDO, _MOST_LISTED, _MOST_NAMED = "undo", 500, 8
# The journal's actions that can be undone, each with its wording.
_ACTIONS = {
    "add insured": N_("New insured: {subject}"),
    "edit": N_("Change in {book}: {subject}"),
    "withdraw": N_("Withdrawal from {book}: {subject}"),
    "reinstate": N_("Reinstatement of account {subject}"),
    "register": N_("Registration: {subject}"),
    "change area": N_("Change of area: {subject}"),
    "attach document": N_("Scan attached to holding {subject}"),
    "transfer": N_("Transfer or split of {subject}"),
    "merge holdings": N_("Merger of holdings {subject}"),
    "merge accounts": N_("Merger of accounts {subject}"),
    "call for return": N_("Call for a return: {subject}"),
    "receive return": N_("Return received from account {subject}"),
    "record succession": N_("Death or heirs of account {subject}"),
    "withdraw succession": N_("Death taken off account {subject}"),
    "open heirs accounts": N_("Accounts for the heirs of account {subject}"),
}
_OF_A_BOOK = ("add insured", "edit", "withdraw", "reinstate")  # the subject starts with its name
_NOTICES = {
    "register": ("registration-acknowledgement", "late-fee-notice"),
    "change area": ("rectification-notice",),
    "transfer": ("transfer-notice",),
    "call for return": ("call-for-return",),
    "record succession": ("succession-notice",),
}
_OF_AN_ACCOUNT = (  # the subject ends with it
    *("register", "merge accounts", "receive return"),
    *("record succession", "withdraw succession", "open heirs accounts"),
)
_OF_A_SUPERVISOR = ("merge accounts", "withdraw succession")
# Numbers given out, scans, reasons and letters stay. The ledger gets contrary entries.
_STAY = (LastNumber, Attachment, EditReason, IssuedLetter, LedgerEntry, Posting)
_PUT_BACK = {
    name: kind
    for name, kind in RECORD_TYPES.items()
    if issubclass(kind, Journalled) and kind not in _STAY
}


class Saved(NamedTuple):
    """A journal entry, without its rows."""

    entry: int
    at: str
    who: str
    action: str
    subject: str
    undone_by: str = ""  # who undid it
    name: str = ""  # of the insured, if the subject ends with an account

    @property
    def can_be_undone(self) -> bool:
        """Whether it is of a kind that can be. Something may still depend on it."""
        book = BOOKS.get(self.subject.partition(" ")[0])
        if self.action in _OF_A_BOOK:
            return book is not None and book.right is Right.KEEP_REGISTER
        return self.action in _ACTIONS

    @property
    def what(self) -> str:
        named = f"{self.subject}, {self.name}" if self.name else self.subject
        if self.action not in _OF_A_BOOK:
            return _(_ACTIONS[self.action], subject=named)
        book, _space, subject = named.partition(" ")
        return _(_ACTIONS[self.action], book=_(BOOKS[book].title), subject=subject)


def recent_work(office: Office, containing: str = "") -> list[Saved]:
    """List the latest work that can be undone, or only that on a holding or an account."""
    text, land, sold = containing.strip(), tables.registrations.c, transfers.c
    past = tables.superseded.c
    was_named = (
        past.table_name.in_([tables.registrations.name, transfers.name, tables.insureds.name]),
        past.row.contains(f'"{text}"', autoescape=True),
    )
    of_account = union(
        select(past.first_entry).where(*was_named),
        select(past.last_entry).where(*was_named),
        select(land.entry).where(land.account == text),
        select(sold.entry).where(
            or_(sold.from_account == text, sold.to_account == text, sold.holding == text)
        ),
        select(lineage.c.entry).where(lineage.c.holding == text),
        select(tables.insureds.c.entry).where(tables.insureds.c.account == text),
    )
    named = or_(_J.subject.icontains(text, autoescape=True), _J.entry.in_(of_account))
    where = [named] if text else []
    with office.reading() as connection:
        undone = {one.subject: one.who for one in _latest(connection, None, _J.action == _UNDO)}
        found = _latest(connection, _MOST_LISTED, _J.action.in_(list(_ACTIONS)), *where)
        found = [_with_name(connection, one) for one in found]
    return [s._replace(undone_by=undone.get(str(s.entry), "")) for s in found if s.can_be_undone]


def saved_as(office: Office, number: int) -> Saved:
    """Return the work that a journal entry recorded, or refuse if no such work can be undone."""
    with office.reading() as connection:
        found = [_with_name(connection, one) for one in _latest(connection, 1, _J.entry == number)]
    if not (found and found[0].can_be_undone):
        raise Refused(_("This was not saved in the register, so it cannot be undone here."))
    return found[0]


def just_saved(office: Office, since: int) -> Saved | None:
    """Return the user's last piece of work after a journal entry, if it can be undone.

    The letter that is printed after saving does not count as another piece of work.
    """
    is_letter = _J.tables.contains(f" {IssuedLetter.table.name} ")
    with office.reading() as connection:
        last = _latest(connection, 1, _J.entry > since, _J.who == office.who, ~is_letter)
        if not (last and last[0].can_be_undone) or _is_undone(connection, last[0].entry):
            return None
        return _with_name(connection, last[0]) if is_own_and_recent(office, last[0]) else None


def is_own_and_recent(office: Office, saved: Saved) -> bool:
    age = datetime.now(UTC) - datetime.fromisoformat(saved.at)
    return saved.who == office.who and age < timedelta(hours=OWN_HOURS)


def undo(office: Office, number: int, reason: str | None = None) -> None:
    """Put the register back as it was before a journal entry, in what that entry changed.

    Only a supervisor can reverse somebody else's work, or older work, and must give a reason.
    """
    saved, reason = saved_as(office, number), (reason or "").strip()
    is_own = is_own_and_recent(office, saved)
    right = (
        Right.KEEP_REGISTER if is_own and saved.action not in _OF_A_SUPERVISOR else Right.APPROVE
    )
    if not office.may(right) and office.may(Right.KEEP_REGISTER):
        raise NotPermitted(_("You can undo only what you have just saved. Ask a supervisor."))
    with office.changing(right, "undo", str(number)) as change:
        connection = change.connection
        entry = get(connection, JournalEntry, number)
        if entry is None or _is_undone(connection, number):
            raise Refused(_("This has already been undone."))
        if not (is_own or reason):
            refuse_field("reason", _("Say why this is being reversed."))
        written = written_by(entry, _PUT_BACK)
        if later := what_depends_on(connection, number, written):
            text = _("This cannot be undone, because later work depends on it:")
            more = ["…"] if len(later) > _MOST_NAMED else []
            raise Refused("\n".join([text, *(f"• {line}" for line in later[:_MOST_NAMED]), *more]))
        try:
            put_back(change, number, written)
        except InTheWay as why:
            raise Refused(_("This cannot be undone: {why}.", why=str(why))) from why
        _reverse_postings(change, number, reason)
        if reason:
            change.add(EditReason(number=change.entry, reason=reason))


def notices_issued_for(office: Office, saved: Saved) -> list[IssuedLetter]:
    """Return the register's notices, issued since, to those whom a piece of work concerned."""
    with office.reading() as connection:
        entry = get(connection, JournalEntry, saved.entry)
        accounts = {
            str(getattr(record, field))
            for rows in (written_by(entry, _PUT_BACK) if entry else ())
            for record in [*rows.added, *rows.after]
            for field in ("account", "from_account", "to_account")
            if hasattr(record, field)
        }
        letters = IssuedLetter.table.c
        where = (letters.batch > saved.entry, letters.account.in_(sorted(accounts)))
        return read(
            connection, IssuedLetter, letters.kind.in_(_NOTICES.get(saved.action, ())), *where
        )


def _reverse_postings(change: Change, number: int, reason: str) -> None:
    """Post the contrary of each ledger entry that a journal entry made, such as a merger's."""
    posted = read(change.connection, LedgerEntry, LedgerEntry.table.c.entry == number)
    for one in reversed(posted):
        lines = lines_of(change.connection, [one.number])
        post(
            change,
            f"undo/{one.number}",
            clock.today(),
            message("Undone: {entry}", entry=stored_message(one.description)),
            [line._replace(amount=-line.amount) for line in lines],
            kind=one.kind,
            origin=one.origin,
            authority=reason,
        )
    if posted:
        move_merged_balances(change)


def _is_undone(connection: Connection, number: int) -> bool:
    undoing = (_J.entry > number, _J.action == _UNDO, _J.subject == str(number))
    return bool(_latest(connection, 1, *undoing))


def _latest(connection: Connection, most: int | None, *where: Condition) -> list[Saved]:
    query = select(_J.entry, _J.at, _J.who, _J.action, _J.subject).where(*where)
    return read_as(connection, Saved, query.order_by(_J.entry.desc()).limit(most))


def _with_name(connection: Connection, saved: Saved) -> Saved:
    book, last = saved.subject.partition(" ")[0], saved.subject.rpartition(" ")[2]
    is_of_an_account = saved.action in _OF_AN_ACCOUNT or book == Insured.table.name
    insured = get(connection, Insured, last) if is_of_an_account else None
    return saved._replace(name=insured.name) if insured else saved
