"""Sections 28(5A), 45(4) and 53(2): compensation that the Board holds back."""

from collections.abc import Iterable

from sqlalchemy import Connection, select

from sifdesk.law.decisions import DecisionKind, kinds_that_hold_payment
from sifdesk.store.rows import fetch
from sifdesk.store.tables.decisions import decisions


def withheld_accounts(connection: Connection, crop_year: int) -> dict[str, str]:
    """Return the section under which each account's compensation is still withheld."""
    columns = decisions.c
    query = select(columns.account, columns.kind).where(
        columns.crop_year == crop_year,
        columns.kind.in_([kind.value for kind in kinds_that_hold_payment()]),
        columns.ended_on.is_(None),
    )
    rows = fetch(connection, query.order_by(columns.number.desc()))
    return {account: DecisionKind(kind).power.section for account, kind in rows}


def decided_since(
    connection: Connection, crop_year: int, kinds: Iterable[DecisionKind], entry: int
) -> list[str]:
    """Return the accounts with such a decision in force, recorded after a journal entry."""
    columns = decisions.c
    query = select(columns.account).where(
        columns.crop_year == crop_year,
        columns.kind.in_([kind.value for kind in kinds]),
        columns.ended_on.is_(None),
        columns.entry > entry,
    )
    return list(connection.scalars(query))
