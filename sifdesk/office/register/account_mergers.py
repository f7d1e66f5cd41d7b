"""Merging two accounts of one insured. Approved years, and those before them, are not touched."""

from sqlalchemy import Connection, Table, func, select

from sifdesk.language import _
from sifdesk.office.board.account_mergers import follow_merger
from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.save import store_typed
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.merged_accounts import sweep_merged
from sifdesk.office.register.preconditions import insured_on_record, open_account
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records
from sifdesk.store.tables.books import account_mergers, factories

_EARLIEST = 1900
_PLANTERS = {"planter", "metayer"}
# Never the bank account: that would get round its second approval.
_FILLED_IN = ("address", "phone", "language", "joint_names", "identity_number")
_MOVED = (
    (tables.registrations, "account"),
    (tables.registrations, "owner_account"),
    (tables.factory_returns, "miller_account"),
    (factories, "miller_account"),
    (tables.rankings, "account"),
    (tables.findings, "account"),
    (tables.yields, "account"),
    (tables.register.return_calls, "account"),
)


def first_open_year(connection: Connection) -> int | None:
    """The crop year after the last approved one, if any is approved."""
    last = connection.scalar(select(func.max(tables.approvals.c.crop_year)))
    return last + 1 if last else None


def merge_accounts(office: Office, duplicate: str, kept: str) -> None:
    with office.changing(Right.APPROVE, "merge accounts", f"{duplicate} {kept}") as change:
        connection = change.connection
        old, new = insured_on_record(connection, duplicate), open_account(connection, kept, "kept")
        if duplicate == kept or duplicate in kept_accounts(connection):
            refuse_field("kept", _("Choose two different accounts that are not merged yet."))
        if old["kind"] != new["kind"] and not {old["kind"], new["kind"]} <= _PLANTERS:
            refuse_field("kept", _("These are insureds of different kinds."))
        year = first_open_year(connection) or _EARLIEST
        follow_merger(change, duplicate, kept, year)
        for table, column in _MOVED:
            query = select(table).where(table.c[column] == duplicate, table.c.crop_year >= year)
            for row in records(connection, query):
                _move(change, table, row, {**row, column: kept})
        filled = {name: new[name] or old[name] for name in _FILLED_IN}
        store_typed(change, INSUREDS, [{"account": kept, **filled}])
        change.put(tables.insureds, account=duplicate, withdrawn_on=clock.today().isoformat())
        change.put(account_mergers, account=duplicate, merged_into=kept, from_crop_year=year)
        sweep_merged(change)


def _move(change: Change, table: Table, row: Record, moved: Record) -> None:
    if moved.get("owner_account") and moved["owner_account"] == moved["account"]:
        text = _("One is the other's métayer on holding {holding}.", holding=row["holding"])
        refuse_field("kept", text)
    key = [moved[column.name] for column in table.primary_key]
    if key != [row[column.name] for column in table.primary_key]:
        if find(change.connection, table, *key):
            text = _(
                "Both accounts have a ranking, finding, yield or call for {year}. Withdraw one "
                "of the two first.",
                year=row["crop_year"],
            )
            refuse_field("kept", text)
        change.remove(table, [tuple(row.values())])
    change.put(table, **moved)
