"""The letters about money: estimates, requests, receipts, statements, revisions and advices."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import FIRE_PREMIUM, GENERAL_PREMIUM, HEADS, Item
from sifdesk.law.money.settling import LineKind
from sifdesk.law.quantities import Cents
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Block, Letter, Line, Paragraph, Style, Table
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money import entry_lists, run_lists, statements
from sifdesk.office.money.collections import Request, last_day_to_remit, special_duty_owed
from sifdesk.office.money.heir_shares import part_name
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.measures import origin_of
from sifdesk.office.money.payment_plan import advice_lines
from sifdesk.office.money.payouts import Payout, payout_to_heir
from sifdesk.office.register.heirs import heirs_by_key
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import BoardMeasure, EntryKind
from sifdesk.store.tables.succession import HeirPayment

SYNDICATE = N_("The Mauritius Sugar Syndicate")


def provisional_estimates(office: Office, measure: BoardMeasure) -> list[Letter]:
    """Return a letter to each insured who is charged this provisional estimate."""
    posted = entry_lists.entries(office, origin=origin_of(measure))
    if len(posted) != 1:
        raise Refused(_("This estimate is no longer in force."))
    head, insureds, year = letterhead(office), insureds_by_account(office), measure.crop_year
    last_day, letters = last_day_to_remit(office, year), []
    lines = [
        x for x in entry_lists.postings_of(office, posted[0].number).page(0, None) if x.account
    ]
    fires = {line.account: line for line in lines if line.head == FIRE_PREMIUM}
    generals = {line.account: line for line in lines if line.head != FIRE_PREMIUM}
    for account in generals | fires:
        to = Addressee.of(insureds[account])
        words, general = language(to.language), generals.get(account)
        amount = general.amount if general else 0
        fields = {
            "crop_year": year,
            **_total_fields(amount, words),
            **_deadline_fields(last_day, words),
        }
        how = words.say(stored_message(general.working)) if general else words.rupees(0)
        body: list[Block] = [Paragraph(f"{how}.")]
        if fire := fires.get(account):
            text = message(
                "Your fire premium is due at the same time (section 34). It is estimated at "
                "{working}.",
                working=stored_message(fire.working),
            )
            rows = [
                (Item(year, GENERAL_PREMIUM).name, amount),
                (Item(year, FIRE_PREMIUM).name, fire.amount),
            ]
            body += [Paragraph(words.say(text)), _table_with_total(rows, N_("Total"), words)]
        reference = f"PE/{measure.number}/{account}"
        letters.append(compose("provisional-estimate", head, to, reference, today(), fields, body))
    return letters


def request_letter(office: Office, request: Request, to: Addressee) -> Letter:
    """Return the request for a year's premiums or, with no year, for deductions (s44)."""
    words, year, day = language(to.language), request.crop_year, today()
    duty = special_duty_owed(office, year) if year else 0
    if not request.total + duty:
        raise Refused(_("Nothing is owed, so there is nothing to request."))
    fields: dict[str, str | int] = {
        "count": words.number(len(request.owed)),
        **_total_fields(request.total + duty, words),
    }
    reference = f"{year or 'S44'}/{day:%Y%m%d}/{office.last_entry()}"
    if year:
        totals: dict[Item, Cents] = {}
        for items in request.owed.values():
            for item, amount in items.items():
                totals[item] = totals.get(item, 0) + amount
        rows = [(item.name, totals[item]) for item in sorted(totals, key=_order_of_heads)]
        rows += [(message("Special duty (s50)"), duty)] if duty else []
        fields |= {"crop_year": year, **_deadline_fields(last_day_to_remit(office, year), words)}
        table, kind, code = _table_with_total(rows, N_("Total"), words), "syndicate-request", "SR"
    else:
        lines = [
            Line(
                (
                    account,
                    request.names[account],
                    words.say(item.name),
                    signed_rupees(amount, words),
                )
            )
            for account, items in request.owed.items()
            for item, amount in items.items()
        ]
        total = Line(
            ("", words.text(N_("Total")), "", signed_rupees(request.total, words)), Style.TOTAL
        )
        heads = _heads(words, N_("Account"), N_("Name"), N_("For"), N_("Amount"))
        table = Table((12, 33, 36, 19), (3,), heads, [*lines, total], small=True)
        kind, code = "deduction-request", "DR"
    return compose(kind, letterhead(office), to, f"{code}/{reference}", day, fields, [table])


def receipt(office: Office, number: int) -> Letter:
    """Return the receipt for a payment at the counter, stamped if it has been reversed."""
    (entry,) = entry_lists.entries(office, EntryKind.RECEIPT, number=number)
    lines = [x for x in entry_lists.postings_of(office, number).page(0, None) if x.account]
    account = lines[0].account
    to = Addressee.of(insureds_by_account(office, account)[account])
    words, day = language(to.language), entry.day
    until_then = [x for x in statements.insured_statement(office, account) if x.number <= number]
    fields = {
        "paid_on": words.date(day),
        "means": entry.authority,
        **_total_fields(entry.amount, words),
        **_balance_fields(sum(x.amount for x in until_then), words),
    }
    rows = [(statements.item_name(line), -line.amount) for line in lines]
    body, stamp = [_table_with_total(rows, N_("Total received"), words)], N_("CANCELLED")
    stamp = stamp if entry.reversed else ""
    return compose("receipt", letterhead(office), to, f"RC/{number}", day, fields, body, stamp)


def statement_of_account(office: Office, account: str, day: date | None = None) -> Letter:
    """Return an insured's statement of account, up to today or to an earlier day."""
    to = Addressee.of(insureds_by_account(office, account)[account])
    words, posted = language(to.language), statements.insured_statement(office, account, day)
    lines = [
        Line(
            (
                f"{line.day:%d/%m/%Y}",
                words.say(statements.particulars(line)),
                *(words.number(side, 2) if side else "" for side in (line.debit, line.credit)),
                words.number(line.balance, 2),
            )
        )
        for line in posted
    ]
    heads = (N_("Date"), N_("Particulars"), N_("Debit (Rs)"), N_("Credit (Rs)"), N_("Balance (Rs)"))
    body = [Table((12, 43, 15, 15, 15), (2, 3, 4), _heads(words, *heads), lines, small=True)]
    balance = posted[-1].balance if posted else 0
    fields = {"day": words.date(day or today()), **_balance_fields(balance, words)}
    fields["in_words"] = rupees_in_words(abs(balance), words)
    reference = f"SA/{account}/{max((line.number for line in posted), default=0)}"
    return compose("statement-of-account", letterhead(office), to, reference, today(), fields, body)


def payment_advices(office: Office, number: int, account: str | None = None) -> list[Letter]:
    """Return an advice for each insured or heir whom an approved run paid, or for one account."""
    (run,) = run_lists.runs(office, number)
    if not run.paid_on:
        raise Refused(_("Run {number} has not been approved.", number=number))
    head, insureds, letters = letterhead(office), insureds_by_account(office, account), []
    parts = defaultdict[str, list[HeirPayment]](list)
    for part in run_lists.heirs_parts(office, number, account):
        parts[part.account].append(part)
    heirs = heirs_by_key(office) if parts else {}
    # The first release froze no payee, and its advices must reprint as they were.
    frozen = {x.key: x for x in run_lists.payouts(office, number, account) if run.reference}
    for paid in run_lists.payments_of(office, number).page(0, None):
        if paid.held or paid.account not in insureds:
            continue
        insured, shared = insureds[paid.account], parts[paid.account]
        as_approved = frozen.get((number, paid.account, 0))
        to = Addressee.of(replace(insured, name=as_approved.name) if as_approved else insured)
        sent = (paid.route, paid.payee, paid.amount, paid.returned_on)
        whole = [] if shared else [Payout(number, to.account, 0, to.name, *sent)]
        for payout in whole + [payout_to_heir(x) for x in shared if x.amount or not paid.amount]:
            reader = to.heir(payout.name, heirs.get((to.account, payout.name))) if shared else to
            words, lines = language(reader.language), advice_lines(paid.lines)
            is_direct = payout.route == PaidThrough.DIRECT
            fields = {
                **_total_fields(payout.amount, words),
                "is_nil": not payout.amount,
                "paid_on": words.date(run.paid_on),
                "route": payout.route,
                # A letter may go astray, so it shows only the end of a bank account's number.
                "payee": payout.payee[-4:] if is_direct else payout.payee,
                "has_deductions": any(line.kind != LineKind.OWED for line in lines),
                "conditions": run.authority if run.advance else "",
            }
            rows = [(line.name, line.amount) for line in lines]
            body: list[Block] = [_table_with_total(rows, N_("Paid now"), words)]
            if shared:
                body = [_for_the_heirs(to.name, shared, words), *body]
                rows = [(part_name(part), part.amount) for part in shared]
                body += [_table_with_total(rows, N_("Total"), words)] if len(shared) > 1 else []
            stamp, day = N_("RETURNED") if payout.returned_on else "", run.paid_on
            reference = frozen.get(payout.key, payout).reference
            letters.append(
                compose("payment-advice", head, reader, reference, day, fields, body, stamp)
            )
    if not letters:
        raise Refused(_("No money was sent to this insured in that run."))
    return letters


def _for_the_heirs(name: str, parts: Sequence[HeirPayment], words: Language) -> Paragraph:
    if parts[0].share:
        text = message(
            "This is your share of what was owed to the late {name}. The whole amount is shown "
            "below, with the share of each heir.",
            name=name,
        )
    else:
        text = message(
            "You receive this as the representative of the heirs of the late {name}.", name=name
        )
    return Paragraph(words.say(text))


def signed_rupees(amount: Cents, words: Language) -> str:
    """Return an amount with its cents, and with a minus sign before the Rs if it is below nil."""
    return ("-" if amount < 0 else "") + words.rupees(abs(amount), always_cents=True)


def _order_of_heads(item: Item) -> int:
    return list(HEADS).index(item.head)


def _total_fields(amount: Cents, words: Language) -> dict[str, str]:
    return {"total": words.rupees(amount), "in_words": rupees_in_words(amount, words)}


def _deadline_fields(last_day: date, words: Language) -> dict[str, str | bool]:
    return {"last_day": words.date(last_day), "is_overdue": last_day < today()}


def _balance_fields(balance: Cents, words: Language) -> dict[str, str | bool]:
    return {"balance": words.rupees(abs(balance)), "owes": balance > 0, "is_owed": balance < 0}


def _heads(words: Language, *heads: str) -> tuple[str, ...]:
    return tuple(map(words.text, heads))


def _table_with_total(
    rows: Sequence[tuple[Message | str, Cents]], total: str, words: Language
) -> Table:
    lines = [Line((words.say(name), signed_rupees(amount, words))) for name, amount in rows]
    whole = signed_rupees(sum(amount for _name, amount in rows), words)
    return Table((76, 24), (1,), (), [*lines, Line((words.text(total), whole), Style.TOTAL)])
