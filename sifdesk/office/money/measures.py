"""Posting a crop year, and recording the measures that the Board or the Minister orders for it."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import (
    CHARGES,
    CONSOLIDATED_FUND,
    FIRE,
    FUND_OF,
    GENERAL,
    REINSURANCE,
    RESERVE,
    TRANSPORT,
)
from sifdesk.law.money.limits import least_reduction
from sifdesk.law.quantities import (
    RUPEE,
    WHOLE,
    BasisPoints,
    Cents,
    Kilograms,
    Measure,
    Quantity,
    SquareMetres,
)
from sifdesk.office.assessment.stored import Draft, Year
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.balances import approved_years, carry_credits, rs
from sifdesk.office.money.charged_fees import charged_at_counter
from sifdesk.office.money.expected_postings import (
    LIMITED_HEAD,
    ExpectedPostings,
)
from sifdesk.office.money.fire_dues import posted_for_fires
from sifdesk.office.money.ledger import LedgerLine, fund_positions, post_difference
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.money.unusual_entries import why_too_large
from sifdesk.office.money.waiting import Waiting, put_to_second_person, terms_of
from sifdesk.shipped import RESOURCES
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_in
from sifdesk.store.records import get, read
from sifdesk.store.tables.money import (
    Basis,
    BoardMeasure,
    EntryKind,
    MeasureKind,
    Part,
    ledger_entries,
    measures,
    postings,
)
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind

KINDS = {
    MeasureKind.PROVISIONAL: N_("Provisional estimate (s24(2))"),
    MeasureKind.REDUCTION: N_("Reduced premiums (s51)"),
    MeasureKind.DUTY: N_("Special duty (s50)"),
    MeasureKind.LIMITATION: N_("Limitation (s29, s38)"),
    MeasureKind.ASSISTANCE: N_("One-off assistance (s57)"),
}
BASES = {
    MeasureKind.PROVISIONAL: {
        Basis.LAST_YEAR: N_("Last year's approved premiums"),
        Basis.DRAFT: N_("This year's draft"),
        Basis.ESTIMATE: N_("This year's latest saved estimate"),
    },
    MeasureKind.DUTY: {
        Basis.INSURABLE_SUGAR: N_("All insurable sugar"),
        Basis.SUGAR_ACCRUED: N_("All sugar accrued"),
    },
    MeasureKind.ASSISTANCE: {Basis.FLAT: N_("Flat"), Basis.TOP_UP: N_("Top-up of compensation")},
}
FUNDS_FOR = {MeasureKind.DUTY: (RESERVE, REINSURANCE), MeasureKind.LIMITATION: (GENERAL, FIRE)}
_GIVEN_AWAY = (MeasureKind.ASSISTANCE, MeasureKind.REDUCTION)
_POSTED_TO = (GENERAL, FIRE, RESERVE, REINSURANCE, CONSOLIDATED_FUND)
# The fields that each kind of measure uses.
TERMS = {
    MeasureKind.PROVISIONAL: ("basis", "percent"),
    MeasureKind.REDUCTION: ("percent", "most_area", "most_sugar", "place"),
    MeasureKind.DUTY: ("basis", "rate", "fund"),
    MeasureKind.LIMITATION: ("fund", "percent"),
    MeasureKind.ASSISTANCE: ("basis", "rate"),
}


@dataclass(frozen=True, kw_only=True)
class PostedMeasure(BoardMeasure):
    """A measure, with the amount that it has posted."""

    amount: Cents
    replaced: bool  # whether it is an estimate for a year that has since been approved


class AssistanceScheme(NamedTuple):
    """One-off assistance that the Act itself grants. It is posted only once it is recorded."""

    crop_year: int
    basis: Basis
    rate: Cents  # for each tonne
    authority: str
    kind: MeasureKind = MeasureKind.ASSISTANCE


def post_year(change: Change, draft: Draft) -> None:
    """Post an approved year and its measures, in the approval's own transaction.

    A correction posts only what differs.
    """
    crop_year, version = draft.crop_year, draft.version
    year = ExpectedPostings(change.connection, crop_year, draft)
    description = message("Assessment of crop year {year}", year=crop_year)
    if version > 1:
        description = message(
            "Correction of crop year {year}, version {version}", year=crop_year, version=version
        )
    post_difference(
        change,
        f"year/{crop_year}",
        today(),
        description,
        year.assessment(),
        kind=EntryKind.ASSESSMENT,
    )
    _post_measures(change, year, crop_year, today())


def fund_changes_on_approval(connection: Connection, year: Year) -> Counter[str]:
    """Return what approving a draft would add to each fund, and post nothing."""
    crop_year, origins = year.draft.crop_year, [f"year/{year.draft.crop_year}"]
    changes: Counter[str] = Counter()
    for (name, fund), total in zip(FUND_OF.items(), year.totals, strict=True):
        changes[fund] += total if name in CHARGES else -total
    changes[FIRE] += posted_for_fires(connection, crop_year).total()  # when they were decided
    changes[GENERAL] -= charged_at_counter(connection, crop_year).total()
    expected = ExpectedPostings(connection, crop_year, year.draft)
    for measure, lines in _expected_lines(connection, expected, crop_year):
        origins.append(origin_of(measure))
        for line in lines:
            changes[line.ledger_account] -= line.amount
    numbers = select(ledger_entries.c.number).where(ledger_entries.c.origin.in_(origins))
    posted = select(postings.c.ledger_account, postings.c.amount)
    for fund, amount in connection.execute(
        posted.where(postings.c.number.in_(numbers), postings.c.account == "")
    ):
        changes[fund] += amount
    allowances = select(postings.c.amount).where(  # a forfeiture takes these back
        postings.c.account.in_(forfeited_accounts(connection, crop_year)),
        postings.c.crop_year == crop_year,
        postings.c.head == TRANSPORT,
        postings.c.part == Part.DUE,
    )
    changes[FIRE] -= sum(connection.scalars(allowances))
    return changes


def record_measure(
    office: Office,
    kind: MeasureKind,
    crop_year: int,
    authority: str,
    day: date,
    *,
    basis: Basis | None = None,
    fund: str | None = None,
    rate: Cents | None = None,
    percent: BasisPoints | None = None,
    most_area: SquareMetres | None = None,
    most_sugar: Kilograms | None = None,
    place: str | None = None,
) -> int | Waiting:
    """Record a measure, post what follows from it, and return its number.

    Only the `TERMS` of its kind are kept. Reduced premiums and special duty may be recorded
    early, and are then posted when the year is approved. A measure that gives money away, or
    that posts a large amount, goes to a second person instead.
    """
    with office.changing(Right.APPROVE_PAYMENTS, str(kind), str(crop_year)) as change:
        terms = TERMS[kind]
        measure = BoardMeasure(
            number=0,  # until it is recorded
            kind=kind,
            crop_year=crop_year,
            authority=require_text("authority", authority),
            day=check_date("day", day),
            basis=basis if "basis" in terms else None,
            fund=fund if "fund" in terms else None,
            rate=rate if "rate" in terms else None,
            percent=percent if "percent" in terms else None,
            most_area=most_area if "most_area" in terms else None,
            most_sugar=most_sugar if "most_sugar" in terms else None,
            place=place if "place" in terms else None,
        )
        return _ask_second_person(office, change, measure) or _record(change, measure)


def record_requested_measure(change: Change, request: ApprovalRequest) -> None:
    _record(change, terms_of(request, BoardMeasure))


def withdraw_measure(office: Office, number: int, reason: str) -> None:
    """Withdraw a measure, and take back all that it posted."""
    with office.changing(Right.APPROVE_PAYMENTS, "withdraw measure", str(number)) as change:
        measure = get(change.connection, BoardMeasure, number)
        if not measure or measure.withdrawn:
            raise Refused(_("This has already been withdrawn."))
        change.save(replace(measure, withdrawn=require_text("reason", reason)))
        year = measure.crop_year
        _post_measures(change, ExpectedPostings(change.connection, year), year, today(), number)


def measures_of(connection: Connection, crop_year: int | None = None) -> list[BoardMeasure]:
    """Return the measures of one crop year or of all, oldest first, even the withdrawn ones."""
    where = [measures.c.crop_year == crop_year] if crop_year else []
    return read(connection, BoardMeasure, *where)


def posted_measures(office: Office) -> list[PostedMeasure]:
    """Return every measure with the amount that it has posted, newest first."""
    office.require(Right.SEE_AMOUNTS)
    entries, posted = ledger_entries.c, postings.c
    query = (
        select(entries.origin, func.sum(posted.amount))
        .where(entries.kind.in_(KINDS), posted.number == entries.number)
        .where(posted.ledger_account.in_(_POSTED_TO))
        .group_by(entries.origin)
    )
    with office.reading() as connection:
        amounts = {origin: abs(int(amount)) for origin, amount in connection.execute(query)}
        found = reversed(measures_of(connection))
        approved = approved_years(connection)
    return [
        PostedMeasure(
            **vars(measure),
            amount=amounts.get(origin_of(measure), 0),
            replaced=measure.kind == MeasureKind.PROVISIONAL and measure.crop_year in approved,
        )
        for measure in found
    ]


def origin_of(measure: BoardMeasure) -> str:
    """Return the origin that all of a measure's ledger entries share."""
    return f"measure/{measure.number}"


class Proposal(NamedTuple):
    """The least reduction that would let a fund pay a year's compensation."""

    crop_year: int
    fund: str
    compensation: Cents
    available: Cents
    reduction: BasisPoints


def propose_limitation(
    office: Office, crop_year: int, fund: str, available: Cents | None = None
) -> Proposal:
    """Work out the least limitation that a fund needs. Nothing is recorded.

    `available` is the estimate for 31 May. Without one, the account is taken as it stands before
    this compensation.
    """
    office.require(Right.SEE_AMOUNTS)
    name, posted = LIMITED_HEAD[fund], postings.c
    charged = select(func.sum(posted.amount)).where(
        posted.account == "",
        posted.ledger_account == fund,
        posted.head == name,
        posted.crop_year == crop_year,
    )
    with office.reading() as connection:
        year = ExpectedPostings(connection, crop_year)
        if not year.approved:
            refuse_field("crop_year", _("Crop year {year} is not approved.", year=crop_year))
        total = sum(year.granted(name).values())
        if available is None:
            available = fund_positions(connection)[fund] + int(connection.scalar(charged) or 0)
    return Proposal(crop_year, fund, total, available, least_reduction(total, available))


@cache
def assistance_in_the_act() -> list[AssistanceScheme]:
    """Return the schemes of one-off assistance that section 57 sets out."""
    schemes = tomllib.loads((RESOURCES / "law" / "assistance.toml").read_text("utf-8"))["scheme"]
    return [
        AssistanceScheme(
            one["crop_year"], Basis(one["form"]), one["rupees_per_tonne"] * RUPEE, one["source"]
        )
        for one in schemes
    ]


def _checked(connection: Connection, measure: BoardMeasure) -> ExpectedPostings:
    """Refuse a measure that cannot be recorded now, or return what works out its postings."""
    _check_terms(measure)
    kind, crop_year = measure.kind, measure.crop_year
    year = ExpectedPostings(connection, crop_year)
    if kind == MeasureKind.PROVISIONAL and year.approved:
        refuse_field("crop_year", _("Crop year {year} is already approved.", year=crop_year))
    if kind == MeasureKind.LIMITATION and not year.approved:
        refuse_field("crop_year", _("Crop year {year} is not approved.", year=crop_year))
    if any(_repeats(measure, other) for other in measures_of(connection, crop_year)):
        raise Refused(_("This measure is already recorded. To change it, withdraw it first."))
    return year


def _record(change: Change, measure: BoardMeasure) -> int:
    year = _checked(change.connection, measure)
    number = next_in(change.connection, measures)
    change.add(replace(measure, number=number))
    _post_measures(change, year, measure.crop_year, today(), number)
    return number


def _ask_second_person(office: Office, change: Change, measure: BoardMeasure) -> Waiting | None:
    connection, kind = change.connection, measure.kind
    expected = _expected_lines(
        connection, _checked(connection, measure), measure.crop_year, 0, measure
    )
    own = [x for one, lines in expected if one is measure for x in lines if not x.account]
    amount = abs(sum(line.amount for line in own if line.ledger_account in _POSTED_TO))
    why = why_too_large(connection, amount)
    if why and kind in _GIVEN_AWAY and office.login is None:
        query_field(TERMS[kind][1 if measure.rate else 0], current().say(why))
    if not why and kind in _GIVEN_AWAY:
        why = message("Assistance and reduced premiums always need a second person.")
    if not why:
        return None
    size = rs(measure.rate) if measure.rate else Quantity(measure.percent or 0, Measure.PERCENT)
    what = message(
        "{measure} for crop year {year}, at a rate of {rate}: {authority}",
        measure=message(KINDS[kind]),
        year=measure.crop_year,
        rate=size,
        authority=measure.authority,
    )
    asked = (RequestKind.MEASURE, what, why, amount or None, measure, own)
    return put_to_second_person(office, change, *asked)


def _check_terms(measure: BoardMeasure) -> None:
    kind = measure.kind
    is_missing = {
        "basis": measure.basis not in BASES.get(kind, ()),
        "fund": measure.fund not in FUNDS_FOR.get(kind, ()),
        "rate": not measure.rate,
        "percent": not measure.percent,
    }
    for name in filter(is_missing.get, TERMS[kind]):
        refuse_field(name, _("This must be filled in."))
    if (
        kind in (MeasureKind.REDUCTION, MeasureKind.LIMITATION)
        and not 0 < (measure.percent or 0) <= WHOLE
    ):
        refuse_field("percent", _("Enter more than zero, and at most 100%."))
    group = (measure.most_area, measure.most_sugar, measure.place)
    if kind == MeasureKind.REDUCTION and all(condition is None for condition in group):
        refuse_field("most_area", _("Say who qualifies, by area, tonnage or place."))


def _repeats(new: BoardMeasure, old: BoardMeasure) -> bool:
    """Tell whether a measure of the same year already does what the new one would.

    A year has one estimate, and one limitation for each fund. Other measures must differ in
    their terms.
    """
    if old.withdrawn or old.kind != new.kind:
        return False
    if new.kind in (MeasureKind.PROVISIONAL, MeasureKind.LIMITATION):
        return old.fund == new.fund
    return replace(old, number=new.number, authority=new.authority, day=new.day) == new


def _post_measures(
    change: Change, year: ExpectedPostings, crop_year: int, day: date, new: int = 0
) -> None:
    """Bring the ledger into line with a year's measures. `new` is the one that just changed."""
    for measure, lines in _expected_lines(change.connection, year, crop_year, new):
        description = _description(measure, taken_back=not lines)
        authority = measure.withdrawn or measure.authority
        post_difference(
            change,
            origin_of(measure),
            day,
            description,
            lines,
            kind=EntryKind(measure.kind),
            authority=authority,
        )
    move_merged_balances(change)
    carry_credits(change, day)


def _expected_lines(
    connection: Connection,
    year: ExpectedPostings,
    crop_year: int,
    new: int = 0,
    trial: BoardMeasure | None = None,
) -> Iterator[tuple[BoardMeasure, list[LedgerLine]]]:
    """Yield each of a year's measures with the lines that it should have posted.

    `trial` is one that is not recorded yet.
    """
    found = [*measures_of(connection, crop_year), *([trial] if trial else [])]
    found.sort(key=lambda one: (list(KINDS).index(one.kind), -(one.percent or 0)))
    lines_of = {
        MeasureKind.PROVISIONAL: year.provisional,
        MeasureKind.REDUCTION: year.reduction,
        MeasureKind.DUTY: year.duty,
        MeasureKind.LIMITATION: year.limitation,
        MeasureKind.ASSISTANCE: year.assistance,
    }
    for measure in found:
        # Until the year is approved, the others stay as they were posted.
        if year.approved or measure.number == new:
            yield measure, [] if measure.withdrawn else lines_of[measure.kind](measure)


def _description(measure: BoardMeasure, *, taken_back: bool) -> Message:
    name = message(KINDS[measure.kind])
    return message("{what}, taken back", what=name) if taken_back else name
