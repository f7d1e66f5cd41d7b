"""Records the death of an insured and their heirs (ruling 30)."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.quantities import SquareMetres
from sifdesk.office.books.definitions import DEATHS, HEIRS, INSUREDS
from sifdesk.office.books.identifiers import compact
from sifdesk.office.books.save import store_records
from sifdesk.office.books.succession import (
    Stage,
    Succession,
    by_shares,
    faults_among,
    share_of,
    successions,
)
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date
from sifdesk.office.register.holdings import scan_in
from sifdesk.office.register.numbering import new_account
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Insured, insureds
from sifdesk.store.tables.choices import InsuredKind, PaidThrough
from sifdesk.store.tables.succession import Death, Heir, HeirsAccount, HeirsApproval, SuccessionScan

STAGES = {
    Stage.NO_HEIRS: N_("Payments are held until the heirs or one representative are recorded."),
    Stage.NO_DOCUMENT: N_("Payments are held until the document that names the heirs is recorded."),
    Stage.NOT_APPROVED: N_("Payments are held until a supervisor approves the heirs."),
    Stage.PAYABLE: N_("Payments go to the heirs."),
}


class NamedSuccession(NamedTuple):
    """A succession, with the name of the insured who has died."""

    name: str
    succession: Succession


class HeirsLot(NamedTuple):
    """The part of a holding that an heir's share comes to, and the heir's own account if any."""

    name: str
    account: str | None
    area: SquareMetres


def succession_of(office: Office, account: str) -> Succession | None:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return successions(connection, account).get(account)


def all_successions(office: Office) -> list[NamedSuccession]:
    """List the successions, with those whose payments are held first."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        found = sorted(successions(connection).values(), key=lambda one: one.stage)
        return [NamedSuccession(insured_on_record(connection, s.account).name, s) for s in found]


def heirs_by_key(office: Office) -> dict[tuple[str, str], Heir]:
    """Return every heir, by account and name."""
    with office.reading() as connection:
        return {(heir.account, heir.name): heir for heir in read(connection, Heir)}


def describe_succession(succession: Succession) -> str:
    """Say that the insured has died, and where the payments go or why they are held."""
    death, names = succession.death, succession.paid_to
    died = _("Died on {day}", day=current().date(death.died_on)) if death else _("Has died")
    if succession.stage is not Stage.PAYABLE:
        return f"{died}. {_(STAGES[succession.stage])}"
    return died + ". " + _("Payments go to {names}.", names=names)


def record_succession(
    office: Office,
    death: Death,
    heirs: Sequence[Heir],
    seen: Succession | None = None,
    scans: Sequence[Path] = (),
) -> None:
    """Store a death, with these heirs in place of any on record, and with scans of the papers.

    `seen` is what the form was opened on. The heirs may be left for later.
    """
    account, contents = death.account, [scan_in(file) for file in scans]
    check_date("died_on", death.died_on)
    for _column, fault in faults_among(heirs) if heirs else ():
        raise Refused(fault)
    with office.changing(Right.KEEP_REGISTER, "record succession", account) as change:
        connection, names = change.connection, {heir.name for heir in heirs}
        now = _unchanged(connection, account, seen)
        store_records(change, DEATHS, [death])
        change.delete(*(heir for heir in (now.heirs if now else ()) if heir.name not in names))
        if heirs:
            store_records(change, HEIRS, heirs)
        for name, content in contents:
            digest, day = change.attach(content), clock.today()
            if not get(connection, SuccessionScan, account, digest):
                change.add(SuccessionScan(account=account, digest=digest, name=name, day=day))


def withdraw_succession(office: Office, seen: Succession) -> None:
    """Remove a death that was recorded by mistake, with its heirs. The journal keeps them."""
    account = seen.account
    with office.changing(Right.APPROVE, "withdraw succession", account) as change:
        _unchanged(change.connection, account, seen)
        for kind in (Death, Heir, HeirsApproval, SuccessionScan):
            change.delete(*read(change.connection, kind, kind.table.c.account == account))


def scans_of(office: Office, account: str) -> list[SuccessionScan]:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return read(connection, SuccessionScan, SuccessionScan.table.c.account == account)


def lots_by_share(office: Office, account: str, area: SquareMetres) -> list[HeirsLot]:
    """Propose a partition of an area by the heirs' shares. The deed may say otherwise."""
    with office.reading() as connection:
        heirs = _with_shares(connection, account)
        areas = by_shares(area, heirs) if heirs else []
        return [
            HeirsLot(heir.name, _own_account(connection, heir), part)
            for heir, part in zip(heirs, areas, strict=True)
        ]


def open_heirs_accounts(office: Office, account: str) -> None:
    """Give each heir who has no account one of their own, so that land can go to them."""
    with office.changing(Right.KEEP_REGISTER, "open heirs accounts", account) as change:
        for heir in _with_shares(change.connection, account):
            if _own_account(change.connection, heir):
                continue
            insured = Insured(
                account=new_account(change),
                name=heir.name,
                kind=InsuredKind.PLANTER,
                address=heir.address,
                language=heir.language,
                identity_number=compact(heir.identity_number) or None,
                bank_account=compact(heir.bank_account) or None,
                bank=heir.bank,
                paid_through=PaidThrough.DIRECT if heir.bank_account else None,
            )
            store_records(change, INSUREDS, [insured])
            change.save(HeirsAccount(account=account, name=heir.name, to_account=insured.account))


def _with_shares(connection: Connection, account: str) -> list[Heir]:
    succession = successions(connection, account).get(account)
    return [heir for heir in succession.heirs if share_of(heir)] if succession else []


def _own_account(connection: Connection, heir: Heir) -> str | None:
    """Return the account that was opened for an heir, or else one with their identity number."""
    if opened := get(connection, HeirsAccount, *heir.key):
        return opened.to_account
    if not (identity := compact(heir.identity_number)):
        return None
    query = select(insureds.c.account).where(
        insureds.c.folded.contains(identity.lower(), autoescape=True),
        insureds.c.withdrawn_on.is_(None),
        insureds.c.account != heir.account,
    )
    found: str | None = connection.scalar(query.order_by(insureds.c.account).limit(1))
    return found


def _unchanged(connection: Connection, account: str, seen: Succession | None) -> Succession | None:
    """Return the succession on record, or refuse if it is not the one that the user saw."""
    now = successions(connection, account).get(account)
    if (now and (now.death, now.heirs)) != (seen and (seen.death, seen.heirs)):
        raise Refused(
            _("Somebody changed this succession in the meantime. Close it and open it again.")
        )
    return now
