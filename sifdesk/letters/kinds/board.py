"""What the Board writes when it refuses, reduces, withholds, declares or decides a claim."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from sifdesk.errors import Refused
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.letters import document
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.assessment.explain import working_of
from sifdesk.office.assessment.stored import account_results, current_draft, year_of
from sifdesk.office.board.claims import conditions_of
from sifdesk.office.board.event_years import declarations_concerning, declared_areas
from sifdesk.office.board.records import (
    find_insured,
    find_numbered,
)
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.money.adjustments import LIMITED, NAMES, adjustments
from sifdesk.store.tables.decisions import (
    BoardDecision,
    Claim,
    ClaimKind,
    EventRequest,
)

Addressed = TypeVar("Addressed", BoardDecision, Claim, EventRequest)


def has_notice(decision: BoardDecision) -> bool:
    """Tell whether a decision is in force, and is of a kind that is notified to the insured."""
    return decision.kind.power.notice is not None and not decision.ended_on


def decision_notice(office: Office, number: int) -> Letter:
    """Write the notice of a refusal, reduction or withholding.

    It gives an amount only from an approved assessment that took the decision in.
    """
    decision, to, words = _read_record(office, BoardDecision, number)
    power, year = decision.kind.power, decision.crop_year
    if power.notice is None or decision.ended_on:
        raise Refused(
            _(
                "A notice can be printed only for a refusal, reduction or withholding that is in "
                "force."
            )
        )
    with office.reading() as connection:
        draft = current_draft(connection, year)
        declarations = declarations_concerning(connection, to.account, year)
        adjusted = adjustments(connection, year).get(to.account, {})
    body: list[Block] = []
    amount = None
    counted = draft and draft.approved and (power.holds_payment or decision.entry <= draft.as_of)
    if draft and counted and account_results(office, draft, to.account):
        due = working_of(office, draft, to.account).to_receive
        less = {head: adjusted[head] for head in LIMITED if head in adjusted}
        amount = due.value - sum(less.values())
        if not power.holds_payment:
            body = working_blocks([part for part in due.inputs if part.inputs], words)
        if less:
            cuts = [
                Line((words.text(NAMES[h]), f"-{words.rupees(cut)}")) for h, cut in less.items()
            ]
            body.append(document.Table((70, 30), (1,), (), cuts))
    limits = limits_of(office, year)
    last = max((last_day_to_claim(one, limits).value for one in declarations), default="")
    measure = power.figure.measure if power.figure else Measure.RUPEES
    figure = Quantity(decision.figure or 0, measure)
    fields = {
        "kind": decision.kind,
        "is_withheld": power.holds_payment,
        "is_refused": power.notice.refuses_all or figure == Quantity(WHOLE, Measure.PERCENT),
        "section": power.section.removeprefix("s"),
        "area": decision.enlarged_area or "",
        "holding": decision.holding or "",
        "figure": words.quantity(figure),
        "decided_on": words.date(decision.decided_on),
        "amount": "" if amount is None else words.rupees(amount),
        "amount_in_words": "" if amount is None else rupees_in_words(amount, words),
        "last_day": last and words.date(last),
        "is_past": last < clock.today().isoformat(),
        "may_appeal": power.notice.may_appeal,
    }
    return _letter(office, "decision-notice", "DN", decision, to, fields, body)


def refusal_to_declare(office: Office, number: int) -> Letter:
    """Write the Board's refusal of a request, with the area's event test once it is approved."""
    request, to, words = _read_record(office, EventRequest, number)
    if not request.refused_on:
        raise Refused(_("The Board has not refused this request."))
    with office.reading() as connection:
        draft = current_draft(connection, request.crop_year)
        tests = year_of(connection, draft).event_tests if draft and draft.approved else []
    body: list[Block] = []
    place = (request.enlarged_area, request.insured_class)
    for test in (one for one in tests if (one.enlarged_area, one.insured_class) == place):
        figures = [
            (N_("Insurable sugar"), Quantity(test.insurable_sugar, Measure.TONNES)),
            (N_("Sugar accrued"), Quantity(test.sugar_accrued, Measure.TONNES)),
            (N_("Accrued, as a part of insurable"), Quantity(test.percentage, Measure.PERCENT)),
        ]
        lines = [Line((words.text(label), words.quantity(value))) for label, value in figures]
        body.append(document.Table((70, 30), (1,), (), lines))
    fields = {
        "area": request.enlarged_area,
        "insured_class": words.text(CLASS_NAMES[request.insured_class]),
        "requested_on": words.date(request.requested_on),
        "refused_on": words.date(request.refused_on),
        "threshold": words.quantity(
            limits_of(office, request.crop_year).rates.event_threshold.quantity
        ),
        "order_months": limits_of(office, request.crop_year).rates.claim_months_after_order.value,
    }
    return _letter(office, "declaration-refusal", "RD", request, to, fields, body)


def claim_decision(office: Office, number: int) -> Letter:
    """Write the Board's answer to a claim, with each condition of section 32(2)."""
    claim, to, words = _read_record(office, Claim, number)
    if not claim.outcome or not claim.decided_on:
        raise Refused(_("The Board has not answered this yet."))
    limits = limits_of(office, claim.crop_year)
    with office.reading() as connection:
        conditions = conditions_of(connection, claim, limits)
    lines = [
        Line(
            (words.say(finding), words.text(N_("Yes") if met else N_("No")), words.section(section))
        )
        for section, met, finding in conditions
    ]
    heads = tuple(map(words.text, (N_("Condition"), N_("Fulfilled"), N_("The Act"))))
    fields = {
        "outcome": claim.outcome,
        "is_reassessment": claim.kind == ClaimKind.REASSESSMENT,
        "lodged_on": words.date(claim.lodged_on),
        "decided_on": words.date(claim.decided_on),
    }
    body = [document.Table((68, 12, 20), (), heads, lines)]
    return _letter(office, "claim-decision", "CD", claim, to, fields, body)


def gazette_declaration(office: Office, crop_year: int, code: str = "en") -> Letter:
    """Write the notice of a crop year's declarations for the Gazette, in the language `code`."""
    office.require(Right.ISSUE_LETTERS)
    rows, words = declared_areas(office, crop_year), language(code)
    if not rows:
        raise Refused(_("No event year is declared for crop year {year}.", year=crop_year))
    lines = [
        Line(
            (
                row.enlarged_area,
                words.text(CLASS_NAMES[row.insured_class]),
                words.quantity(Quantity(row.causes, Measure.CAUSES)),
                words.date(row.declared_on),
                words.date(row.last_day_to_claim),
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


def _read_record(
    office: Office, kind: type[Addressed], number: int
) -> tuple[Addressed, Addressee, Language]:
    """Return the record that a letter is about, whom the letter goes to, and their language."""
    office.require(Right.ISSUE_LETTERS)
    with office.reading() as connection:
        record = find_numbered(connection, kind, number)
        insured = find_insured(connection, "account", record.account) if record.account else None
    to = Addressee.of(insured) if insured else Addressee("")
    return record, to, language(to.language)


def _letter(
    office: Office,
    form: str,
    prefix: str,
    record: BoardDecision | Claim | EventRequest,
    to: Addressee,
    fields: Mapping[str, object],
    body: Sequence[Block],
) -> Letter:
    fields = {**fields, "crop_year": record.crop_year, "reason": record.reason}
    reference = f"{prefix}/{record.crop_year}/{record.number}"
    return compose(form, letterhead(office), to, reference, clock.today(), fields, body)
