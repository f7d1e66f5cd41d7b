"""Section 52: appeals to the Supreme Court, and how they ended."""

from dataclasses import dataclass, replace
from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.board.records import (
    find_insured,
    find_numbered,
    next_number,
    require_choice,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, require_text
from sifdesk.store.tables.decisions import (
    Appeal,
    AppealOutcome,
    AppealSection,
)

APPEALABLE = {
    AppealSection.PLANTERS_SUGAR: N_("s22, insurable sugar of a planter"),
    AppealSection.MILLERS_SUGAR: N_("s23, insurable sugar of a miller"),
    AppealSection.EVENT_YEAR: N_("s25, event year"),
    AppealSection.COMPENSATION: N_("s26, assessment of compensation"),
    AppealSection.GAPS_AND_WEEDS: N_("s27, gaps and weeds"),
    AppealSection.NEGLECT: N_("s32, neglect or bar to a claim"),
    AppealSection.FORFEITURE: N_("s33, forfeiture"),
    AppealSection.FIRE_COMPENSATION: N_("s37, fire compensation"),
    AppealSection.WITHHOLDING: N_("s53(2), withholding after a conviction"),
}
APPEAL_OUTCOMES = {
    AppealOutcome.ALLOWED: N_("Appeal allowed"),
    AppealOutcome.ALLOWED_IN_PART: N_("Appeal allowed in part"),
    AppealOutcome.DISMISSED: N_("Appeal dismissed"),
    AppealOutcome.WITHDRAWN: N_("Appeal withdrawn"),
}


@dataclass(frozen=True, kw_only=True)
class NamedAppeal(Appeal):
    name: str  # of the insured


def record_appeal(
    office: Office,
    crop_year: int,
    account: str,
    section: AppealSection,
    *,
    lodged_on: date,
    court_reference: str,
    grounds: str,
) -> int:
    """Record an appeal that has been served on the Board, and return its number."""
    with office.changing(Right.KEEP_REGISTER, "appeal", f"{crop_year} {account}") as change:
        find_insured(change.connection, "account", account)
        appeal = Appeal(
            number=next_number(change.connection, Appeal),
            crop_year=crop_year,
            account=account,
            section=require_choice("section", section, APPEALABLE),
            lodged_on=check_date("lodged_on", lodged_on),
            court_reference=require_text("court_reference", court_reference),
            grounds=require_text("grounds", grounds),
        )
        change.add(appeal)
        return appeal.number


def close_appeal(
    office: Office, number: int, outcome: AppealOutcome, decided_on: date, reason: str
) -> None:
    """Record how an appeal ended. This changes no amount by itself."""
    with office.changing(Right.APPROVE, "decide", f"appeal {number}") as change:
        appeal = find_numbered(change.connection, Appeal, number)
        if appeal.outcome:
            raise Refused(_("The outcome of this appeal is already recorded."))
        closed = replace(
            appeal,
            outcome=require_choice("outcome", outcome, APPEAL_OUTCOMES),
            decided_on=check_date("decided_on", decided_on, appeal.lodged_on),
            reason=require_text("reason", reason),
        )
        change.save(closed)
