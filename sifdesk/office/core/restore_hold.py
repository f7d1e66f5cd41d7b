"""After a restore, holds money until a supervisor has been through what was dropped."""

from collections.abc import Collection

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.tables.restoring import DroppedKind, Outcome, dropped_work

# A debt that these had settled is shown as owing again, and must not be collected twice.
SETTLING_DEBTS = (DroppedKind.RECEIPT, DroppedKind.RUN)
OF_THE_TEA_DESK = (DroppedKind.TEA, DroppedKind.TEA_CHECK)


def refuse_if_held(connection: Connection, by: Collection[DroppedKind] = (*DroppedKind,)) -> None:
    """Refuse while dropped work of one of these kinds waits for a supervisor."""
    dropped = dropped_work.c
    waiting = select(dropped.number).where(dropped.outcome == Outcome.WAITING, dropped.kind.in_(by))
    if connection.scalar(waiting.limit(1)):
        raise Refused(
            _(
                "Payments are on hold because a backup was restored, so that nothing is paid "
                "twice. A supervisor must first go through the list in Money > After the restore "
                "(or sifdesk dropped list)."
            )
        )
