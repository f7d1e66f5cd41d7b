"""The tea desk's statements, and the tables that show tax and stamp duty apart."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import accumulate

from sifdesk.language.rupees_india import IndianWords, indian
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose, digest_of
from sifdesk.letters.document import Block, Letter, Line, Paragraph, Style, Table
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import Letterhead, letterhead
from sifdesk.office.tea.billing import with_levies
from sifdesk.office.tea.brokers import broker_account
from sifdesk.office.tea.events import Event
from sifdesk.office.tea.insurer import insurer
from sifdesk.office.tea.reckoning import balance_name, unsettled_name
from sifdesk.office.tea.statements import client_account
from sifdesk.store.tables.tea import Client
from sifdesk.store.tables.tea_money import Bill, Broker

# Fields that the first release lacked. Its letters leave them out, so their digests stay the same.
_LATER_FIELDS = {"is_balance": False, "earlier_debt": "", "earlier_refund": "", "total": ""}
_NO_TAX = N_("No rate of tax has been entered for this date, so this amount includes no tax.")
_NO_DUTY = N_("No stamp duty has been entered for this date, so this amount includes none.")


def from_insurer(
    office: Office,
    kind: str,
    reader: Client | Broker,
    reference: str,
    day: date,
    fields: Mapping[str, object],
    body: Sequence[Block] = (),
) -> Letter:
    """Write a letter under the insurer's own head, so that the Fund's name and logo stay off it."""
    to, sender = Addressee(reader.name, reader.address or "", reader.language), insurer(office)
    head = Letterhead(sender.name, sender.address, sender.signatory, forms=letterhead(office).forms)
    digest = digest_of(to, fields, body, "")
    return compose(kind, head, to, reference, day, {**_LATER_FIELDS, **fields}, body, "", digest)


def rupees(paise: int, words: IndianWords) -> str:
    return words.rupees(paise, always_cents=True)


def amount_fields(paise: int, words: IndianWords) -> dict[str, object]:
    """Return the fields that give an amount without its sign, and say who owes it."""
    return {
        "amount": rupees(abs(paise), words),
        "amount_in_words": words.in_words(paise),
        "is_due": paise > 0,
        "is_refund": paise < 0,
    }


def bill_table(premium: int, bill: Bill, words: IndianWords, *, opening: bool) -> list[Block]:
    """Set out premium, tax and their total. Only a policy's `opening` bill has stamp duty."""
    parts = [(words.text(N_("Premium")), premium), (_tax_name(bill, words), bill.tax)]
    parts += [(words.text(N_("Stamp duty")), bill.stamp_duty)] if opening else []
    lines = [
        Line((name, words.text(N_("Not entered")) if part is None else rupees(abs(part), words)))
        for name, part in parts
    ]
    total = rupees(abs(with_levies(premium, bill)), words)
    lines.append(Line((words.text(N_("Total")), total), Style.TOTAL))
    return [Table((70, 30), (1,), (), lines), *not_entered(bill, words, opening=opening)]


def balance_table(event: Event, bill: Bill, owed: int, words: IndianWords) -> Table:
    """Set out how a charge or a credit, its tax and any earlier balance come to what is `owed`."""
    text, before, duty = words.text, owed - event.owed, event.stamp_duty
    premium = N_("Extra premium") if event.amount > 0 else N_("Reduction of the premium")
    parts = [
        (text(unsettled_name(before)), before),
        (text(premium), event.amount),
        (_tax_name(bill, words) if event.tax > 0 else text(N_("Tax returned")), event.tax),
        (text(N_("Stamp duty") if duty > 0 else N_("Stamp duty returned")), duty),
    ]
    added = [(name, part) for name, part in parts if part and (part < 0) == (owed < 0)]
    taken = [
        (words.say(message("Less: {what}", what=name)), part)
        for name, part in parts
        if part and (part < 0) != (owed < 0)
    ]
    lines = [Line((name, rupees(abs(part), words))) for name, part in (*added, *taken)]
    lines.append(Line((text(balance_name(owed)), rupees(abs(owed), words)), Style.TOTAL))
    return Table((70, 30), (1,), (), lines)


def not_entered(bill: Bill, words: IndianWords, *, opening: bool = False) -> Iterator[Block]:
    """Say which levy a demand lacks because the insurer has given no rate for it."""
    if bill.tax is None:
        yield Paragraph(words.text(_NO_TAX))
    if opening and bill.stamp_duty is None:
        yield Paragraph(words.text(_NO_DUTY))


def tax_number(reader: Client | Broker, words: IndianWords) -> Iterator[Block]:
    if number := reader.tax_number:
        yield Paragraph(words.say(message("Your tax number: {number}", number=number)))


def client_statement(office: Office, client: Client) -> Letter:
    """Write a client's statement of account, for all their policies up to today."""
    words, account = indian(client.language), client_account(office, client.client)
    lines = [
        Line(
            (
                words.date(line.day),
                line.policy,
                f"{words.text(line.what)} {line.detail}".strip(),
                *_sides(line.amount, words),
                _balance(balance, words, N_("{amount} in credit")),
            )
        )
        for line, balance in zip(account, accumulate(one.amount for one in account), strict=True)
    ]
    heads = (N_("Date"), N_("Policy"), N_("Entry"), N_("Debit"), N_("Credit"), N_("Balance"))
    table = Table((17, 12, 26, 15, 15, 15), (3, 4, 5), (*map(words.text, heads),), lines, True)
    fields = amount_fields(sum(line.amount for line in account), words)
    fields["day"] = words.date(today())
    body = [*([table] if lines else []), *tax_number(client, words)]
    reference = f"TEA-ACCOUNT-{client.client}"
    return from_insurer(office, "tea-account", client, reference, today(), fields, body)


def broker_statement(office: Office, broker: Broker) -> Letter:
    """Write a broker's statement of commission earned and paid, up to today."""
    words, account = indian(broker.language), broker_account(office, broker.broker)
    balances = accumulate(line.amount for line in account.lines)
    lines = [
        Line(
            (
                words.date(line.day),
                f"{words.text(line.what)}\n{line.detail}".strip(),
                f"{rupees(abs(line.premium), words)} × {_percent(line.percent, words)}"
                if line.premium and line.percent
                else "",
                *_sides(-line.amount, words),
                _balance(balance, words, N_("{amount} overpaid")),
            )
        )
        for line, balance in zip(account.lines, balances, strict=True)
    ]
    heads = (N_("Date"), N_("Entry"), N_("Working"), N_("Debit"), N_("Credit"), N_("Balance"))
    table = Table((15, 26, 20, 13, 13, 13), (3, 4, 5), (*map(words.text, heads),), lines, True)
    fields = amount_fields(account.balance, words) | {
        "day": words.date(today()),
        "awaited": rupees(account.awaited, words) if account.awaited > 0 else "",
    }
    body = [*([table] if lines else []), *tax_number(broker, words)]
    reference = f"TEA-BROKER-{broker.broker}"
    return from_insurer(office, "tea-commission", broker, reference, today(), fields, body)


def _tax_name(bill: Bill, words: IndianWords) -> str:
    tax = words.text(N_("Tax"))
    return tax if bill.percent is None else f"{tax} ({_percent(bill.percent, words)})"


def _percent(hundredths: int, words: IndianWords) -> str:
    return words.quantity(Quantity(hundredths, Measure.PERCENT))


def _sides(debit: int, words: IndianWords) -> tuple[str, str]:
    amount = rupees(abs(debit), words)
    return (amount, "") if debit > 0 else ("", amount)


def _balance(paise: int, words: IndianWords, other_way: str) -> str:
    amount = rupees(abs(paise), words)
    return words.text(other_way).format(amount=amount) if paise < 0 else amount
