"""What a restore leaves for a supervisor to go through, in words."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence, Sized
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.core.stored_working import thaw_text
from sifdesk.store.records import read
from sifdesk.store.tables.restoring import Dropped, DroppedKind, Outcome, dropped_work

_MOST_LISTED = 6
_SEVERAL = {
    DroppedKind.RUN: N_("{count} payment runs"),
    DroppedKind.RETURNS: N_("{count} groups of payments that came back"),
    DroppedKind.RECEIPT: N_("{count} receipts and remittances"),
    DroppedKind.ENTRY: N_("{count} other entries in the ledger"),
    DroppedKind.APPROVAL: N_("{count} approvals of a crop year"),
    DroppedKind.LETTERS: N_("{count} batches of letters"),
    DroppedKind.TEA: N_("{count} transactions at the tea desk"),
}


class Loss(NamedTuple):
    """What a restore drops."""

    waiting: list[Dropped]
    changes: int  # how many journal entries are dropped in all, where that is known

    def before(self, *, in_full: bool = False) -> list[str]:
        """Return the lines that warn of it."""
        lines = []
        if self.changes:
            lines.append(
                ngettext(
                    "Restoring drops {count} later change to the records.",
                    "Restoring drops {count} later changes to the records.",
                    self.changes,
                )
            )
        if self.waiting:
            lines.append(_("Payments will be held until a supervisor has gone through these:"))
        listed = map(described, self.waiting) if in_full else summary(self.waiting)
        return [*lines, *(f"• {one}" for one in listed)]

    def after(self) -> list[str]:
        """Return the lines that say what is left to do."""
        listed = [f"• {one}" for one in summary(self.waiting)]
        return [hold_in_words(self.waiting), *listed] if listed else []


def waiting_work(connection: Connection) -> list[Dropped]:
    dropped = dropped_work.c
    return read(connection, Dropped, dropped.outcome == Outcome.WAITING, order_by=[dropped.number])


def summary(work: Sequence[Dropped]) -> list[str]:
    """Describe each piece of work or, if there are many, total those of a kind."""
    if len(work) <= _MOST_LISTED:
        return list(map(described, work))
    alike = defaultdict[str, list[Dropped]](list)
    for one in work:
        alike[_SEVERAL.get(one.kind) or N_("{count} other items")].append(one)
    return [
        _with_amount(_(text, count=len(some)), some) if some[1:] else described(some[0])
        for text, some in alike.items()
    ]


def described(one: Dropped) -> str:
    """Return a piece of dropped work in words, with its amount."""
    return _with_amount(in_words(one.what), [one])


def in_words(what: str) -> str:
    """Return a stored description in the user's language."""
    return current().say(thaw_text(json.loads(what)))


def hold_in_words(waiting: Sized) -> str:
    """Say whether payments are held, given the work that waits."""
    if not waiting:
        return _("There is nothing left to check after a restore, and payments are not on hold.")
    return ngettext(
        "Payments are on hold until a supervisor has gone through {count} item from the restore.",
        "Payments are on hold until a supervisor has gone through {count} items from the restore.",
        len(waiting),
    )


def _with_amount(text: str, work: Iterable[Dropped]) -> str:
    amount = sum(one.amount or 0 for one in work)
    return f"{current().rupees(amount)} – {text}" if amount else text
