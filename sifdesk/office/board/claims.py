"""Section 32(2): claims for compensation or for re-assessment."""

import json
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
    add,
    insured,
    listed,
    numbered,
    one_of,
    past_day,
    require_text,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.rows import Record, as_json
from sifdesk.store.tables.decisions import claims

FORMAT = 1  # of a decided claim's conditions
CLAIM_KINDS = {"compensation": N_("Compensation"), "re-assessment": N_("Re-assessment")}
ALLOWED, REFUSED, BARRED = "allowed", "refused", "barred"
OUTCOMES = {ALLOWED: N_("Allowed"), REFUSED: N_("Refused"), BARRED: N_("Barred by s32(2)")}


def lodge_claim(
    office: Office, crop_year: int, account: str, kind: str, lodged_on: date, grounds: str
) -> int:
    """A claim that fails the conditions is lodged all the same: the insured is owed an answer."""
    with office.changing(Right.KEEP_REGISTER, "claim", f"{crop_year} {account}") as change:
        if insured(change.connection, "account", account)["kind"] == "refiner":
            refuse_field("account", _("A refiner claims under its contract, in Board > Refiners."))
        return add(
            change,
            claims,
            crop_year=crop_year,
            account=account,
            kind=one_of("kind", kind, CLAIM_KINDS),
            lodged_on=past_day("lodged_on", lodged_on, first_day(crop_year)),
            grounds=require_text("grounds", grounds),
            changes_reported="yes",  # until the Board finds otherwise
        )


def decide_claim(
    office: Office,
    number: int,
    outcome: str,
    decided_on: date,
    reason: str,
    changes_reported: str = "yes",
) -> None:
    """It changes no amount by itself: that is done by mending the books and assessing again."""
    with office.reading() as connection:
        crop_year = numbered(connection, claims, number)["crop_year"]
    limits = limits_of(office, crop_year)
    with office.changing(Right.APPROVE, "decide", f"claim {number}") as change:
        row = numbered(change.connection, claims, number)
        if row["outcome"]:
            raise Refused(_("The Board has answered this already."))
        row["changes_reported"] = one_of("changes_reported", changes_reported, ("yes", "no"))
        conditions = conditions_of(change.connection, row, limits)
        failed = " ".join(current().say(one.finding) for one in conditions if not one.met)
        if failed and outcome != BARRED:
            refuse_field("outcome", _("The Board may not consider this claim. {why}", why=failed))
        if outcome == BARRED and not failed:
            refuse_field("outcome", _("This claim meets every condition of s32(2)."))
        frozen = [[section, met, freeze_text(finding)] for section, met, finding in conditions]
        change.put(
            claims,
            number=number,
            changes_reported=changes_reported,
            outcome=one_of("outcome", outcome, OUTCOMES),
            decided_on=past_day("decided_on", decided_on, row["lodged_on"]),
            decided_by=office.who,
            reason=require_text("reason", reason),
            tests=as_json({"format": FORMAT, "conditions": frozen}),
        )


def conditions_of(connection: Connection, claim: Record, limits: TimeLimits) -> list[Condition]:
    """As they stood when it was decided; until then, as the books stand."""
    if claim["tests"]:
        frozen = json.loads(claim["tests"])["conditions"]
        return [Condition(section, met, thaw_text(finding)) for section, met, finding in frozen]
    account, year = claim["account"], claim["crop_year"]
    grows_cane = insured(connection, "account", account)["kind"] != "miller"
    registered = bool(land_of(connection, account, year))
    if grows_cane and not registered:  # its area is unknown, so any declaration starts the time
        declarations = declarations_of(connection, year)
    else:
        declarations = declarations_concerning(connection, account, year)
    reported = claim["changes_reported"] == "yes"
    land = land_conditions(registered=registered, changes_reported=reported) if grows_cane else []
    return [in_time(date.fromisoformat(claim["lodged_on"]), declarations, limits), *land]


def claims_of(office: Office, crop_year: int) -> list[Record]:
    rows, limits = listed(office, claims, crop_year), limits_of(office, crop_year)
    with office.reading() as connection:
        return [{**row, "conditions": conditions_of(connection, row, limits)} for row in rows]
