"""Which planned visits are still to be made."""

from sqlalchemy import ColumnElement, Connection, exists

from sifdesk.store.records import read
from sifdesk.store.tables.field_work import visits
from sifdesk.store.tables.rounds import PlannedVisit, planned_visits, visit_rounds

_PLANNED, _MADE, _ROUND = planned_visits.c, visits.c, visit_rounds.c


def is_made() -> ColumnElement[bool]:
    """Return the condition for a planned visit that has been made.

    A visit names its round, whatever the laptop's clock says. One that began before the round
    reached the laptop counts by its date.
    """
    in_its_days = (
        _MADE.round.is_(None)
        & (_MADE.crop_year == _PLANNED.crop_year)
        & _MADE.visited_on.between(_ROUND.starts_on, _ROUND.ends_on)
    )
    return (
        exists()
        .where(
            _MADE.holding == _PLANNED.holding,
            _MADE.finished_on.is_not(None),
            _ROUND.round == _PLANNED.round,
            (_MADE.round == _PLANNED.round) | in_its_days,
        )
        .correlate(planned_visits)
    )


def visits_due(connection: Connection, holding: str | None = None) -> list[PlannedVisit]:
    """Return the planned visits that are neither made nor taken off, the earliest due first."""
    only = [_PLANNED.holding == holding] if holding else []
    waiting = _PLANNED.dropped_on.is_(None), ~is_made()
    return read(connection, PlannedVisit, *waiting, *only, order_by=[_PLANNED.due_on])
