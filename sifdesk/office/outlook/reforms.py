"""Named scenarios that change the Second Schedule, the event test or the treaty."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, BasisPoints, Measure
from sifdesk.office.core.columns import number_column, text_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.outlook.assumptions import TREATY, check_figures, figure_field
from sifdesk.store.records import get, read
from sifdesk.store.tables.outlook import Reform, ReformRate

HIGHEST_SCALE: BasisPoints = 10 * WHOLE
REFORM_FIELDS = (
    text_column("name", N_("Name")),
    figure_field("threshold", N_("Event test threshold"), Measure.PERCENT, 1, WHOLE),
    figure_field(
        "premium_scale", N_("Premium rates, % of today's"), Measure.PERCENT, 0, HIGHEST_SCALE
    ),
    figure_field("value_scale", N_("Value rates, % of today's"), Measure.PERCENT, 0, HIGHEST_SCALE),
    *TREATY,
)
RATE_FIELDS = (
    number_column("lowest", N_("From ranking"), Measure.RANKING, 50, 150),
    number_column("highest", N_("To ranking"), Measure.RANKING, 50, 150),
    figure_field("premium_pct", N_("Premium rate"), Measure.PERCENT, 0, WHOLE),
    figure_field("value_pct", N_("Value rate"), Measure.PERCENT, 0, WHOLE),
)


class Scenario(NamedTuple):
    """A reform with its own rates. Without a name, it is the law as it stands."""

    reform: Reform = Reform(name="")
    rates: Sequence[ReformRate] = ()
    premium_level: BasisPoints = WHOLE  # applied last, when a level is searched for

    @property
    def title(self) -> str:
        return self.reform.name or _("The law as it stands")


def saved_scenarios(office: Office, names: Sequence[str] | None = None) -> list[Scenario]:
    """Return every saved scenario, or those of these names."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        reforms = read(connection, Reform)
        if names is not None:
            reforms = [_named(connection, name) for name in names]
        return [Scenario(one, _rates_of(connection, one.name)) for one in reforms]


def save_reform(office: Office, reform: Reform, was_named: str | None = None) -> None:
    """Save a new scenario, or one in place of the scenario that `was_named` so."""
    reform = replace(reform, name=require_text("name", reform.name))
    check_figures(reform, REFORM_FIELDS)
    with office.changing(Right.ASSESS, "save scenario", reform.name) as change:
        if reform.name != was_named:
            if get(change.connection, Reform, reform.name):
                refuse_field("name", _("Another scenario has this name."))
            if was_named:
                rates = _rates_of(change.connection, was_named)
                change.delete(*rates, _named(change.connection, was_named))
                change.save(*(replace(rate, name=reform.name) for rate in rates))
        change.save(reform)


def set_reform_rates(
    office: Office,
    name: str,
    lowest: int,
    highest: int,
    premium_pct: BasisPoints | None,
    value_pct: BasisPoints | None,
) -> None:
    """Give a scenario its own rates over a range of rankings. None puts the Schedule's back."""
    if highest < lowest:
        refuse_field("highest", _("This cannot be below the first ranking."))
    rankings = range(lowest, highest + 1)
    with office.changing(Right.ASSESS, "save scenario", name) as change:
        _named(change.connection, name)
        if premium_pct is None and value_pct is None:
            change.delete(*(r for r in _rates_of(change.connection, name) if r.ranking in rankings))
        else:
            rate = ReformRate(name=name, ranking=0, premium_pct=premium_pct, value_pct=value_pct)
            change.save(*(replace(rate, ranking=ranking) for ranking in rankings))


def remove_reform(office: Office, name: str) -> None:
    with office.changing(Right.ASSESS, "remove scenario", name) as change:
        change.delete(*_rates_of(change.connection, name), _named(change.connection, name))


def _named(connection: Connection, name: str) -> Reform:
    reform = get(connection, Reform, name)
    if reform is None:
        raise Refused(_("No scenario is saved as “{name}”.", name=name))
    return reform


def _rates_of(connection: Connection, name: str) -> list[ReformRate]:
    return read(connection, ReformRate, ReformRate.table.c.name == name)
