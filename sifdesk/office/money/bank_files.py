"""Sending an approved run: its file for the bank, which is kept and is marked if it is a repeat."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _, current, language, ngettext
from sifdesk.language.folding import fold
from sifdesk.law.messages import Argument, message
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import refuse_if_held
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.money.balances import rs
from sifdesk.office.money.bank_layouts import BUILT_IN, PLAIN, Content, Layout, saved_layouts
from sifdesk.office.money.board_accounts import board_account, most_in_account, name_account
from sifdesk.office.money.bounced_accounts import bounced_accounts
from sifdesk.office.money.confirmations import update_state
from sifdesk.office.money.layout_writer import in_layout
from sifdesk.office.money.pain_001 import VERSION_3, pain_001
from sifdesk.office.money.payment_order import PaymentOrder
from sifdesk.office.money.payment_plan import PURPOSES
from sifdesk.office.money.payment_runs import check_value_date
from sifdesk.office.money.payouts import Payout, Route, freeze_payees, payouts_of, sent_on
from sifdesk.office.money.references import reference_of
from sifdesk.office.money.run_guards import listed
from sifdesk.office.money.run_progress import changes_since_approval, routes_to_send
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.money import PaymentRun, ledger_entries
from sifdesk.store.tables.paying import BankFile


class Written(NamedTuple):
    """A file that has just been written, with what its writer should know."""

    file: BankFile
    notices: list[str]

    @property
    def text(self) -> str:
        return ngettext(
            "{file} pays {total} in {count} payment from {account}, with the value date {day}.",
            "{file} pays {total} in {count} payments from {account}, with the value date {day}.",
            self.file.count,
            file=self.file.name,
            total=rs(self.file.total),
            account=self.file.board_account,
            day=current().date(self.file.value_date),
        )


def write_bank_file(
    office: Office,
    number: int,
    from_account: str,
    path: Path,
    layout: str | None = None,
    day: date | None = None,
    *,
    change_account: bool = False,
    not_paid: bool = False,
) -> Written:
    """Write a run's direct payments for the bank, and mark those payments as sent.

    The record is stored before the file takes its name, so no file exists that is not on record.
    """
    office.require(Right.KEEP_LEDGER)
    chosen, payer = _layout_for(office, layout, path), letterhead(office).office_name
    if path.is_dir():
        raise Refused(_("{path} is a folder. Give the name of a file.", path=str(path)))
    changing = office.changing(Right.KEEP_LEDGER, "bank file", str(number))
    with replacing(path) as scratch, changing as change:
        connection = change.connection
        run, account = _approved_run(connection, number), board_account(connection, from_account)
        earlier = read(connection, BankFile, BankFile.table.c.run == number)
        value_date = day or (earlier[-1].value_date if earlier else run.paid_on) or today()
        check_value_date(value_date)
        freeze_payees(change, run)  # if the first release approved it
        everyone = payouts_of(connection, number)
        _check_account(run, account.name, everyone, change_account=change_account)
        direct = _direct(connection, run, everyone)
        went_by_list = None if earlier else sent_on(run, Route.BANK)
        if went_by_list and not not_paid:
            refuse_field("not_paid", _went_by_list(number, went_by_list))
        repeat = earlier[-1].number if earlier else int(bool(went_by_list))
        order = PaymentOrder(
            reference=reference_of(run),
            payer=payer or account.name,
            account=account,
            value_date=value_date,
            written_at=datetime.now().astimezone(),
            narrative=_narrative(run),
            payouts=direct,
            repeat=repeat,
        )
        content = _content(order, chosen)
        file = BankFile(
            run=number,
            number=repeat + 1,
            name=path.name,
            board_account=account.name,
            value_date=value_date,
            count=len(order.payouts),
            total=order.total,
            digest=change.attach(content),
            written_by=office.who,
            written_on=today(),
        )
        notices = [*_history(earlier), *changes_since_approval(connection, number, everyone)]
        change.add(file)
        _mark_sent(change, run, Route.BANK, today(), account.name)
        notices += _notices(connection, run, order, everyone)
        scratch.write_bytes(content)
    return Written(file, notices)


def mark_sent(
    office: Office, number: int, route: Route, day: date, board_account: str | None = None
) -> None:
    """Record that one route of a run went out on a list, with no file."""
    with office.changing(Right.KEEP_LEDGER, "sent payments", str(number)) as change:
        run, route = _approved_run(change.connection, number), Route(route)
        if route not in routes_to_send(run, payouts_of(change.connection, number)):
            raise Refused(_("Run {number} has nothing left to send that way.", number=number))
        if check_date("day", day) < min(run.prepared_on, run.paid_on or day):
            refuse_field("day", _("This date is before the run was prepared."))
        _mark_sent(change, run, route, day, run.board_account or board_account)


def _mark_sent(
    change: Change, run: PaymentRun, route: Route, day: date, account: str | None
) -> None:
    name = board_account(change.connection, account).name if account else None
    if route is Route.BANK:
        run = replace(run, sent_to_bank_on=run.sent_to_bank_on or day)
    else:
        run = replace(run, sent_to_syndicate_on=day)
    change.save(replace(run, board_account=name))
    if name:  # with whatever has come back from it
        entries = ledger_entries.c
        own = select(entries.number).where(entries.origin == f"run/{run.number}")
        for entry in list(change.connection.scalars(own)):
            name_account(change, entry, name)
    update_state(change, run.number)


def _went_by_list(number: int, day: date) -> str:
    return _(
        "Run {number} went to the bank without a file on {day}, so a file could pay everybody "
        "twice. If the bank has confirmed that it did not pay the run, say so (--not-paid).",
        number=number,
        day=current().date(day),
    )


def _approved_run(connection: Connection, number: int) -> PaymentRun:
    refuse_if_held(connection)
    run = get(connection, PaymentRun, number)
    if not run:
        raise Refused(_("There is no payment run {number}.", number=number))
    if not run.paid_on:
        raise Refused(_("Run {number} has not been approved.", number=number))
    return run


def _layout_for(office: Office, name: str | None, path: Path) -> Layout | str:
    """Return the layout that is named, or else the one that the file's ending stands for."""
    saved, suffix = saved_layouts(office), path.suffix.lower()
    known: dict[str, Layout | str] = {one: one for one in BUILT_IN}
    known |= {one.name: one for one in (PLAIN, *saved)}
    if name:
        found = [one for key, one in known.items() if fold(key) == fold(name)]
    elif suffix == ".xml":
        found = [VERSION_3]
    else:
        found = [one for one in saved or [PLAIN] if one.suffix == suffix]
    if len(found) != 1:
        why = _(
            "End the file's name with .xml for ISO 20022, or choose one of these layouts with "
            "--layout: {names}.",
            names=", ".join(known),
        )
        refuse_field("layout", why)
    return found[0]


def _check_account(
    run: PaymentRun, name: str, payouts: Sequence[Payout], *, change_account: bool
) -> None:
    """Refuse a second account for one run, since two banks would each pay it."""
    if run.board_account in (None, name):
        return
    named: dict[str, Argument] = {"number": run.number, "account": run.board_account or ""}
    if any(one.confirmed_on for one in payouts):
        why = _("The bank has already paid run {number} from {account}.", **named)
        refuse_field("board_account", why)
    if not change_account:
        why = _(
            "Run {number} is to be paid from {account}. If that bank will not pay it, confirm the "
            "change of account (--change-account).",
            **named,
        )
        refuse_field("change_account", why)


def _direct(connection: Connection, run: PaymentRun, payouts: Sequence[Payout]) -> list[Payout]:
    direct = [one for one in payouts if one.is_direct and not one.returned_on]
    if not direct:
        why = _(
            "Run {number} has nothing to pay straight to a bank account, so it has no file for "
            "the bank.",
            number=run.number,
        )
        raise Refused(why)
    direct = [one for one in direct if one.is_open]
    if not direct:
        raise Refused(
            _("The bank's statement shows that run {number} has been paid.", number=run.number)
        )
    bounced = bounced_accounts(connection)
    if stopped := [one.account for one in direct if one.bank_account in bounced]:
        why = _(
            "Since this run was approved, a payment has come back from the bank account of "
            "{accounts}. Record this payment as returned too, or release that bank account.",
            accounts=listed(stopped),
        )
        raise Refused(why)
    return direct


def _content(order: PaymentOrder, layout: Layout | str) -> bytes:
    if isinstance(layout, str):
        return pain_001(order, layout)
    lacking = [one.bank_account for one in order.payouts if not one.bank]
    if lacking and any(field.content == Content.BANK for field in layout.fields):
        why = _(
            "This layout needs each payee's bank, and none is on record for: {accounts}. Enter "
            "the bank beside the bank account, in the particulars of each insured or heir.",
            accounts=listed(lacking),
        )
        raise Refused(why)
    return in_layout(order, layout)


def _narrative(run: PaymentRun) -> str:
    return f"{language('en').say(message(PURPOSES[run.purpose]))} {run.crop_year or ''}".strip()


def _history(earlier: Sequence[BankFile]) -> Iterator[str]:
    if earlier:
        yield _(
            "This file is a repeat of {file}, which {who} wrote on {day}. Do not give it to the "
            "bank unless the bank has confirmed that it will not pay the earlier one.",
            file=earlier[-1].name,
            who=earlier[-1].written_by,
            day=current().date(earlier[-1].written_on),
        )


def _notices(
    connection: Connection, run: PaymentRun, order: PaymentOrder, everyone: Sequence[Payout]
) -> Iterator[str]:
    if order.value_date < today():
        yield _("The value date has passed, so the bank may refuse the file.")
    if (left := most_in_account(connection, order.account.name)) < 0:
        yield _(
            "After this run, the ledger shows {account} overdrawn by {amount}.",
            account=order.account.name,
            amount=rs(-left),
        )
    if returned := sum(one.is_direct and bool(one.returned_on) for one in everyone):
        yield ngettext(
            "{count} payment that came back is left out.",
            "{count} payments that came back are left out.",
            returned,
        )
    if paid := sum(one.is_direct and not one.is_open for one in everyone) - returned:
        yield ngettext(
            "{count} payment that the bank has already made is left out.",
            "{count} payments that the bank has already made are left out.",
            paid,
        )
    if unknown := sum(not one.bank for one in order.payouts):
        yield ngettext(
            "The payee's bank is not on record for {count} payment.",
            "The payee's bank is not on record for {count} payments.",
            unknown,
        )
    if Route.SYNDICATE in routes_to_send(run, everyone):
        yield _(
            "A further {amount} goes through the Syndicate, and has not been sent. Send its list, "
            "and then mark it as sent.",
            amount=rs(sum(one.amount for one in everyone if one.is_open and not one.is_direct)),
        )
