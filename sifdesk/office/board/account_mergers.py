"""The Board's decisions follow a merged account, in the crop years that are still open."""

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.decisions import Decision
from sifdesk.law.reductions import NEGLECT
from sifdesk.office.board.decision_checks import areas_in_force
from sifdesk.office.books.decision_conflicts import conflict, in_force
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.tables.decisions import decisions


def follow_merger(change: Change, duplicate: str, kept: str, from_crop_year: int) -> None:
    """Called before the land moves. A decision that would come to mean something else refuses."""
    standing = in_force(change.connection, decisions.c.crop_year >= from_crop_year)
    for row in standing:
        if not {duplicate, kept} & {row.account, row.other_account}:
            continue
        named = {
            name: kept for name in ("account", "other_account") if getattr(row, name) == duplicate
        }
        moved = row._replace(
            account=named.get("account", row.account),
            other_account=named.get("other_account", row.other_account),
        )
        other = kept if row.account == duplicate else duplicate
        if (
            moved.account == moved.other_account
            or conflict(moved, standing)
            or _would_spread(change.connection, row, other)
        ):
            why = _(
                "Decision {number} of the Board cannot stand once these accounts are one. Revoke "
                "it, merge them, and record what the Board now decides.",
                number=row.number,
            )
            refuse_field("kept", why)
        change.put(decisions, number=row.number, **named)


def _would_spread(connection: Connection, row: Decision, other: str) -> bool:
    """A cut of one account's land in an area must not reach the other's."""
    if row.kind not in NEGLECT or row.holding:
        return False
    held, areas = tables.registrations.c, areas_in_force(connection, row.crop_year)
    query = select(held.factory_area).where(held.crop_year == row.crop_year, held.account == other)
    return row.enlarged_area in map(areas.get, connection.scalars(query))
