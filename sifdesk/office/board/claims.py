"""Section 32(2): claims for compensation or for re-assessment."""

import json
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.claims import Condition, in_time, land_conditions
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import TimeLimits, first_day
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.board.event_years import declarations_concerning, declarations_of, land_of
from sifdesk.office.board.records import (
    find_insured,
    find_numbered,
    list_with_names,
    next_number,
    require_choice,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.store.rows import as_json
from sifdesk.store.tables.choices import InsuredKind, YesNo
from sifdesk.store.tables.decisions import (
    Claim,
    ClaimKind,
    ClaimOutcome,
)

FORMAT = 1  # of a decided claim's conditions
CLAIM_KINDS = {
    ClaimKind.COMPENSATION: N_("Compensation"),
    ClaimKind.REASSESSMENT: N_("Re-assessment"),
}
OUTCOMES = {
    ClaimOutcome.ALLOWED: N_("Allowed"),
    ClaimOutcome.REFUSED: N_("Refused"),
    ClaimOutcome.BARRED: N_("Barred by s32(2)"),
}


@dataclass(frozen=True, kw_only=True)
class NamedClaim(Claim):
    name: str  # of the insured


@dataclass(frozen=True, kw_only=True)
class ClaimWithConditions(NamedClaim):
    """A claim, and how it fares under each condition of section 32(2)."""

    conditions: list[Condition]

    @property
    def meets_conditions(self) -> bool:
        return all(condition.met for condition in self.conditions)


def lodge_claim(
    office: Office, crop_year: int, account: str, kind: ClaimKind, lodged_on: date, grounds: str
) -> int:
    """Record a claim, and return its number.

    One that fails the conditions is recorded all the same, because the insured is owed an answer.
    """
    with office.changing(Right.KEEP_REGISTER, "claim", f"{crop_year} {account}") as change:
        if find_insured(change.connection, "account", account).kind == InsuredKind.REFINER:
            refuse_field("account", _("A refiner claims under its contract, in Board > Refiners."))
        claim = Claim(
            number=next_number(change.connection, Claim),
            crop_year=crop_year,
            account=account,
            kind=require_choice("kind", kind, CLAIM_KINDS),
            lodged_on=check_date("lodged_on", lodged_on, first_day(crop_year)),
            grounds=require_text("grounds", grounds),
            changes_reported=YesNo.YES,  # until the Board finds otherwise
        )
        change.add(claim)
        return claim.number


def decide_claim(
    office: Office,
    number: int,
    outcome: ClaimOutcome,
    decided_on: date,
    reason: str,
    changes_reported: YesNo = YesNo.YES,
) -> None:
    """Record the Board's answer to a claim, with the conditions as they stand today.

    It changes no amount by itself: that is done by mending the books and assessing again.
    """
    with office.reading() as connection:
        crop_year = find_numbered(connection, Claim, number).crop_year
    limits = limits_of(office, crop_year)
    with office.changing(Right.APPROVE, "decide", f"claim {number}") as change:
        claim = find_numbered(change.connection, Claim, number)
        if claim.outcome:
            raise Refused(_("The Board has already answered this."))
        require_choice("changes_reported", changes_reported, list(YesNo))
        claim = replace(claim, changes_reported=changes_reported)
        conditions = conditions_of(change.connection, claim, limits)
        failed = " ".join(current().say(one.finding) for one in conditions if not one.met)
        if failed and outcome != ClaimOutcome.BARRED:
            refuse_field("outcome", _("The Board may not consider this claim. {why}", why=failed))
        if outcome == ClaimOutcome.BARRED and not failed:
            refuse_field("outcome", _("This claim meets every condition of s32(2)."))
        frozen = [[section, met, freeze_text(finding)] for section, met, finding in conditions]
        decided = replace(
            claim,
            outcome=require_choice("outcome", outcome, OUTCOMES),
            decided_on=check_date("decided_on", decided_on, claim.lodged_on),
            decided_by=office.who,
            reason=require_text("reason", reason),
            tests=as_json({"format": FORMAT, "conditions": frozen}),
        )
        change.save(decided)


def conditions_of(connection: Connection, claim: Claim, limits: TimeLimits) -> list[Condition]:
    """Test a claim against section 32(2). A decided claim keeps the results that it had then."""
    if claim.tests:
        frozen = json.loads(claim.tests)["conditions"]
        return [Condition(section, met, thaw_text(finding)) for section, met, finding in frozen]
    account, year = claim.account, claim.crop_year
    grows_cane = find_insured(connection, "account", account).kind != InsuredKind.MILLER
    registered = bool(land_of(connection, account, year))
    if grows_cane and not registered:  # its area is unknown, so any declaration starts the time
        declarations = declarations_of(connection, year)
    else:
        declarations = declarations_concerning(connection, account, year)
    reported = claim.changes_reported == YesNo.YES
    land = land_conditions(registered=registered, changes_reported=reported) if grows_cane else []
    return [in_time(claim.lodged_on, declarations, limits), *land]


def claims_of(office: Office, crop_year: int) -> list[ClaimWithConditions]:
    """List a crop year's claims, newest first."""
    lodged, limits = list_with_names(office, NamedClaim, crop_year), limits_of(office, crop_year)
    with office.reading() as connection:
        return [
            ClaimWithConditions(**vars(claim), conditions=conditions_of(connection, claim, limits))
            for claim in lodged
        ]
