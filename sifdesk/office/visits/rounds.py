"""Plans a round of visits, and changes it afterwards."""

from calendar import SATURDAY
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import ceil
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.missing import MissingFigures
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.field_records import refuse_on_a_laptop
from sifdesk.office.fires.reports import inspectors
from sifdesk.office.land.plots import centres
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.office.users.accounts import users
from sifdesk.office.visits.choosing import METHOD, draw
from sifdesk.office.visits.due import visits_due
from sifdesk.office.visits.routes import in_groups, stand_ins
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.rounds import PlannedVisit, VisitRound, planned_visits, visit_rounds

ROUNDS_A_YEAR = 3
_WORTH_A_TRIP = 6  # visits in a day
_LONGEST = 366  # days


@dataclass(frozen=True)
class RoundRequest:
    """What a supervisor asks of a round."""

    crop_year: int
    count: int
    seed: int
    starts_on: date
    ends_on: date
    inspectors: Sequence[str]


class RoundPlan(NamedTuple):
    """A round as it is proposed, before it is stored."""

    round: VisitRound
    visits: list[PlannedVisit]


def year_to_plan(office: Office) -> int:
    """Return the present crop year, or an earlier one while few have registered for it."""
    with office.reading() as connection:
        return _year_to_plan(connection, crop_year_of(today()))


@cached(changes_to(tables.registrations))
def _year_to_plan(connection: Connection, now: int) -> int:
    year = tables.registrations.c.crop_year
    years = [one for one in distinct_years(connection, tables.registrations) if one <= now]
    latest = select(year, func.count()).where(year.in_(sorted(years)[-2:])).group_by(year)
    counts: dict[int, int] = dict(fetch(connection, latest))
    return max((one for one in counts if 2 * counts[one] >= max(counts.values())), default=now)


def inspectors_to_plan_for(office: Office) -> dict[str, str]:
    """Return the names of those who may be given visits, by login."""
    with office.reading() as connection:
        earlier = connection.scalars(select(planned_visits.c.inspector).distinct()).all()
    return inspectors(office) | ({} if office.has_users else {name: name for name in earlier})


def usual_inspectors(office: Office) -> list[str]:
    """Return the logins of the inspectors, without the supervisors who may also inspect."""
    allowed = inspectors(office)
    return [user.login for user in users(office, "inspector") if user.login in allowed]


def propose_round(office: Office, request: RoundRequest) -> RoundPlan:
    """Choose the holdings, share them among the inspectors by nearness, and give each its day."""
    year = request.crop_year
    if not request.inspectors:
        refuse_field("inspectors", _("Choose at least one inspector."))
    _require_inspectors(office, request.inspectors, "inspectors")
    if not 0 <= (request.ends_on - request.starts_on).days <= _LONGEST:
        refuse_field("ends_on", _("The last day must be within a year after the first."))
    drawn = draw(office, year, request.count, request.seed)
    with office.reading() as connection:
        days, number = _working_days(connection, request), _next_number(connection, year)
        land = tables.registrations.c
        query = select(land.holding, land.factory_area, land.locality).where(land.crop_year == year)
        places = {holding: (area, place or "") for holding, area, place in fetch(connection, query)}
        positions = stand_ins(places, centres(connection, year))
    record = VisitRound(
        round=f"{year}/{number}",
        crop_year=year,
        number=number,
        starts_on=request.starts_on,
        ends_on=request.ends_on,
        seed=request.seed,
        holdings_in_lot=drawn.holdings_in_lot,
        method=METHOD,
        planned_by=office.who,
        planned_on=today(),
    )
    stops, planned = [(positions[one.land.holding], one) for one in drawn.choices], []
    shares = in_groups(stops, len(request.inspectors))
    for inspector, share in zip(request.inspectors, shares, strict=True):
        trips = max(1, min(len(days), ceil(len(share) / _WORTH_A_TRIP)))
        for trip, group in enumerate(in_groups(share, trips), 1):
            planned += [
                PlannedVisit(
                    round=record.round,
                    holding=choice.land.holding,
                    crop_year=year,
                    inspector=inspector,
                    due_on=days[trip * len(days) // trips - 1],
                    **vars(choice.risks),
                )
                for _at, choice in group
            ]
    return RoundPlan(record, planned)


def save_round(office: Office, plan: RoundPlan) -> str:
    """Store a proposed round, which then travels in each laptop's next bundle."""
    with office.changing(Right.APPROVE, "plan-round", plan.round.round) as change:
        refuse_on_a_laptop(change.connection)
        if get(change.connection, VisitRound, plan.round.round):
            raise Refused(_("Somebody planned this round in the meantime. Plan it again."))
        change.add(plan.round)
        change.add(*plan.visits)
    return plan.round.round


def reassign(
    office: Office, chosen: Sequence[PlannedVisit], inspector: str | None, due_on: date | None
) -> None:
    """Give planned visits another inspector, another day, or both. Any taken off are put back."""
    _require_inspectors(office, [inspector] if inspector else [], "inspector")
    with office.changing(Right.APPROVE, "reassign-visits", chosen[0].round) as change:
        for one in _as_stored(change.connection, chosen):
            put_back = replace(one, dropped_on=None, dropped_because=None)
            who, when = inspector or one.inspector, due_on or one.due_on
            change.save(replace(put_back, inspector=who, due_on=when))


def take_off(office: Office, chosen: Sequence[PlannedVisit], reason: str) -> None:
    """Take visits that are still due off their round. They stay on record, with the reason."""
    with office.changing(Right.APPROVE, "take-off-visits", chosen[0].round) as change:
        if not reason:
            refuse_field("reason", _("This must be filled in."))
        due = {one.key for one in visits_due(change.connection)}
        if not (left := [one for one in _as_stored(change.connection, chosen) if one.key in due]):
            raise Refused(_("None of these visits is still due."))
        change.save(*(replace(one, dropped_on=today(), dropped_because=reason) for one in left))


def _as_stored(connection: Connection, chosen: Sequence[PlannedVisit]) -> list[PlannedVisit]:
    refuse_on_a_laptop(connection)
    return [now for one in chosen if (now := get(connection, PlannedVisit, *one.key))]


def _require_inspectors(office: Office, logins: Sequence[str], field: str) -> None:
    if office.has_users and set(logins) - set(inspectors(office)):
        refuse_field(field, _("Choose somebody who may inspect."))


def _next_number(connection: Connection, crop_year: int) -> int:
    last = select(func.max(visit_rounds.c.number)).where(visit_rounds.c.crop_year == crop_year)
    return (connection.scalar(last) or 0) + 1


def _working_days(connection: Connection, request: RoundRequest) -> list[date]:
    first, last, holidays = request.starts_on, request.ends_on, set[date]()
    for year in {crop_year_of(first), crop_year_of(last)}:
        with suppress(MissingFigures):
            holidays |= time_limits(rules_in_force(connection, year), year).public_holidays
    days = (first + timedelta(days=count) for count in range((last - first).days + 1))
    return [day for day in days if day.weekday() < SATURDAY and day not in holidays] or [last]
