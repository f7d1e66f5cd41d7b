"""The few figures at the top of Today. Each is a count or a sum that is cached or quickly read."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _, current, ngettext
from sifdesk.law.money.accounts import FIRE, GENERAL
from sifdesk.law.money.settling import PREMIUMS
from sifdesk.law.quantities import RUPEE, Cents, half_up
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.crop_year.status import Step, returns_in, year_in_hand
from sifdesk.office.fires.lists import count_by_stage
from sifdesk.office.fires.stages import OPEN_STAGES, Stage
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.register.renewals import count_renewals, open_year
from sifdesk.office.visits.due import visits_due
from sifdesk.store import tables
from sifdesk.store.records import Condition
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import Part, postings


class Headline(NamedTuple):
    """A figure with its name and a note, and the screen on which its work is done."""

    title: str
    figure: str
    note: str
    place: tuple[str | int, ...]
    progress: tuple[int, int] | None = None  # how much is done, and out of how much


def headlines(office: Office) -> list[Headline]:
    """Return the figures for the signed-in user's role. An office with no land has none."""
    rights = office.rights()
    with office.reading() as connection:
        if connection.scalar(select(tables.registrations.c.holding).limit(1)) is None:
            return []
        in_the_field = is_laptop(connection) or Right.SEE_AMOUNTS not in rights
    if in_the_field:
        return [_fires(office), _visits(office)]
    found = []
    if rights & {Right.KEEP_REGISTER, Right.AUDIT}:
        found += [_renewals(office), *_returns(office), _fires(office)]
    found += _premiums(office)
    if rights & {Right.KEEP_LEDGER, Right.AUDIT}:
        found.append(_funds(office))
    return found


def _renewals(office: Office) -> Headline:
    year = open_year()
    with office.reading() as connection:
        done, waiting = count_renewals(connection, year)
    every = done + waiting
    return Headline(
        _("Renewals done, {year}", year=year),
        current().number(done),
        ngettext("of {count} planter", "of {count} planters", every),
        ("register", "renewals", year),
        (done, every),
    )


def _returns(office: Office) -> Iterator[Headline]:
    if year := year_in_hand(office):
        with office.reading() as connection:
            to_harvest, returned = returns_in(connection, year)
        yield Headline(
            _("Returns in, {year}", year=year),
            current().number(returned),
            ngettext("of {count} holding", "of {count} holdings", to_harvest),
            ("crop-year", year, Step.RETURNS),
            (returned, to_harvest),
        )


def _fires(office: Office) -> Headline:
    counts = count_by_stage(office)
    first = next((stage for stage in OPEN_STAGES if counts[stage]), Stage.REPORTED)
    note = _(
        "{unseen} to inspect, {inspected} to decide",
        unseen=current().number(counts[Stage.REPORTED] + counts[Stage.ASSIGNED]),
        inspected=current().number(counts[Stage.INSPECTED]),
    )
    waiting = current().number(sum(counts[stage] for stage in OPEN_STAGES))
    return Headline(_("Fires waiting"), waiting, note, ("fires", "stage", first))


def _visits(office: Office) -> Headline:
    with office.reading() as connection:
        due = [one for one in visits_due(connection) if office.login in (None, one.inspector)]
    late = current().number(sum(one.due_on < clock.today() for one in due))
    note, place = _("{count} overdue", count=late), ("visits", "tab", "visits")
    return Headline(_("Visits to make"), current().number(len(due)), note, place)


def _premiums(office: Office) -> Iterator[Headline]:
    """Yield what has been collected of the premiums of the last approved crop year."""
    with office.reading() as connection:
        if not (year := max(approved_years(connection), default=0)):
            return
        sums = _premiums_by_part(connection, year)
    collected = -sums.get(Part.SETTLED, 0)
    due = sum(sums.values()) + collected
    yield Headline(
        _("Premiums collected, {year}", year=year),
        _whole_rupees(collected),
        _("of {amount}", amount=_whole_rupees(due)),
        ("money", "collecting"),
        (collected, due),
    )


@running_sums
def _premiums_by_part(connection: Connection, among: Condition, year: int) -> dict[Part, Cents]:
    columns = postings.c
    query = select(columns.part, func.sum(columns.amount)).group_by(columns.part)
    query = query.where(among, columns.crop_year == year, columns.head.in_(PREMIUMS))
    return {
        Part(part): int(amount)
        for part, amount in fetch(connection, query.where(columns.account != ""))
    }


def _funds(office: Office) -> Headline:
    with office.reading() as connection:
        funds = fund_positions(connection)
    note = _("Fire account: {amount}", amount=_whole_rupees(funds[FIRE]))
    title = _("General Insurance Account")
    return Headline(title, _whole_rupees(funds[GENERAL]), note, ("money", "ledger"))


def _whole_rupees(amount: Cents) -> str:
    return current().rupees(half_up(amount, RUPEE) * RUPEE)
