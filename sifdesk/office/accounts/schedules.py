"""The schedules that go with the statements, as tables for both the PDF and the workbook."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.accounts.registers import investments, treaties
from sifdesk.office.core.office import Office
from sifdesk.office.money.statements import trial_balance

Cell = str | Cents


class Schedule(NamedTuple):
    """A table whose last `amounts` columns are in cents, and whose last row is their total."""

    title: str
    heads: tuple[str, ...]
    widths: tuple[int, ...]  # percentages
    amounts: int
    rows: list[Sequence[Cell]]


def schedules(office: Office, day: date) -> list[Schedule]:
    """Return the trial balance and the two registers as at a day, leaving out any that is empty."""
    found = (_trial_balance(office, day), _investments(office, day), _treaties(office, day))
    return [_with_total(one) for one in found if one.rows]


def _trial_balance(office: Office, day: date) -> Schedule:
    rows: list[Sequence[Cell]] = [
        (_(LEDGER_ACCOUNTS[line.ledger_account]), line.debit or 0, line.credit or 0)
        for line in trial_balance(office, day)
        if line.debit or line.credit
    ]
    heads = (_("Ledger account"), _("Debit"), _("Credit"))
    return Schedule(_("Trial balance"), heads, (56, 22, 22), 2, rows)


def _investments(office: Office, day: date) -> Schedule:
    words, (held, unregistered) = current(), investments(office, day)
    rows: list[Sequence[Cell]] = []
    for one, amount, income in held:
        rate = words.say(Quantity(one.interest, Measure.PERCENT)) if one.interest else ""
        rows.append(
            (
                _joined([one.name, one.placed_with, rate]),
                _(LEDGER_ACCOUNTS[one.fund]),
                words.date(one.matures_on) if one.matures_on else "",
                _joined([one.recommendation, one.authority]),
                income,
                amount,
            )
        )
    if unregistered:
        rows.append((_("Not in the register"), "", "", "", 0, unregistered))
    heads = (
        _("Investment"),
        _("Fund"),
        _("Matures"),
        _("Authority"),
        _("Income so far"),
        _("Held"),
    )
    return Schedule(_("Investments"), heads, (23, 14, 12, 19, 15, 17), 2, rows)


def _treaties(office: Office, day: date) -> Schedule:
    words = current()
    rows: list[Sequence[Cell]] = [
        (
            _joined([one.name, one.reinsurer]),
            f"{words.date(one.starts_on)} – {words.date(one.ends_on)}",
            one.authority,
            one.cover,
            paid,
            recovered,
        )
        for one, paid, recovered in treaties(office, day)
        if one.starts_on <= day or paid
    ]
    heads = (
        _("Treaty"),
        _("Period"),
        _("Authority"),
        _("Cover"),
        _("Premium paid"),
        _("Recovered"),
    )
    return Schedule(_("Reinsurance treaties"), heads, (20, 16, 15, 17, 16, 16), 3, rows)


def _joined(parts: Iterable[str]) -> str:
    return "; ".join(filter(None, parts))


def _with_total(schedule: Schedule) -> Schedule:
    texts = len(schedule.heads) - schedule.amounts
    sums = (sum(map(int, column)) for column in list(zip(*schedule.rows, strict=True))[texts:])
    return schedule._replace(rows=[*schedule.rows, (_("Total"), *[""] * (texts - 1), *sums)])
