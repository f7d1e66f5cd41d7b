"""Writes a payment order in a bank's own layout. Only names and narratives are ever cut short."""

import csv
import io
from datetime import datetime

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.quantities import Cents, plain
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.clock import today
from sifdesk.office.money.bank_layouts import (
    ASCII,
    CONTENTS,
    FIXED_WIDTH,
    IN_CENTS,
    Content,
    Layout,
    LayoutField,
    Line,
    Padding,
    check_layout,
)
from sifdesk.office.money.payment_order import CURRENCY, PaymentOrder, one_line
from sifdesk.office.money.payouts import Payout
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.paying import BoardAccount

_WORDS = (Content.NAME, Content.NARRATIVE, Content.PAYER, Content.REPEAT)
_END_OF_LINE = "\r\n"


def in_layout(order: PaymentOrder, layout: Layout) -> bytes:
    check_layout(layout)
    whole, fields = _of_order(order, layout), layout.on_line(Line.PAYMENT)
    rows = [_cells(layout, layout.on_line(Line.HEADER), whole)]
    if layout.has_headings and layout.separator != FIXED_WIDTH:
        rows.append([_encodable(one.text or one.content, layout.encoding) for one in fields])
    rows += [
        _cells(layout, fields, whole | _of_payout(payout, number, layout))
        for number, payout in enumerate(order.payouts, 1)
    ]
    rows.append(_cells(layout, layout.on_line(Line.TRAILER), whole))
    out = io.StringIO(newline="")
    if layout.separator == FIXED_WIDTH:
        out.writelines("".join(row) + _END_OF_LINE for row in rows if row)
    else:
        writer = csv.writer(out, delimiter=layout.separator, lineterminator=_END_OF_LINE)
        writer.writerows(row for row in rows if row)
    return out.getvalue().encode(layout.encoding)


def sample_of(layout: Layout) -> str:
    """Return a file of two invented payments, to compare with the bank's own example."""
    payouts = [
        Payout(7, account, 0, name, PaidThrough.DIRECT, number, amount, None, "BANK01")
        for account, name, number, amount in (
            ("0000301", "Première Planteuse", "000123456789", 125_050),
            ("0000302", "Second Planter", "000987654321", 5_693_600),
        )
    ]
    account = BoardAccount(name="", iban="MU17BOMM0101101030300200000MUR", bic="BOMMMUPL")
    now = datetime.now().astimezone()
    order = PaymentOrder("PR/7", "The Board", account, today(), now, "Compensation", payouts)
    return in_layout(order, layout).decode(layout.encoding)


def _of_order(order: PaymentOrder, layout: Layout) -> dict[Content, str]:
    return {
        Content.NARRATIVE: order.narrative,
        Content.VALUE_DATE: order.value_date.strftime(layout.dates),
        Content.COUNT: str(len(order.payouts)),
        Content.TOTAL: _amount(order.total, layout),
        Content.RUN: order.reference,
        Content.PAYER: order.payer,
        Content.FROM_ACCOUNT: compact(order.account.iban),
        Content.FROM_BANK: compact(order.account.bic),
        Content.CURRENCY: CURRENCY,
        Content.WRITTEN_ON: order.written_at.strftime(layout.dates),
        Content.REPEAT: order.repeat_mark,
    }


def _of_payout(payout: Payout, number: int, layout: Layout) -> dict[Content, str]:
    return {
        Content.NAME: payout.name,
        Content.BANK_ACCOUNT: payout.bank_account,
        Content.BANK: payout.bank,
        Content.AMOUNT: _amount(payout.amount, layout),
        Content.REFERENCE: payout.reference,
        Content.ACCOUNT: payout.account,
        Content.NUMBER: str(number),
    }


def _amount(amount: Cents, layout: Layout) -> str:
    if layout.amounts == IN_CENTS:
        return str(amount)
    return plain(amount, 2).replace(".", layout.amounts)


def _cells(layout: Layout, fields: list[LayoutField], values: dict[Content, str]) -> list[str]:
    is_fixed, cells = layout.separator == FIXED_WIDTH, []
    # In a fixed-width file a letter must take one byte, or the columns after it would shift.
    encoding = ASCII if is_fixed and layout.encoding == "utf-8" else layout.encoding
    for field in fields:
        text = (field.text or "") if field.content == Content.TEXT else values[field.content]
        if field.content in (*_WORDS, Content.ACCOUNT):
            text = one_line(text).lstrip("=+-@ ")  # which a spreadsheet would take for a formula
        text, width = _encodable(text, encoding), field.width or 0
        if width and len(text) > width and field.content not in _WORDS:
            raise Refused(
                _(
                    "{field} is {text}, which does not fit in the {width} characters that the "
                    "layout gives it.",
                    field=_(CONTENTS[field.content]),
                    text=text,
                    width=width,
                )
            )
        padding = field.padding or (Padding.SPACES_AFTER if is_fixed else None)
        cells.append(_padded(text[: width or None], width, padding))
    return cells


def _padded(text: str, width: int, padding: Padding | None) -> str:
    if padding == Padding.SPACES_AFTER:
        return text.ljust(width)
    return text.rjust(width, "0" if padding == Padding.ZEROS_BEFORE else " ") if padding else text


def _encodable(text: str, encoding: str) -> str:
    """Return the text with plain letters for those that the encoding lacks."""

    def letter(one: str) -> str:
        if one.encode(encoding, "ignore"):
            return one
        unaccented = fold(one).upper() if one.isupper() else fold(one)
        return unaccented.encode(ASCII, "replace").decode()

    return text if text.isascii() else "".join(map(letter, text))
