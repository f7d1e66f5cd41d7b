"""How far a run has got, and what whoever looks at it should know."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_, Argument
from sifdesk.law.quantities import Cents
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.cache import cached
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.office.money.heir_shares import part_name, shares_in
from sifdesk.office.money.payouts import UNTIL_PAYOUTS_CHANGE, Payout, Route, payouts_of, sent_on
from sifdesk.office.money.run_guards import concerns, listed
from sifdesk.office.money.run_recall import UNDER_WAY
from sifdesk.office.money.waiting import in_words
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import PaymentRun, RunState, payments
from sifdesk.store.tables.paying import AcceptedConcern, BankFile

_MOST_SHOWN = 4
ROUTE_NAMES = {
    Route.BANK: N_("To the payees' own bank accounts"),
    Route.SYNDICATE: N_("Through the Syndicate"),
}


class RunProgress(NamedTuple):
    headline: str
    warnings: list[str]
    notes: list[str]
    files: list[BankFile]
    open_routes: list[Route]  # with a sum that is neither confirmed nor returned
    to_send: list[Route]


class _RouteSums(NamedTuple):
    """What goes out by one route, apart from what has come back."""

    route: Route
    total: Cents
    confirmed: Cents


def progress_of(office: Office, run: PaymentRun) -> RunProgress:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        sums, changed = _sums_and_changed_payees(connection, run.number)
        files = read(connection, BankFile, BankFile.table.c.run == run.number)
        accepted = read(connection, AcceptedConcern, AcceptedConcern.table.c.run == run.number)
        held = [one for one in shares_in(connection, run.number) if one.held]
        warnings = []
        if run.state == RunState.PREPARED:
            warnings = [current().say(one.text) for one in concerns(connection, run)]
        elif run.state in UNDER_WAY:
            warnings = list(_changes_in_words(changed))
    notes = [*_routes_in_words(run, sums), *map(_file_in_words, files[-2:])]
    notes += [f"{one.account}, {current().say(part_name(one))}." for one in held[:_MOST_SHOWN]]
    if accepted:
        told = " ".join(_first_few([in_words(one.text) for one in accepted]))
        reason = accepted[0].reason
        notes.append(_("{concerns} Approved all the same: {reason}", concerns=told, reason=reason))
    headline, routes = _headline(run, sums), _open_routes(sums)
    return RunProgress(headline, _first_few(warnings), notes, files, routes, _unsent(run, sums))


@cached(UNTIL_PAYOUTS_CHANGE)
def _sums_and_changed_payees(
    connection: Connection, number: int
) -> tuple[list[_RouteSums], list[str]]:
    payouts = payouts_of(connection, number)
    return _by_route(payouts), _changed_payees(connection, number, payouts)


def _by_route(payouts: Sequence[Payout]) -> list[_RouteSums]:
    sums = []
    for route in Route:
        out = [one for one in payouts if one.sent_by is route and not one.returned_on]
        confirmed = sum(one.amount for one in out if one.confirmed_on)
        sums.append(_RouteSums(route, sum(one.amount for one in out), confirmed))
    return sums


def routes_to_send(run: PaymentRun, payouts: Sequence[Payout]) -> list[Route]:
    return _unsent(run, _by_route(payouts))


def _unsent(run: PaymentRun, sums: Sequence[_RouteSums]) -> list[Route]:
    return [route for route in _open_routes(sums) if run.paid_on and not sent_on(run, route)]


def _open_routes(sums: Sequence[_RouteSums]) -> list[Route]:
    return [one.route for one in sums if one.confirmed != one.total]


def _routes_in_words(run: PaymentRun, sums: Sequence[_RouteSums]) -> Iterator[str]:
    """Say how far each route of an approved run has got."""
    for route, total, seen in sums if run.paid_on else ():
        day = sent_on(run, route)
        if seen == total:
            text = N_("{route}: {amount}, confirmed by the bank.")
        elif seen:
            text = N_("{route}: {amount}, of which the bank has confirmed {seen}.")
        elif day:
            text = N_("{route}: {amount}, sent on {day} and not yet confirmed.")
        else:
            text = N_("{route}: {amount}, not sent yet.")
        if total:
            when = current().date(day) if day else ""
            yield _(text, route=_(ROUTE_NAMES[route]), amount=rs(total), seen=rs(seen), day=when)


def changes_since_approval(
    connection: Connection, number: int, payouts: Sequence[Payout]
) -> Iterator[str]:
    """Tell of the payees whom the register now shows otherwise than the approver saw them."""
    return _changes_in_words(_changed_payees(connection, number, payouts))


def _changed_payees(connection: Connection, number: int, payouts: Sequence[Payout]) -> list[str]:
    insureds = tables.insureds.c
    query = select(insureds.account, insureds.name, insureds.bank_account).where(
        insureds.account == payments.c.account, payments.c.run == number
    )
    now = {account: (name, compact(bank)) for account, name, bank in fetch(connection, query)}
    return [
        f"{one.account} ({one.name})"
        for one in payouts
        if not (one.heir or one.returned_on or one.confirmed_on)
        and now[one.account] != (one.name, one.bank_account or now[one.account][1])
    ]


def _changes_in_words(changed: list[str]) -> Iterator[str]:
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


def _headline(run: PaymentRun, sums: Sequence[_RouteSums]) -> str:
    total = rs(sum(one.total for one in sums))
    named: dict[str, Argument] = {"number": run.number, "amount": total}
    match run.state:
        case RunState.PREPARED:
            return _("Run {number} would pay {amount}. It needs approval first.", **named)
        case RunState.APPROVED:
            return _("Run {number} is approved for {amount}. It has not been sent yet.", **named)
        case RunState.PART_SENT:
            routes = _unsent(run, sums)
            left = rs(sum(one.total - one.confirmed for one in sums if one.route in routes))
            return _(
                "Run {number} is approved for {amount}. {left} has not been sent yet.",
                left=left,
                **named,
            )
        case RunState.SENT:
            seen = rs(sum(one.confirmed for one in sums))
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
