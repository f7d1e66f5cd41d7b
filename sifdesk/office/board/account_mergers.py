"""The Board's decisions follow a merged account, in the crop years that are still open."""

from dataclasses import replace

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.decisions import Decision
from sifdesk.law.reductions import NEGLECT
from sifdesk.office.board.decision_checks import areas_in_force
from sifdesk.office.board.records import (
    find_numbered,
)
from sifdesk.office.books.decision_conflicts import conflict, decisions_in_force
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.tables.decisions import (
    BoardDecision,
    decisions,
)


def follow_merger(change: Change, duplicate: str, kept: str, from_crop_year: int) -> None:
    """Move the duplicate account's decisions to the account that is kept.

    Call it before the land moves. It refuses if a decision would come to mean something else.
    """
    in_force = decisions_in_force(change.connection, decisions.c.crop_year >= from_crop_year)
    for decision in in_force:
        if not {duplicate, kept} & {decision.account, decision.other_account}:
            continue
        moved = decision._replace(
            account=kept if decision.account == duplicate else decision.account,
            other_account=kept if decision.other_account == duplicate else decision.other_account,
        )
        other = kept if decision.account == duplicate else duplicate
        if (
            moved.account == moved.other_account
            or conflict(moved, in_force)
            or _would_spread(change.connection, decision, other)
        ):
            why = _(
                "Decision {number} of the Board could not apply to the merged account. Revoke it, "
                "merge the accounts, and record what the Board now decides.",
                number=decision.number,
            )
            refuse_field("kept", why)
        stored = find_numbered(change.connection, BoardDecision, decision.number)
        change.save(replace(stored, account=moved.account, other_account=moved.other_account))


def _would_spread(connection: Connection, decision: Decision, other: str) -> bool:
    """Tell whether a cut of one account's land in an area would reach the other's land too."""
    if decision.kind not in NEGLECT or decision.holding:
        return False
    land, areas = tables.registrations.c, areas_in_force(connection, decision.crop_year)
    query = select(land.factory_area).where(
        land.crop_year == decision.crop_year, land.account == other
    )
    return decision.enlarged_area in map(areas.get, connection.scalars(query))
