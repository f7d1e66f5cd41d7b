"""Section 33: who has forfeited a crop year, by a decision of the Board or in the findings book."""

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.records import Forfeiture
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.rows import rows_as_of
from sifdesk.store.tables.choices import InsuredKind, YesNo


def forfeitures(connection: Connection, first: int, last: int, as_of: int) -> list[Forfeiture]:
    """Return the forfeitures of these crop years, as they stood after a journal entry."""
    span, who = ("crop_year", first, last), ("crop_year", "account")
    found = rows_as_of(connection, tables.findings, (*who, "forfeited"), as_of, span)
    table, fields = tables.decisions.decisions, (*who, "kind", "ended_on")
    return sorted(
        {Forfeiture(year, account) for year, account, said in found if said == YesNo.YES}
        | {
            Forfeiture(year, account)
            for year, account, kind, ended_on in rows_as_of(connection, table, fields, as_of, span)
            if kind == DecisionKind.FORFEITURE and not ended_on
        }
    )


def forfeited_message(account: str, crop_year: int) -> str:
    return _(
        "Account {account} has forfeited crop year {year} (s33), so nothing is paid to it.",
        account=account,
        year=crop_year,
    )


def forfeited_accounts(
    connection: Connection, crop_year: int, as_of: int | None = None
) -> set[str]:
    """Return the accounts that get no compensation, advance or transport allowance that year.

    A miller is never among them, since section 33 is about planters and métayers.
    """
    entry = head(connection) if as_of is None else as_of
    found = forfeitures(connection, crop_year, crop_year, entry)
    insureds = tables.insureds.c
    millers = select(insureds.account).where(insureds.kind == InsuredKind.MILLER)
    return {one.account for one in found} - set(connection.scalars(millers) if found else ())
