"""How far a run has got, and what whoever looks at it should know."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import Argument
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.office.money.payouts import Payout, payouts_of
from sifdesk.office.money.run_guards import concerns, listed
from sifdesk.office.money.waiting import in_words
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import PaymentRun, RunState, payments
from sifdesk.store.tables.paying import AcceptedConcern, BankFile

_MOST_SHOWN = 4


class RunProgress(NamedTuple):
    headline: str
    warnings: list[str]
    notes: list[str]
    files: list[BankFile]
    has_direct: bool  # whether it has anything for a file


def progress_of(office: Office, run: PaymentRun) -> RunProgress:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        payouts = payouts_of(connection, run.number)
        files = read(connection, BankFile, BankFile.table.c.run == run.number)
        accepted = read(connection, AcceptedConcern, AcceptedConcern.table.c.run == run.number)
        warnings = []
        if run.state == RunState.PREPARED:
            warnings = [current().say(one.text) for one in concerns(connection, run)]
        elif run.state in (RunState.APPROVED, RunState.SENT):
            warnings = list(changes_since_approval(connection, run.number, payouts))
    notes = [_file_in_words(file) for file in files[-2:]]
    if accepted:
        told = " ".join(_first_few([in_words(one.text) for one in accepted]))
        reason = accepted[0].reason
        notes.append(_("{concerns} Approved all the same: {reason}", concerns=told, reason=reason))
    has_direct = any(one.is_direct and not one.returned_on for one in payouts)
    return RunProgress(_headline(run, payouts), _first_few(warnings), notes, files, has_direct)


def changes_since_approval(
    connection: Connection, number: int, payouts: Sequence[Payout]
) -> Iterator[str]:
    """Tell of the payees whom the register now shows otherwise than the approver saw them."""
    insureds = tables.insureds.c
    query = select(insureds.account, insureds.name, insureds.bank_account).where(
        insureds.account == payments.c.account, payments.c.run == number
    )
    now = {account: (name, compact(bank)) for account, name, bank in fetch(connection, query)}
    changed = [
        f"{one.account} ({one.name})"
        for one in payouts
        if not (one.heir or one.returned_on or one.confirmed_on)
        and now[one.account] != (one.name, one.bank_account or now[one.account][1])
    ]
    if changed:
        yield _(
            "The name or bank account of {accounts} has been changed since this run was approved. "
            "The payment goes as it was approved.",
            accounts=listed(changed),
        )


def _first_few(texts: list[str]) -> list[str]:
    more = len(texts) - _MOST_SHOWN
    if more <= 1:
        return texts
    rest = ngettext("There is {count} more concern.", "There are {count} more concerns.", more)
    return [*texts[:_MOST_SHOWN], rest]


def _headline(run: PaymentRun, payouts: Sequence[Payout]) -> str:
    out = [one for one in payouts if not one.returned_on]
    total = rs(sum(one.amount for one in out))
    named: dict[str, Argument] = {"number": run.number, "amount": total}
    match run.state:
        case RunState.PREPARED:
            return _("Run {number} would pay {amount}. It needs approval first.", **named)
        case RunState.APPROVED:
            return _("Run {number} is approved for {amount}. It has not been sent yet.", **named)
        case RunState.SENT:
            seen = rs(sum(one.amount for one in out if one.confirmed_on))
            return _(
                "Run {number} has been sent. The bank's statement confirms {seen} of {amount}.",
                seen=seen,
                **named,
            )
        case RunState.CONFIRMED | RunState.PAID:
            return _("Run {number} has paid {amount}.", **named)
    return _("Run {number} has paid nothing.", number=run.number)


def _file_in_words(file: BankFile) -> str:
    text = _(
        "{who} wrote {file} on {day}, to be paid from {account}.",
        who=file.written_by,
        file=file.name,
        day=current().date(file.written_on),
        account=file.board_account,
    )
    return f"{text} {_('It is a repeat.')}" if file.number > 1 else text
