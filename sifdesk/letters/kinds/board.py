"""What the Board writes when it refuses, reduces, withholds, declares or decides a claim."""

from collections.abc import Sequence

from sqlalchemy import Table

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.decisions import POWERS, WITHHOLDINGS, DecisionKind
from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.law.reductions import NEGLECT
from sifdesk.letters import document
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.assessment.explain import working_of
from sifdesk.office.assessment.stored import account_results, current_draft, year_of
from sifdesk.office.board.claims import conditions_of
from sifdesk.office.board.event_years import declarations_concerning, declared_areas
from sifdesk.office.board.records import insured, numbered
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money.adjustments import LIMITED, NAMES, adjustments
from sifdesk.store.rows import Record
from sifdesk.store.tables.decisions import claims, decisions, event_requests

_NOTIFIED = (*NEGLECT, DecisionKind.FORFEITURE, *WITHHOLDINGS)


def has_notice(decision: Record) -> bool:
    return decision["kind"] in _NOTIFIED and not decision["ended_on"]


def decision_notice(office: Office, number: int) -> Letter:
    """It gives an amount only from an approved assessment that took the decision in."""
    row, to, words = _record(office, decisions, number)
    kind, year = row["kind"], row["crop_year"]
    if not has_notice(row):
        raise Refused(_("A notice is for a refusal, reduction or withholding that is in force."))
    with office.reading() as connection:
        draft = current_draft(connection, year)
        declarations = declarations_concerning(connection, to.account, year)
        adjusted = adjustments(connection, year).get(to.account, {})
    body: list[Block] = []
    amount = None
    counted = draft and draft.approved and (kind in WITHHOLDINGS or row["entry"] <= draft.as_of)
    if draft and counted and account_results(office, draft, to.account):
        due = working_of(office, draft, to.account).to_receive
        less = {head: adjusted[head] for head in LIMITED if head in adjusted}
        amount = due.value - sum(less.values())
        if kind not in WITHHOLDINGS:
            body = working_blocks([part for part in due.inputs if part.inputs], words)
        if less:
            cuts = [
                Line((words.text(NAMES[h]), f"-{words.rupees(cut)}")) for h, cut in less.items()
            ]
            body.append(document.Table((70, 30), (1,), (), cuts))
    limits, section = limits_of(office, year), POWERS[kind][0]
    last = max((last_day_to_claim(one, limits).value for one in declarations), default="")
    measure = Measure.PERCENT if kind == DecisionKind.NEGLECT else Measure.RUPEES
    fields = {
        "kind": kind,
        "is_withheld": kind in WITHHOLDINGS,
        "is_refused": kind == DecisionKind.FORFEITURE
        or (kind, row["figure"]) == (NEGLECT[0], WHOLE),
        "section": section.removeprefix("s"),
        "area": row["enlarged_area"] or "",
        "holding": row["holding"] or "",
        "figure": words.quantity(Quantity(row["figure"] or 0, measure)),
        "decided_on": words.date(row["decided_on"]),
        "amount": "" if amount is None else words.rupees(amount),
        "amount_in_words": "" if amount is None else rupees_in_words(amount, words),
        "last_day": last and words.date(last),
        "is_past": last < clock.today().isoformat(),
        "may_appeal": kind not in (DecisionKind.WITHHELD_OWNERSHIP, DecisionKind.WITHHELD_RETURN),
    }
    return _letter(office, "decision-notice", "DN", row, fields, body)


def refusal_to_declare(office: Office, number: int) -> Letter:
    row, _to, words = _record(office, event_requests, number)
    if not row["refused_on"]:
        raise Refused(_("The Board has not refused this request."))
    with office.reading() as connection:
        draft = current_draft(connection, row["crop_year"])
        tests = year_of(connection, draft).event_tests if draft and draft.approved else []
    body: list[Block] = []
    for test in (one for one in tests if one[:2] == (row["enlarged_area"], row["insured_class"])):
        figures = [
            (N_("Insurable sugar"), Quantity(test.insurable_sugar, Measure.TONNES)),
            (N_("Sugar accrued"), Quantity(test.sugar_accrued, Measure.TONNES)),
            (N_("Accrued, as a part of insurable"), Quantity(test.percentage, Measure.PERCENT)),
        ]
        lines = [Line((words.text(label), words.quantity(value))) for label, value in figures]
        body.append(document.Table((70, 30), (1,), (), lines))
    fields = {
        "area": row["enlarged_area"],
        "insured_class": words.text(CLASS_NAMES[row["insured_class"]]),
        "requested_on": words.date(row["requested_on"]),
        "refused_on": words.date(row["refused_on"]),
        "threshold": words.quantity(
            limits_of(office, row["crop_year"]).rates.event_threshold.quantity
        ),
        "order_months": limits_of(office, row["crop_year"]).rates.claim_months_after_order.value,
    }
    return _letter(office, "declaration-refusal", "RD", row, fields, body)


def claim_decision(office: Office, number: int) -> Letter:
    row, _to, words = _record(office, claims, number)
    if not row["outcome"]:
        raise Refused(_("The Board has not answered this yet."))
    limits = limits_of(office, row["crop_year"])
    with office.reading() as connection:
        conditions = conditions_of(connection, row, limits)
    lines = [
        Line(
            (words.say(finding), words.text(N_("Yes") if met else N_("No")), words.section(section))
        )
        for section, met, finding in conditions
    ]
    heads = tuple(map(words.text, (N_("Condition"), N_("Fulfilled"), N_("The Act"))))
    fields = {
        "outcome": row["outcome"],
        "is_reassessment": row["kind"] == "re-assessment",
        "lodged_on": words.date(row["lodged_on"]),
        "decided_on": words.date(row["decided_on"]),
    }
    body = [document.Table((68, 12, 20), (), heads, lines)]
    return _letter(office, "claim-decision", "CD", row, fields, body)


def gazette_declaration(office: Office, crop_year: int, code: str = "en") -> Letter:
    office.require(Right.ISSUE_LETTERS)
    rows, words = declared_areas(office, crop_year), language(code)
    if not rows:
        raise Refused(_("No event year is declared for crop year {year}.", year=crop_year))
    lines = [
        Line(
            (
                row["enlarged_area"],
                words.text(CLASS_NAMES[row["insured_class"]]),
                words.quantity(Quantity(row["causes"], Measure.CAUSES)),
                words.date(row["declared_on"]),
                words.date(row["last_day_to_claim"]),
            )
        )
        for row in rows
    ]
    heads = (
        N_("Enlarged area"),
        N_("Class"),
        N_("Causes"),
        N_("Declared on"),
        N_("Last day to claim"),
    )
    return compose(
        "gazette-declaration",
        letterhead(office),
        Addressee(words.text(N_("For the Gazette and the daily newspapers")), language=code),
        f"EY/{crop_year}/{code.upper()}",
        clock.today(),
        {"crop_year": crop_year, "next_year": crop_year + 1},
        [document.Table((14, 16, 29, 18, 23), (), tuple(map(words.text, heads)), lines, True)],
    )


def _record(office: Office, table: Table, number: int) -> tuple[Record, Addressee, Language]:
    office.require(Right.ISSUE_LETTERS)
    with office.reading() as connection:
        row = numbered(connection, table, number)
        named = row["account"] and insured(connection, "account", row["account"])
    to = Addressee.of(named) if named else Addressee("")
    return {**row, "to": to}, to, language(to.language)


def _letter(
    office: Office, kind: str, code: str, row: Record, fields: Record, body: Sequence[Block]
) -> Letter:
    year = row["crop_year"]
    fields = {**fields, "crop_year": year, "reason": row["reason"]}
    reference = f"{code}/{year}/{row['number']}"
    return compose(kind, letterhead(office), row["to"], reference, clock.today(), fields, body)
