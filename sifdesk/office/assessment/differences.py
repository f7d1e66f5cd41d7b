"""Compares two assessments of one crop year, account by account."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sifdesk.law.assessment import AccountResult
from sifdesk.law.quantities import Cents


class Difference(NamedTuple):
    """One account's amounts before and after a correction."""

    crop_year: int
    account: str
    before: tuple[Cents, ...]  # by Head
    after: tuple[Cents, ...]

    @property
    def gain(self) -> Cents:
        """What the insured gains, which is below nil for one who loses."""
        return balance(self.before) - balance(self.after)


class Effect(NamedTuple):
    """How many accounts a correction would alter, and what they would gain and lose in all."""

    accounts: int
    gains: Cents
    losses: Cents


def effect_of(gains: Iterable[Cents]) -> Effect:
    """Add up what each altered account gains, which is below nil for one that loses."""
    each = list(gains)
    return Effect(len(each), sum(max(one, 0) for one in each), sum(max(-one, 0) for one in each))


def balance(amounts: Sequence[Cents]) -> Cents:
    """Return what is owed to the Board: premiums and late fee, less both compensations."""
    return sum(amounts[:3]) - sum(amounts[3:])


def differences(
    crop_year: int, before: Sequence[AccountResult], after: Sequence[AccountResult]
) -> list[Difference]:
    """Return the accounts whose amounts differ between two assessments."""
    old, new = ({result.account: _amounts(result) for result in side} for side in (before, after))
    nil = (0, 0, 0, 0, 0)
    found = (
        Difference(crop_year, account, old.get(account, nil), new.get(account, nil))
        for account in sorted({*old, *new})
    )
    return [one for one in found if one.before != one.after]


def _amounts(result: AccountResult) -> tuple[Cents, ...]:
    _account, *amounts, _in_event_year = result
    return tuple(amounts)
