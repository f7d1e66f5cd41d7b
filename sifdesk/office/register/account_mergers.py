"""Merges two accounts of one insured. Approved years, and those before them, are not touched."""

from dataclasses import replace

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.office.board.account_mergers import follow_merger
from sifdesk.office.books.definitions import (
    FACTORIES,
    FACTORY_RETURNS,
    FINDINGS,
    INSUREDS,
    RANKINGS,
    REGISTRATIONS,
    YIELDS,
)
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.payee import PAYEE_FIELDS
from sifdesk.office.books.save import store_records
from sifdesk.office.books.succession import successions
from sifdesk.office.books.succession_checks import against_merging
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.register.account_fields import account_fields, with_kept_accounts
from sifdesk.office.register.preconditions import active_insured, insured_on_record
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import (
    AccountMerger,
    AssessedYield,
    Factory,
    FactoryReturn,
    Finding,
    Insured,
    Ranking,
    Registration,
)
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.register import ReturnCall

_YearRecord = (
    Registration | FactoryReturn | Factory | Ranking | Finding | AssessedYield | ReturnCall
)
_EARLIEST_YEAR = 1900
_PLANTERS = {InsuredKind.PLANTER, InsuredKind.METAYER}
# Taking over the duplicate's bank account or way of payment would get round its second approval.
_NOT_TAKEN_OVER = {"withdrawn_on", *PAYEE_FIELDS}
_MOVED: list[tuple[type[_YearRecord], list[str]]] = [
    (Registration, account_fields(REGISTRATIONS)),
    (FactoryReturn, account_fields(FACTORY_RETURNS)),
    (Factory, account_fields(FACTORIES)),
    (Ranking, account_fields(RANKINGS)),
    (Finding, account_fields(FINDINGS)),
    (AssessedYield, account_fields(YIELDS)),
    (ReturnCall, ["account"]),
]


def first_open_year(connection: Connection) -> int | None:
    """Return the crop year after the last approved one, or None if none is approved."""
    last = connection.scalar(select(func.max(tables.approvals.c.crop_year)))
    return last + 1 if last else None


def merge_accounts(office: Office, duplicate: str, kept: str) -> None:
    """Move the duplicate's land, decisions and balance to the account kept, and withdraw it."""
    with office.changing(Right.APPROVE, "merge accounts", f"{duplicate} {kept}") as change:
        connection = change.connection
        old = insured_on_record(connection, duplicate)
        new = active_insured(connection, kept, "kept")
        if duplicate == kept or duplicate in kept_accounts(connection):
            refuse_field("kept", _("Choose two different accounts that are not merged yet."))
        if old.kind != new.kind and not {old.kind, new.kind} <= _PLANTERS:
            refuse_field("kept", _("These are insureds of different kinds."))
        if why := against_merging(duplicate, kept, successions(connection)):
            refuse_field("kept", why)
        year = first_open_year(connection) or _EARLIEST_YEAR
        follow_merger(change, duplicate, kept, year)
        for kind, fields in _MOVED:
            for field in fields:
                columns = kind.table.c
                where = (columns[field] == duplicate, columns.crop_year >= year)
                for record in read(connection, kind, *where):
                    _move(change, record, with_kept_accounts(record, [field], {duplicate: kept}))
        store_records(change, INSUREDS, [_fill_in_blanks(new, old)])
        change.save(replace(old, withdrawn_on=clock.today()))
        change.save(AccountMerger(account=duplicate, merged_into=kept, from_crop_year=year))
        move_merged_balances(change)


def _fill_in_blanks(kept: Insured, duplicate: Insured) -> Insured:
    """Return the insured that is kept, with the duplicate's particulars where it has none."""
    own, other = INSUREDS.values_of(kept), INSUREDS.values_of(duplicate)
    blank = {name for name, value in own.items() if value in (None, "")} - _NOT_TAKEN_OVER
    return INSUREDS.record_from(own | {name: other[name] for name in blank})


def _move(change: Change, record: _YearRecord, moved: _YearRecord) -> None:
    """Store a record under the account that is kept, unless it clashes with one of its own."""
    if isinstance(moved, Registration) and moved.owner_account == moved.account:
        text = _(
            "One of these accounts is the other's métayer on holding {holding}.",
            holding=moved.holding,
        )
        refuse_field("kept", text)
    if moved.key != record.key:
        if get(change.connection, type(moved), *moved.key):
            text = _(
                "Both accounts have a ranking, finding, yield or call for {year}. Withdraw one "
                "of the two first.",
                year=record.crop_year,
            )
            refuse_field("kept", text)
        change.delete(record)
    change.save(moved)
