"""Section 52: appeals to the Supreme Court, and how they ended."""

from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.board.records import add, insured, numbered, one_of, past_day, require_text
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.tables.decisions import appeals

APPEALABLE = {
    "s22": N_("s22, insurable sugar of a planter"),
    "s23": N_("s23, insurable sugar of a miller"),
    "s25": N_("s25, event year"),
    "s26": N_("s26, assessment of compensation"),
    "s27": N_("s27, gaps and weeds"),
    "s32": N_("s32, neglect or bar to a claim"),
    "s33": N_("s33, forfeiture"),
    "s37": N_("s37, fire compensation"),
    "s53(2)": N_("s53(2), withholding after a conviction"),
}
APPEAL_OUTCOMES = {
    "allowed": N_("Appeal allowed"),
    "allowed-in-part": N_("Appeal allowed in part"),
    "dismissed": N_("Appeal dismissed"),
    "withdrawn": N_("Appeal withdrawn"),
}


def record_appeal(
    office: Office,
    crop_year: int,
    account: str,
    section: str,
    *,
    lodged_on: date,
    court_reference: str,
    grounds: str,
) -> int:
    with office.changing(Right.KEEP_REGISTER, "appeal", f"{crop_year} {account}") as change:
        insured(change.connection, "account", account)
        return add(
            change,
            appeals,
            crop_year=crop_year,
            account=account,
            section=one_of("section", section, APPEALABLE),
            lodged_on=past_day("lodged_on", lodged_on),
            court_reference=require_text("court_reference", court_reference),
            grounds=require_text("grounds", grounds),
        )


def close_appeal(office: Office, number: int, outcome: str, decided_on: date, reason: str) -> None:
    with office.changing(Right.APPROVE, "decide", f"appeal {number}") as change:
        row = numbered(change.connection, appeals, number)
        if row["outcome"]:
            raise Refused(_("This appeal has its outcome already."))
        change.put(
            appeals,
            number=number,
            outcome=one_of("outcome", outcome, APPEAL_OUTCOMES),
            decided_on=past_day("decided_on", decided_on, row["lodged_on"]),
            reason=require_text("reason", reason),
        )
