"""A bank's own layout for a payment file, which the accountant describes once."""

import json
from enum import StrEnum
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.money.pain_001 import VERSION_3, VERSION_9
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.paying import BankLayout

_VERSION = 1


class Line(StrEnum):
    HEADER = "header"
    PAYMENT = "payment"
    TRAILER = "trailer"


class Content(StrEnum):
    """What a field holds. The values are the headings of a file that has some."""

    NAME = "name"
    BANK_ACCOUNT = "bank_account"
    BANK = "bank"
    AMOUNT = "amount"
    REFERENCE = "reference"
    ACCOUNT = "account"
    NUMBER = "number"
    NARRATIVE = "narrative"
    VALUE_DATE = "value_date"
    COUNT = "count"
    TOTAL = "total"
    RUN = "run_reference"
    PAYER = "payer"
    FROM_ACCOUNT = "from_account"
    FROM_BANK = "from_bank"
    CURRENCY = "currency"
    WRITTEN_ON = "written_on"
    REPEAT = "repeat"
    TEXT = "text"


class Padding(StrEnum):
    SPACES_AFTER = "spaces-after"
    SPACES_BEFORE = "spaces-before"
    ZEROS_BEFORE = "zeros-before"


LINES = {
    Line.HEADER: N_("First line"),
    Line.PAYMENT: N_("Each payment"),
    Line.TRAILER: N_("Last line"),
}
OF_ONE_PAYMENT = {
    Content.NAME: N_("Payee's name"),
    Content.BANK_ACCOUNT: N_("Payee's bank account"),
    Content.BANK: N_("Payee's bank"),
    Content.AMOUNT: N_("Amount"),
    Content.REFERENCE: N_("Payment's reference"),
    Content.ACCOUNT: N_("Insured's account with the Fund"),
    Content.NUMBER: N_("Payment's number in the file"),
}
CONTENTS = OF_ONE_PAYMENT | {
    Content.NARRATIVE: N_("What the payment is for"),
    Content.VALUE_DATE: N_("Value date"),
    Content.COUNT: N_("Number of payments"),
    Content.TOTAL: N_("Total"),
    Content.RUN: N_("Run's reference"),
    Content.PAYER: N_("The Board's name"),
    Content.FROM_ACCOUNT: N_("The Board's IBAN"),
    Content.FROM_BANK: N_("The Board's BIC"),
    Content.CURRENCY: N_("Currency (MUR)"),
    Content.WRITTEN_ON: N_("Date of the file"),
    Content.REPEAT: N_("Duplicate marker"),
    Content.TEXT: N_("A fixed text, or a blank"),
}
PADDINGS = {
    Padding.SPACES_AFTER: N_("Spaces after"),
    Padding.SPACES_BEFORE: N_("Spaces before"),
    Padding.ZEROS_BEFORE: N_("Zeros before"),
}
FIXED_WIDTH, IN_CENTS, ASCII = "fixed", "cents", "ascii"
SEPARATORS = {
    ",": N_("Separated by commas"),
    ";": N_("Separated by semicolons"),
    "\t": N_("Separated by tabs"),
    "|": N_("Separated by bars"),
    FIXED_WIDTH: N_("Fixed width"),
}
DATE_STYLES = {
    "%Y-%m-%d": "2025-06-30",
    "%Y%m%d": "20250630",
    "%y%m%d": "250630",
    "%d/%m/%Y": "30/06/2025",
    "%d-%m-%Y": "30-06-2025",
    "%d.%m.%Y": "30.06.2025",
    "%d%m%Y": "30062025",
    "%d%m%y": "300625",
}
AMOUNT_STYLES = {".": "1250.50", ",": "1250,50", IN_CENTS: "125050"}
ENCODINGS = {
    ASCII: N_("Plain letters, without accents"),
    "cp1252": "Windows-1252",
    "utf-8": "UTF-8",
}


class LayoutField(NamedTuple):
    line: Line
    content: Content
    width: int | None = None  # in a separated file, the most that it may hold
    padding: Padding | None = None
    text: str | None = None  # the fixed text, or else the field's heading


class Layout(NamedTuple):
    name: str
    separator: str = ","
    dates: str = "%Y-%m-%d"
    amounts: str = "."
    encoding: str = ASCII
    has_headings: bool = False
    fields: tuple[LayoutField, ...] = ()

    @property
    def suffix(self) -> str:
        return ".txt" if self.separator == FIXED_WIDTH else ".csv"

    def on_line(self, line: Line) -> list[LayoutField]:
        return [field for field in self.fields if field.line == line]


_PLAIN_PAYMENT = (Content.REFERENCE, Content.NAME, Content.BANK_ACCOUNT, Content.AMOUNT)
_PLAIN_ORDER = (Content.FROM_ACCOUNT, Content.VALUE_DATE, Content.COUNT, Content.TOTAL)
PLAIN = Layout(
    "plain",
    encoding="utf-8",
    has_headings=True,
    fields=tuple(
        LayoutField(Line.PAYMENT, one) for one in (*_PLAIN_PAYMENT, *_PLAIN_ORDER, Content.REPEAT)
    ),
)
BUILT_IN = (VERSION_3, VERSION_9, PLAIN.name)


def saved_layouts(office: Office) -> list[Layout]:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return [_thawed(one) for one in read(connection, BankLayout)]


def save_layout(office: Office, layout: Layout, *, is_new: bool = True) -> None:
    with office.changing(Right.KEEP_LEDGER, "bank layout", layout.name) as change:
        name = require_text("name", layout.name)
        taken = [*BUILT_IN, *(one.name for one in read(change.connection, BankLayout))]
        if is_new and fold(name) in map(fold, taken):
            refuse_field("name", _("A layout with this name already exists."))
        check_layout(layout)
        fields = [field._asdict() for field in layout.fields]
        described = {"version": _VERSION, **layout._asdict(), "name": name, "fields": fields}
        change.save(BankLayout(name=name, description=as_json(described)))


def remove_layout(office: Office, name: str) -> None:
    with office.changing(Right.KEEP_LEDGER, "remove bank layout", name) as change:
        if found := get(change.connection, BankLayout, name):
            change.delete(found)


def check_layout(layout: Layout) -> None:
    """Refuse a layout with which no bank could pay."""
    held = {field.content for field in layout.on_line(Line.PAYMENT)}
    if not {Content.AMOUNT, Content.BANK_ACCOUNT} <= held:
        raise Refused(_("Each payment needs at least the payee's bank account and the amount."))
    for field in layout.fields:
        name = _(CONTENTS[field.content])
        if field.line != Line.PAYMENT and field.content in OF_ONE_PAYMENT:
            raise Refused(_("{field} can only be on the line of each payment.", field=name))
        if not field.width and (layout.separator == FIXED_WIDTH or field.padding):
            raise Refused(_("{field} needs a width.", field=name))


def _thawed(stored: BankLayout) -> Layout:
    described = json.loads(stored.description)
    fields = tuple(from_stored(LayoutField, one) for one in described["fields"])
    plain = {name: described[name] for name in Layout._fields if name != "fields"}
    return Layout(**plain, fields=fields)
