"""The bank reconciliation, as it is printed and signed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from sifdesk.language import _, current
from sifdesk.law.quantities import Cents
from sifdesk.letters.document import (
    Block,
    Headline,
    Headlines,
    Letter,
    Line,
    Paragraph,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.letters.kinds.money import signed_rupees
from sifdesk.office.bank.ledger_items import LedgerItem
from sifdesk.office.bank.reconciliation import (
    Reconciliation,
    items_text,
    line_text,
    reconciliation,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money.board_accounts import UNNAMED

_LISTED = 50  # a run with more outstanding payments than this takes one row


def bank_reconciliations(office: Office, day: date, name: str | None = None) -> list[Letter]:
    """Return the reconciliation of one bank account as at a day, or of each after a summary."""
    found, dated = reconciliation(office, day), current().date(day)
    parts = {
        _("Reconciliation of {name} as at {day}", name=one.name, day=dated): _of_account(
            found.of(one.name)
        )
        for one in found.accounts
        if name in (None, one.name)
    }
    if not name and (len(parts) != 1 or found.of(UNNAMED).items):
        parts = {_("Bank reconciliation as at {day}", day=dated): _of_all(found), **parts}
    return [_letter(office, day, title, blocks) for title, blocks in parts.items()]


def _of_all(found: Reconciliation) -> list[Block]:
    def line(name: str, part: Reconciliation, style: Style = Style.PLAIN) -> Line:
        between = part.in_ledger - part.at_bank - part.unexplained
        figures = (part.at_bank, between, part.unexplained, part.in_ledger)
        return Line((name, *map(_rupees, figures)), style)

    rest = found.of(UNNAMED)
    lines = [line(one.name, found.of(one.name)) for one in found.accounts]
    lines += [line(_("Account not known yet"), rest)] if rest.items or rest.in_ledger else []
    lines.append(line(_("Total"), found, Style.TOTAL))
    heads = (
        _("Bank account"),
        _("At the bank"),
        _("Outstanding items"),
        _("Unexplained"),
        _("In the ledger"),
    )
    table = Table((22, 21, 21, 15, 21), (1, 2, 3, 4), heads, lines, small=True)
    unassigned = _list(_("In the ledger, with no account known yet"), list(_item_rows(rest.items)))
    return [*_heading(found), table, *unassigned]


def _of_account(found: Reconciliation) -> list[Block]:
    lines = [(x.day, line_text(x), x.amount) for x in found.lines]
    return [
        *_heading(found),
        _summary(found),
        *_list(_("On a statement, and not yet in the ledger"), lines),
        *_list(_("In the ledger, and not yet on a statement"), list(_item_rows(found.items))),
    ]


def _heading(found: Reconciliation) -> list[Block]:
    is_clear = not (found.lines or found.unexplained or any(cautions(found)))
    cards = [
        Headline(_("At the bank"), _rupees(found.at_bank)),
        Headline(_("In the ledger"), _rupees(found.in_ledger)),
        Headline(
            _("Bank lines not in the ledger"),
            current().number(len(found.lines)),
            tone=Tone.GOOD if is_clear else Tone.WARNING,
        ),
    ]
    return [Headlines(cards), *map(Paragraph, cautions(found))]


def _letter(office: Office, day: date, title: str, blocks: list[Block]) -> Letter:
    head, blank = letterhead(office), "_" * 30
    return Letter(
        kind="bank-reconciliation",
        account="",
        language=current().code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=f"BR/{day:%Y%m%d}/{office.last_entry()}",
        particulars=[],
        title=title,
        blocks=blocks,
        signature=f"{_('Prepared by')}  {blank}\n\n\n{_('Checked by')}  {blank}",
        is_draft=True,
        logo=head.logo,
    )


def cautions(found: Reconciliation) -> Iterator[str]:
    """Yield a sentence for each account whose statements do not give its balance on the day."""
    if not found.accounts:
        yield _("No bank statement has been imported.")
    for one in found.accounts:
        if not one.covered_to:
            yield _("No statement of {name} has been imported.", name=one.name)
        elif not one.has_opening:
            yield _(
                "The statements of {name} give no balance, so only its movements are counted.",
                name=one.name,
            )
        elif one.covered_to < found.day < date.max:
            last = current().date(one.covered_to)
            yield _("The statements of {name} go only to {day}.", name=one.name, day=last)


def _summary(found: Reconciliation) -> Table:
    def line(text: str, amount: Cents, style: Style = Style.PLAIN) -> Line:
        return Line((text, _rupees(amount)), style)

    booked, shown = [x.amount for x in found.items], [x.amount for x in found.lines]
    lines = [
        line(_("Balance according to the bank's statements"), found.at_bank, Style.TOTAL),
        line(_("Add receipts that the bank has not yet shown"), sum(x for x in booked if x > 0)),
        line(_("Less payments that the bank has not yet shown"), sum(x for x in booked if x < 0)),
        line(_("Less money in that is not yet in the ledger"), -sum(x for x in shown if x > 0)),
        line(_("Add money out that is not yet in the ledger"), -sum(x for x in shown if x < 0)),
        line(_("Unexplained difference"), found.unexplained),
        line(_("Balance according to the ledger"), found.in_ledger, Style.TOTAL),
    ]
    return Table((72, 28), (1,), (), lines)


def _item_rows(items: Sequence[LedgerItem]) -> Iterator[tuple[date, str, Cents]]:
    groups = defaultdict[str, list[LedgerItem]](list)
    for item in items:
        groups[item.batch if item.payout else item.key].append(item)
    for group in groups.values():
        for part in [group] if len(group) > _LISTED else ([item] for item in group):
            yield part[0].day, items_text(part), sum(item.amount for item in part)


def _list(title: str, rows: Sequence[tuple[date, str, Cents]]) -> list[Block]:
    lines = [Line((f"{day:%d/%m/%Y}", text, _rupees(amount))) for day, text, amount in rows]
    total = Line(
        ("", _("Total"), _rupees(sum(amount for _day, _text, amount in rows))), Style.TOTAL
    )
    heads = (_("Date"), _("Particulars"), _("Amount"))
    table = Table((13, 65, 22), (2,), heads, [*lines, total], small=True)
    return [Subheading(title), table] if rows else []


def _rupees(amount: Cents) -> str:
    return signed_rupees(amount, current())
