"""Who succeeds an insured who has died, and whether they can be paid yet (ruling 30)."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from enum import IntEnum, auto
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.quantities import apportion
from sifdesk.office.books.identifiers import compact
from sifdesk.store.records import read
from sifdesk.store.rows import json_bytes
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.core import users
from sifdesk.store.tables.succession import Death, Heir, HeirsApproval

_SHARE = re.compile(r"[0-9]{1,9}(/[0-9]{1,9}|\.[0-9]{1,20})?")
_CELL_ERROR = Fraction(1, 10**13)  # a workbook holds the fraction 1/3 as 0.333333333333333


class Stage(IntEnum):
    """How far a succession has come. Payments are held until the last stage."""

    NO_HEIRS = auto()
    NO_DOCUMENT = auto()
    NOT_APPROVED = auto()
    PAYABLE = auto()


class Succession(NamedTuple):
    """All that is on record about the succession of one insured."""

    account: str
    death: Death | None  # None if only the heirs have been imported
    heirs: list[Heir]  # in the order of their names
    is_approved: bool

    @property
    def representative(self) -> Heir | None:
        return next(filter(is_representative, self.heirs), None)

    @property
    def payees(self) -> list[Heir]:
        """The people to whom the insured's money goes."""
        return [self.representative] if self.representative else self.heirs

    @property
    def paid_to(self) -> str:
        return ", ".join(heir.name for heir in self.payees)

    @property
    def died_on(self) -> date | None:
        return self.death.died_on if self.death else None

    @property
    def stage(self) -> Stage:
        if not self.heirs or any(faults_among(self.heirs)):
            return Stage.NO_HEIRS
        if not (self.death and self.death.document):
            return Stage.NO_DOCUMENT
        return Stage.PAYABLE if self.is_approved else Stage.NOT_APPROVED


def successions(connection: Connection, account: str | None = None) -> dict[str, Succession]:
    """Return the succession of every insured who has died, or only that of this account."""
    where = {
        kind: [] if account is None else [kind.table.c.account == account]
        for kind in (Death, Heir, HeirsApproval)
    }
    deaths = {death.account: death for death in read(connection, Death, *where[Death])}
    heirs = defaultdict[str, list[Heir]](list)
    for heir in read(connection, Heir, *where[Heir]):
        heirs[heir.account].append(heir)
    if not (deaths or heirs):
        return {}
    approved = {a.account: a.digest for a in read(connection, HeirsApproval, *where[HeirsApproval])}
    works_alone = not connection.scalar(select(users.c.login).limit(1))
    return {
        one: Succession(
            one,
            deaths.get(one),
            heirs[one],
            works_alone or approved.get(one) == digest_of(heirs[one]),
        )
        for one in sorted({*deaths, *heirs})
    }


def digest_of(heirs: Sequence[Heir]) -> str:
    """Return a digest that changes whenever money would go elsewhere. Approvals store it."""
    payees = sorted(
        (
            heir.name,
            str(share_of(heir)),
            compact(heir.bank_account),
            compact(heir.bank),
            is_representative(heir),
        )
        for heir in heirs
    )
    return hashlib.sha256(json_bytes(payees)).hexdigest()


def is_representative(heir: Heir) -> bool:
    return heir.representative == YesNo.YES


def read_share(text: str) -> Fraction | None:
    """Return a share that is written like 1/3, ½, 0.25 or 25%, or None if it is not one."""
    plain = re.sub(r"\s*([/%])\s*", r"\1", unicodedata.normalize("NFKC", text).strip())
    plain = plain.replace("\N{FRACTION SLASH}", "/").replace(",", ".")
    figure = plain.removesuffix("%")
    if not _SHARE.fullmatch(figure) or re.search("/0+$", figure):
        return None
    share = Fraction(figure) / (1 if figure == plain else 100)
    if abs((simple := share.limit_denominator(10_000)) - share) < _CELL_ERROR:
        share = simple
    return share if share <= 1 else None


def share_of(heir: Heir) -> Fraction:
    return read_share(heir.share) or Fraction(0)


def by_shares(whole: int, heirs: Sequence[Heir]) -> list[int]:
    """Share cents or square metres by largest remainder. A tie goes to the earlier heir."""
    shares = [share_of(heir) for heir in heirs]
    denominator = lcm(*(share.denominator for share in shares))
    return apportion(whole, [int(share * denominator) for share in shares], 1)


def faults_among(heirs: Sequence[Heir]) -> Iterator[tuple[str, str]]:
    """Yield what is wrong with one insured's heirs as a whole: a column, and a sentence."""
    account, total = heirs[0].account, sum(map(share_of, heirs))
    representatives = sum(map(is_representative, heirs))
    if len({" ".join(fold(heir.name).split()) for heir in heirs}) < len(heirs):
        text = _(
            "Two heirs of account {account} have the same name. Give their names in full.",
            account=account,
        )
        yield "name", text
    elif representatives > 1:
        text = _("Account {account} can have only one representative.", account=account)
        yield "representative", text
    elif total != 1 and (total or not representatives):
        text = _(
            "The shares of the heirs of account {account} add up to {total}. They must add up "
            "to 1. The heirs would be: {heirs}.",
            account=account,
            total=str(total),
            heirs=", ".join(f"{heir.name} ({heir.share})" for heir in heirs),
        )
        yield "share", text
