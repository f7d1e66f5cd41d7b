"""A second person's approval of who is paid for an insured who has died, and where."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.books.payee import account_and_bank
from sifdesk.office.books.succession import Stage, digest_of, is_representative, successions
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of
from sifdesk.store.rows import rows_as_of
from sifdesk.store.tables.succession import Death, Heir, HeirsApproval, heirs


class HeirsRequest(NamedTuple):
    """Heirs who are not paid until a supervisor has approved them."""

    account: str
    death: Death
    heirs: list[Heir]

    @property
    def entry(self) -> int:
        """The journal entry that last changed one of the heirs."""
        return max(heir.entry for heir in self.heirs)

    @property
    def wording(self) -> str:
        """The document, and a line for each heir."""
        lines = [
            " · ".join(
                (
                    heir.name,
                    _("Representative") if is_representative(heir) else heir.share,
                    account_and_bank(heir) or _("Syndicate"),
                )
            )
            for heir in self.heirs
        ]
        return "\n".join([self.death.document or "", *lines])


def heirs_to_approve(connection: Connection, account: str | None = None) -> list[HeirsRequest]:
    return [
        HeirsRequest(one.account, one.death, one.heirs)
        for one in successions(connection, account).values()
        if one.death and one.stage is Stage.NOT_APPROVED
    ]


def approve_heirs(office: Office, change: Change, seen: HeirsRequest) -> None:
    """Let these heirs be paid. Nobody who entered or changed one of them may approve."""
    for who in _authors(change.connection, _still_waiting(change.connection, seen)):
        office.refuse_own_work(who)
    change.save(HeirsApproval(account=seen.account, digest=digest_of(seen.heirs)))


def reject_heirs(change: Change, seen: HeirsRequest) -> None:
    """Go back to the heirs who were last approved, or to none."""
    connection, account = change.connection, _still_waiting(change.connection, seen).account
    approved_at = _approved_at(connection, account)
    keys = rows_as_of(connection, heirs, ("account", "name"), approved_at)
    earlier = [get_as_of(connection, Heir, key, approved_at) for key in keys if key[0] == account]
    names = {heir.name for heir in earlier if heir}
    change.delete(*(heir for heir in seen.heirs if heir.name not in names))
    change.save(*filter(None, earlier))


def _still_waiting(connection: Connection, seen: HeirsRequest) -> HeirsRequest:
    waiting = heirs_to_approve(connection, seen.account)
    if waiting != [seen]:
        text = _(
            "The request for account {account} has changed in the meantime. Check it again.",
            account=seen.account,
        )
        raise Refused(text)
    return waiting[0]


def _approved_at(connection: Connection, account: str) -> int:
    approval = get(connection, HeirsApproval, account)
    return approval.entry if approval else 0


def _authors(connection: Connection, request: HeirsRequest) -> list[str]:
    """Return who has added, changed or removed an heir since the last approval."""
    past, journal = tables.superseded.c, tables.journal.c
    own = past.row_key.startswith(f'["{request.account}",', autoescape=True)
    replaced = connection.scalars(select(past.last_entry).where(past.table_name == heirs.name, own))
    entries = {*replaced, *(heir.entry for heir in request.heirs)}
    since = journal.entry > _approved_at(connection, request.account)
    wrote = journal.entry.in_(entries), journal.action != "reject bank account"
    return list(connection.scalars(select(journal.who).where(since, *wrote)))
