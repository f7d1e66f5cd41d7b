"""Posting a crop year, and recording the measures that the Board or the Minister orders for it."""

import tomllib
from datetime import date
from functools import cache
from typing import Any, Final, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import CONSOLIDATED_FUND, FIRE, GENERAL, REINSURANCE, RESERVE
from sifdesk.law.money.limits import least_reduction
from sifdesk.law.quantities import RUPEE, WHOLE, BasisPoints, Cents
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import approved_years, carry_credits, require_past, require_text
from sifdesk.office.money.expected_postings import (
    FLAT,
    LAST_YEAR,
    LIMITED_HEAD,
    TOP_UP,
    YearLines,
    assessed,
)
from sifdesk.office.money.ledger import fund_positions, post_difference
from sifdesk.office.money.merged_accounts import sweep_merged
from sifdesk.shipped import RESOURCES
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records
from sifdesk.store.tables.money import ledger_entries, measures, postings

PROVISIONAL: Final = "provisional"
REDUCTION: Final = "reduction"
DUTY: Final = "duty"
LIMITATION: Final = "limitation"
ASSISTANCE: Final = "assistance"
KINDS = {
    PROVISIONAL: N_("Provisional estimate (s24(2))"),
    REDUCTION: N_("Reduced premiums (s51)"),
    DUTY: N_("Special duty (s50)"),
    LIMITATION: N_("Limitation (s29, s38)"),
    ASSISTANCE: N_("One-off assistance (s57)"),
}
BASES = {
    PROVISIONAL: {LAST_YEAR: N_("Last year's approved premiums"), "draft": N_("This year's draft")},
    DUTY: {"insurable_sugar": N_("All insurable sugar"), "sugar_accrued": N_("All sugar accrued")},
    ASSISTANCE: {FLAT: N_("Flat"), TOP_UP: N_("Top-up of compensation")},
}
FUNDS_FOR = {DUTY: (RESERVE, REINSURANCE), LIMITATION: (GENERAL, FIRE)}
TERMS = {
    PROVISIONAL: ("basis", "percent"),
    REDUCTION: ("percent", "most_area", "most_sugar", "place"),
    DUTY: ("basis", "rate", "fund"),
    LIMITATION: ("fund", "percent"),
    ASSISTANCE: ("basis", "rate"),
}
_GROUP = TERMS[REDUCTION][1:]


def post_year(change: Change, draft: Draft) -> None:
    """Called in the approval's own transaction. A correction posts only what differs."""
    crop_year, version = draft.crop_year, draft.version
    year = YearLines(change.connection, crop_year, draft)
    said = message("Assessment of crop year {year}", year=crop_year)
    if version > 1:
        said = message(
            "Correction of crop year {year}, version {version}", year=crop_year, version=version
        )
    post_difference(
        change, f"year/{crop_year}", today(), said, year.assessment(), kind="assessment"
    )
    _post_measures(change, year, crop_year, today())


def record_measure(
    office: Office, kind: str, crop_year: int, authority: str, day: date, **terms: Any
) -> int:
    """Reduced premiums and special duty may be recorded early: they are posted on approval."""
    with office.changing(Right.APPROVE_PAYMENTS, kind, str(crop_year)) as change:
        connection = change.connection
        terms = {name: terms.get(name) for name in TERMS[kind]}
        authority = require_text(authority, "authority")
        require_past(day)
        _check_terms(kind, terms)
        year = YearLines(connection, crop_year)
        if kind == PROVISIONAL and year.approved:
            refuse_field("crop_year", _("Crop year {year} is approved already.", year=crop_year))
        if kind == LIMITATION and not year.approved:
            refuse_field("crop_year", _("Crop year {year} is not approved.", year=crop_year))
        same = {PROVISIONAL: (), LIMITATION: ("fund",)}.get(kind, TERMS[kind])
        for other in measures_of(connection, crop_year):
            alike = other["kind"] == kind and all(other[name] == terms[name] for name in same)
            if alike and not other["withdrawn"]:
                raise Refused(_("That is recorded already. Withdraw it first to change it."))
        number = (connection.scalar(select(func.max(measures.c.number))) or 0) + 1
        about = {"kind": kind, "crop_year": crop_year, "authority": authority}
        change.put(measures, number=number, day=day.isoformat(), **about, **terms)
        _post_measures(change, year, crop_year, today(), number)
    return number


def withdraw_measure(office: Office, number: int, reason: str) -> None:
    with office.changing(Right.APPROVE_PAYMENTS, "withdraw measure", str(number)) as change:
        measure = find(change.connection, measures, number)
        if not measure or measure["withdrawn"]:
            raise Refused(_("It has been withdrawn already."))
        change.put(measures, number=number, withdrawn=require_text(reason, "reason"))
        year = measure["crop_year"]
        _post_measures(change, YearLines(change.connection, year), year, today(), number)


def measures_of(connection: Connection, crop_year: int | None = None) -> list[Record]:
    query = select(measures).order_by(measures.c.number)
    return records(
        connection, query.where(measures.c.crop_year == crop_year) if crop_year else query
    )


def listed_measures(office: Office) -> list[Record]:
    """Newest first, each with the `amount` that it has posted and whether it is `replaced`."""
    office.require(Right.SEE_AMOUNTS)
    entries, posted = ledger_entries.c, postings.c
    query = (
        select(entries.origin, func.sum(posted.amount))
        .where(entries.kind.in_(KINDS), posted.number == entries.number)
        .where(posted.ledger_account.in_([GENERAL, FIRE, RESERVE, REINSURANCE, CONSOLIDATED_FUND]))
        .group_by(entries.origin)
    )
    with office.reading() as connection:
        amounts = {origin: abs(int(amount)) for origin, amount in connection.execute(query)}
        found = reversed(measures_of(connection))
        approved = approved_years(connection)
    return [
        row
        | {"amount": amounts.get(origin_of(row), 0)}
        | {"replaced": row["kind"] == PROVISIONAL and row["crop_year"] in approved}
        for row in found
    ]


def origin_of(measure: Record) -> str:
    return f"measure/{measure['number']}"


class Proposal(NamedTuple):
    compensation: Cents
    available: Cents
    reduction: BasisPoints


def propose_limitation(
    office: Office, crop_year: int, fund: str, available: Cents | None = None
) -> Proposal:
    """Without an estimate for 31 May, takes the account as it stands, before this compensation."""
    office.require(Right.SEE_AMOUNTS)
    name, posted = LIMITED_HEAD[fund], postings.c
    charged = select(func.sum(posted.amount)).where(
        posted.account == "",
        posted.ledger_account == fund,
        posted.head == name,
        posted.crop_year == crop_year,
    )
    with office.reading() as connection:
        draft = YearLines(connection, crop_year).approved
        if not draft:
            refuse_field("crop_year", _("Crop year {year} is not approved.", year=crop_year))
        total = sum(assessed(connection, draft, name).values())
        if available is None:
            available = fund_positions(connection)[fund] + int(connection.scalar(charged) or 0)
    return Proposal(total, available, least_reduction(total, available))


@cache
def assistance_in_the_act() -> list[Record]:
    schemes = tomllib.loads((RESOURCES / "law" / "assistance.toml").read_text("utf-8"))["scheme"]
    return [
        {"kind": ASSISTANCE, "crop_year": scheme["crop_year"], "basis": scheme["form"]}
        | {"rate": scheme["rupees_per_tonne"] * RUPEE, "authority": scheme["source"]}
        for scheme in schemes
    ]


def _check_terms(kind: str, terms: Record) -> None:
    for name, value in terms.items():
        choices = {"basis": BASES.get(kind), "fund": FUNDS_FOR.get(kind)}.get(name)
        if (choices and value not in choices) or (name not in _GROUP and not value):
            refuse_field(name, _("This must be given."))
    if kind in (REDUCTION, LIMITATION) and not 0 < terms["percent"] <= WHOLE:
        refuse_field("percent", _("It must be more than nil, and at most 100%."))
    if kind == REDUCTION and all(terms[name] is None for name in _GROUP):
        refuse_field("most_area", _("Set the group by area, tonnage or place."))


def _post_measures(
    change: Change, year: YearLines, crop_year: int, day: date, new: int = 0
) -> None:
    found = measures_of(change.connection, crop_year)
    found.sort(key=lambda one: (list(KINDS).index(one["kind"]), -(one["percent"] or 0)))
    lines_of = {
        PROVISIONAL: year.provisional,
        REDUCTION: year.reduction,
        DUTY: year.duty,
        LIMITATION: year.limitation,
        ASSISTANCE: year.assistance,
    }
    for measure in found:
        kind = measure["kind"]
        if not year.approved and measure["number"] != new:
            continue  # it stands as it was posted, until the year is approved
        lines = [] if measure["withdrawn"] else lines_of[kind](measure)
        said = _description(measure, taken_back=not lines)
        authority = measure["withdrawn"] or measure["authority"]
        post_difference(
            change, origin_of(measure), day, said, lines, kind=kind, authority=authority
        )
    sweep_merged(change)
    carry_credits(change, day)


def _description(measure: Record, *, taken_back: bool) -> Message:
    name = message(KINDS[measure["kind"]])
    return message("{what}, taken back", what=name) if taken_back else name
