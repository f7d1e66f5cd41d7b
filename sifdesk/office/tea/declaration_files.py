"""Checks and stores a file of declarations under an open policy."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.language.rupees_india import SIGN, indian
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount
from sifdesk.office.books.change_set import Plan, Total
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import BAD, ParsedImport
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    Column,
    Kind,
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem, check_date, refuse_field
from sifdesk.office.imports.original_files import keep_files
from sifdesk.office.tea.consignments import (
    Consignment,
    DeclaredInvoices,
    repeat_remark,
    running_out,
)
from sifdesk.office.tea.event_details import DeclarationDetail
from sifdesk.office.tea.labels import fault_text, money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import policy_of, updating_policy
from sifdesk.office.tea.stored_details import freeze_detail
from sifdesk.office.tea.stored_working import freeze_working
from sifdesk.store.tables.tea import EventKind, PolicyEvent
from sifdesk.tea.changes import OVER_THE_SUM_INSURED, declaration
from sifdesk.tea.faults import Faults
from sifdesk.tea.keys import ABROAD, CHOICES
from sifdesk.tea.proposal import PlainTerms


class Repeats(StrEnum):
    """What to do with the rows whose invoice is declared already."""

    LEAVE_OUT = "leave-out"
    DECLARE = "declare"


def _term(name: str, label: str, choices: Mapping[str, str]) -> Column:
    return optional(choice_column(name, label, choices))


def _named(*choices: str) -> dict[str, str]:
    return {choice: CHOICES[choice] for choice in choices}


_DAY = date_column("date", N_("Despatched on"))
_INVOICE = text_column("invoice", N_("Invoice or consignment note"))
_VALUE = replace(
    number_column("value_inr", N_("Invoice or C.I.F. value"), Measure.RUPEES, 1, 10**15 - 1),
    stored_as="invoice_value",
    currency=SIGN,
)
_KG = number_column("kg", N_("Green leaf (kg)"), Measure.NUMBER, 1)
SENT_FROM = optional(text_column("sent_from", N_("Sent from")))
SENT_TO = optional(text_column("sent_to", N_("Sent to")))
_DISTANCE = optional(number_column("distance_km", N_("Distance (km)"), Measure.NUMBER))
_JOURNEY = (
    _term("region", N_("In India or overseas"), _named("inland", *ABROAD)),
    _term("packing", N_("Packing"), _named("bulk", "packets")),
    _term("modes", N_("Carried by"), _named("rail-road", "waterway") | {"both": N_("Both")}),
    _term("clause", N_("Clause"), {"A": N_("A: all risks"), "B": N_("B: basic cover")}),
    _term("container", N_("In containers"), {"yes": N_("Yes"), "no": N_("No")}),
    optional(text_column("war_srcc_rate_pct", N_("Market rate for War and SRCC"))),
)
_OTHER_HEADINGS = {
    _DAY.name: ("despatch date", "dispatch date", "date of despatch", "dispatched on"),
    _INVOICE.name: ("invoice no", "invoice number", "inv no", "challan", "challan no", "facture"),
    SENT_FROM.name: ("from", "origin"),
    SENT_TO.name: ("to", "destination"),
    _DISTANCE.name: ("distance", "km"),
}
_MADE_TEA = FileTable(
    "tea-declarations",
    N_("Consignments"),
    (_DAY, _INVOICE, _VALUE, SENT_FROM, SENT_TO, _DISTANCE, *_JOURNEY),
    Right.KEEP_TEA,
    _OTHER_HEADINGS | {_VALUE.name: ("invoice value", "value", "amount", "cif value")},
)
_GREEN_LEAF = FileTable(
    "green-leaf-declarations",
    N_("Consignments"),
    (_DAY, _INVOICE, _KG, SENT_FROM, SENT_TO, _DISTANCE),
    Right.KEEP_TEA,
    _OTHER_HEADINGS | {_KG.name: ("weight", "quantity", "weight kg")},
)


def table_for(policy: Policy) -> FileTable:
    """Return the columns of a file of declarations under this policy."""
    return _GREEN_LEAF if policy.terms["goods"] == "green-leaf" else _MADE_TEA


class _Row(NamedTuple):
    file: str
    number: int | None
    cells: dict[Column, object]

    def text(self, column: Column) -> str:
        return str(self.cells.get(column) or "")

    def problem(self, column: str, why: str) -> Problem:
        return Problem(self.file, self.number, column, None, why)


@dataclass
class _Checked:
    """A file's rows as they would be declared, in the order of despatch."""

    problems: list[Problem]
    priced: list[tuple[Consignment, Amount]] = field(default_factory=list)
    repeats: list[str] = field(default_factory=list)


def _rows(reading: ParsedImport, table: FileTable) -> Iterator[_Row]:
    for batch in reading.batches:
        if all(column in batch.cells for column in table.keys):
            for at, number in enumerate(batch.rows):
                cells = {column: values[at] for column, values in batch.cells.items()}
                if BAD not in cells.values():
                    yield _Row(batch.file, number, cells)


def _terms(row: _Row) -> PlainTerms:
    """Return what a row says of its consignment. An empty cell keeps the policy's term."""
    terms: PlainTerms = {}
    for column in (_VALUE, _KG, _DISTANCE, *_JOURNEY):
        if (cell := row.cells.get(column)) not in (None, ""):
            is_figure = column.kind is Kind.NUMBER and isinstance(cell, int)
            terms[column.field] = column.written(cell) if is_figure else cell
    if "region" in terms:  # in a file, "to" is the place
        terms["to"] = terms.pop("region")
    if "container" in terms:
        terms["container"] = terms["container"] == "yes"
    if terms.get("modes") == "both":
        terms["modes"] = ["rail-road", "waterway"]
    if terms.get("to") in ABROAD and "war_srcc_rate_pct" in terms:
        terms["srcc_rate_pct"] = None
    return terms


def _check(policy: Policy, reading: ParsedImport, repeats: Repeats | None) -> _Checked:
    table, checked = table_for(policy), _Checked(list(reading.problems))
    headings = {column.field: column.name for column in table.columns} | {"to": "region"}
    known, declared, words = DeclaredInvoices(policy), policy.declared, indian()
    first, last = policy.first_day, policy.last_day
    for row in sorted(_rows(reading, table), key=lambda row: row.text(_DAY)):
        day, invoice, terms = date.fromisoformat(row.text(_DAY)), row.text(_INVOICE), _terms(row)
        if not first <= day <= last:
            why = _(
                "The cover runs from {first} to {last}.",
                first=words.date(first),
                last=words.date(last),
            )
            checked.problems.append(row.problem(_DAY.name, why))
            continue
        try:
            check_date(_DAY.name, day)
            rated = declaration(policy.terms, terms, None, policy.rates)
        except BadRows as refusal:
            checked.problems += [row.problem(_DAY.name, one.fault) for one in refusal.problems]
            continue
        except Faults as found:
            checked.problems += [
                row.problem(headings.get(fault.key, ""), fault_text(fault))
                for fault in found.faults
            ]
            continue
        insured = rated.sum_insured.value
        if earlier := known.find(invoice, insured):
            why = repeat_remark(invoice, earlier)
            if earlier.policy == policy.number and earlier.number > len(policy.history):
                why = _("Invoice “{invoice}” is in the file twice.", invoice=invoice)
            checked.repeats.append(str(row.problem("", why)))
            if repeats is not Repeats.DECLARE:
                continue
        if declared + insured > policy.sum_insured:
            checked.problems.append(row.problem("", words.say(OVER_THE_SUM_INSURED)))
            continue
        declared += insured
        detail = DeclarationDetail(
            sum_insured=insured,
            war_and_srcc=rated.war_and_srcc,
            consignment=terms,
            sent_from=row.text(SENT_FROM),
            sent_to=row.text(SENT_TO),
        )
        number = len(policy.history) + len(checked.priced) + 1
        consignment = Consignment(policy.number, number, day, invoice, rated.premium.value, detail)
        known.add(consignment)
        checked.priced.append((consignment, rated.premium))
    return checked


_INSURED, _PREMIUM = (
    replace(_VALUE, label=label) for label in (N_("Sum insured"), N_("Premium used"))
)


def preview_declarations(
    office: Office, number: str, reading: ParsedImport, repeats: Repeats | None = None
) -> Plan:
    """Return what is wrong with a file, and the totals of what would be declared."""
    policy = policy_of(office, number)
    checked, title = _check(policy, reading, repeats), _("Consignments")
    sums = [consignment.detail.sum_insured for consignment, _premium in checked.priced]
    totals = [
        Total(title, None, len(sums)),
        Total(title, _INSURED, sum(sums)),
        Total(title, _PREMIUM, sum(premium.value for _consignment, premium in checked.priced)),
    ]
    notices = [*reading.notices, *checked.repeats[1:]]
    plan = Plan([], reading.in_own_words(checked.problems), notices, totals=totals)
    plan.warnings += reading.warnings
    if checked.repeats:
        if repeats is None:
            plan.warn(_repeated(len(checked.repeats)))
        plan.warn(checked.repeats[0])
    for warning in running_out(policy, *sums):
        plan.warn(indian().say(warning))
    return plan


def describe_declarations(plan: Plan) -> str:
    """Say what the rows of a preview come to."""
    count, insured, premium = (total.now for total in plan.totals)
    return ngettext(
        "{count} new consignment insures {insured} and uses {premium} of premium. "
        "The policy's journey applies where a row gives no other.",
        "{count} new consignments insure {insured} and use {premium} of premium. "
        "The policy's journey applies where a row gives no other.",
        count,
        insured=money(insured),
        premium=money(premium),
    )


def _repeated(count: int) -> str:
    return ngettext(
        "{count} row repeats an invoice: choose whether to declare it again.",
        "{count} rows repeat an invoice: choose whether to declare them again.",
        count,
    )


def import_declarations(
    office: Office, number: str, reading: ParsedImport, repeats: Repeats | None = None
) -> int:
    """Declare all the rows or none, and return how many. Repeated invoices need a choice."""
    with updating_policy(office, number, today()) as update:
        update.require_running()
        change, checked = update.change, _check(update.policy, reading, repeats)
        if checked.problems:
            raise BadRows(reading.in_own_words(checked.problems))
        if checked.repeats and repeats is None:
            refuse_field("repeats", _repeated(len(checked.repeats)))
        for consignment, premium in checked.priced:
            change.add(
                PolicyEvent(
                    policy=number,
                    number=consignment.number,
                    kind=EventKind.DECLARATION,
                    day=consignment.day,
                    amount=premium.value,
                    note=consignment.invoice,
                    detail=freeze_detail(consignment.detail),
                    working=change.attach(freeze_working([premium])),
                )
            )
        if checked.priced:
            keep_files(change, reading)
        return len(checked.priced)
