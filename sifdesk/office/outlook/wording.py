"""An outlook's assumptions and warnings, as the sentences that every result prints."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, Measure, Quantity
from sifdesk.office.money.balances import rs
from sifdesk.office.outlook.reforms import Scenario
from sifdesk.office.outlook.results import RETURN_PERIODS, Basis, PremiumLevel, Projection
from sifdesk.store.tables.outlook import Assumptions, Reform

_ENOUGH_YEARS = 25


def percent(value: BasisPoints) -> str:
    return current().quantity(Quantity(value, Measure.PERCENT))


def verdict(basis: Basis, projection: Projection) -> str:
    """Answer the question whether the fund will last, and say if its start is only assumed."""
    answer = _whether_it_lasts(basis, projection)
    if basis.assumed.opening is None:
        return answer
    return " ".join([answer, _assumed_start(basis)])


def _assumed_start(basis: Basis) -> str:
    return _("The fund is assumed to start at {amount}.", amount=rs(basis.opening))


def _whether_it_lasts(basis: Basis, projection: Projection) -> str:
    last = projection.last
    if not basis.is_replay:
        return _(
            "The chance that the General Insurance Account runs short by crop year {year} is "
            "{chance}.",
            year=last.crop_year,
            chance=percent(last.short),
        )
    if short := next((year for year in projection.years if year.short), None):
        return _(
            "If these harvests came again, the General Insurance Account would run short in crop "
            "year {year}.",
            year=short.crop_year,
        )
    return _(
        "If these harvests came again, the General Insurance Account would never run short up to "
        "crop year {year}.",
        year=last.crop_year,
    )


def safest(projections: Sequence[Projection]) -> str:
    """Name the scenario that is least likely to run short, or say how to have one to compare."""
    if len(projections) == 1:
        return _("Save a scenario to compare it with the law as it stands.")
    best = min(projections, key=lambda one: (one.last.short, -one.last.fund_p5))
    return _(
        "“{name}” is the safest for the Fund. Its chance of running short by {year} is {chance}.",
        name=best.scenario.title,
        year=best.last.crop_year,
        chance=percent(best.last.short),
    )


def in_brief(basis: Basis) -> str:
    """Say in one line what a result rests on."""
    years = list(basis.history.harvests)
    fields = {"year": basis.start.crop_year, "first": years[0], "last": years[-1]}
    if basis.is_replay:
        return _(
            "Based on crop year {year}, replaying the harvests of {first} to {last}.", **fields
        )
    return _(
        "Based on crop year {year} and the harvests of {first} to {last}. The number of "
        "simulations is {paths}, and the number for the random draw is {seed}.",
        paths=current().number(basis.assumed.paths),
        seed=str(basis.assumed.seed),
        **fields,
    )


def figures_of(projection: Projection, rupees: Callable[[Cents], str]) -> dict[str, str]:
    """Return a scenario's chief figures by their names. `rupees` writes an amount."""
    last = projection.last
    amounts = {
        _("Median balance in {year}", year=last.crop_year): last.fund_p50,
        _("Low balance in {year} (1 simulation in 20)", year=last.crop_year): last.fund_p5,
        _("Average annual premiums"): projection.average_premiums,
        _("Average annual loss"): projection.average_loss,
        **{_("Loss in 1 year out of {n}", n=n): loss for n, loss in projection.rare_losses.items()},
    }
    chance = {_("Chance of running short by {year}", year=last.crop_year): percent(last.short)}
    return chance | {name: rupees(round(amount, -2)) for name, amount in amounts.items()}


def history_warning(basis: Basis) -> str:
    """Say plainly if the history cannot be trusted to show a bad year."""
    count = len(basis.history.harvests)
    if count < _ENOUGH_YEARS:
        short = ngettext(
            "A history of {count} year is too short to show how bad a year can be.",
            "A history of {count} years is too short to show how bad a year can be.",
            count,
        )
    else:
        short = ""
    calm = _("The history has no event year, so this outlook makes the Fund look safer than it is.")
    return " ".join(filter(None, [short, "" if basis.event_years else calm]))


def level_found(level: PremiumLevel) -> str:
    projection = level.projection
    fields = {
        "scenario": projection.scenario.title,
        "level": percent(projection.scenario.premium_level),
        "year": str(projection.last.crop_year),
        "under": percent(level.under),
        "chance": percent(projection.last.short),
    }
    if level.is_found:
        return _(
            "{scenario}: premiums at {level} of its rates keep the chance of running short by "
            "{year} under {under}. It is then {chance}.",
            **fields,
        )
    return _(
        "{scenario}: even premiums at {level} of its rates do not keep the chance of running short "
        "by {year} under {under}. It is still {chance}.",
        **fields,
    )


def assumptions_of(basis: Basis, projections: Sequence[Projection]) -> list[str]:
    """Return every assumption behind these results, with the seed."""
    lines = [*_history(basis), *_money(basis), _treaty(basis.assumed) or _("There is no treaty.")]
    if (lost := basis.assumed.lost_value) is not None:
        text = _(
            "The value percentages that are missing from the Second Schedule are assumed to be "
            "{percentage}. This is not a rate of the Act.",
            percentage=percent(lost),
        )
        is_used = any(one.used_lost_value for one in projections)
        lines.append(text if is_used else " ".join([text, _("No simulation needed it.")]))
    lines.append(
        _(
            "Rankings change as the First Schedule says. Fire, findings and the Board's decisions "
            "are left out, and compensation is never limited under section 29. No record is "
            "changed."
        )
    )
    named = (one.scenario for one in projections if one.scenario.reform.name)
    return lines + [f"{one.title} – {changes_of(one)}" for one in named]


def changes_of(scenario: Scenario) -> str:
    """Say what a scenario changes."""
    reform, parts = scenario.reform, []
    if reform.threshold is not None:
        parts.append(_("The event test is at {percentage}.", percentage=percent(reform.threshold)))
    if (scale := reform.premium_scale) not in (None, WHOLE):
        parts.append(_("Premium rates are {scale} of today's.", scale=percent(scale or 0)))
    if (scale := reform.value_scale) not in (None, WHOLE):
        parts.append(_("Value rates are {scale} of today's.", scale=percent(scale or 0)))
    for (_run, premium, value), group in groupby(
        enumerate(scenario.rates), lambda e: (e[1].ranking - e[0], e[1].premium_pct, e[1].value_pct)
    ):
        rankings = [current().number(rate.ranking, 1) for _at, rate in group]
        span = "–".join(dict.fromkeys([rankings[0], rankings[-1]]))
        if premium is not None:
            parts.append(
                _("At ranking {span} the premium rate is {rate}.", span=span, rate=percent(premium))
            )
        if value is not None:
            parts.append(
                _("At ranking {span} the value rate is {rate}.", span=span, rate=percent(value))
            )
    if reform.treaty_limit is not None:
        parts.append(_treaty(reform) or _("There is no treaty."))
    return " ".join(parts) or _("Nothing is changed.")


def _history(basis: Basis) -> Iterator[str]:
    assumed, years = basis.assumed, list(basis.history.harvests)
    yield _(
        "The units, insurable sugar and prices come from this assessment: {title}.",
        title=basis.start.draft.title,
    )
    yield _(
        "The history of harvests ({source}) runs from {first} to {last}. Its event years are: "
        "{events}.",
        source=basis.history.file or _("the office's own"),
        first=years[0],
        last=years[-1],
        events=", ".join(map(str, basis.event_years)) or _("none"),
    )
    if basis.is_replay:
        yield _("Its years are replayed once, in order. Nothing is drawn at random.")
    else:
        yield _(
            "Each simulated year is a whole year of the history, drawn at random. The number of "
            "simulations is {paths}, the number of years in each is {years}, and the number for "
            "the random draw is {seed}.",
            paths=current().number(assumed.paths),
            years=assumed.years,
            seed=str(assumed.seed),
        )
    if len(years) < RETURN_PERIODS[-1]:
        yield _(
            "No harvest in the history is worse than that of {year}, so the loss of one year in "
            "100 may well be understated.",
            year=basis.worst_year,
        )
    if assumed.bad_years:
        harvest = assumed.bad_harvest
        yield ngettext(
            "Every simulation has {count} bad year, in {year}, with a harvest of {harvest}.",
            "Every simulation has {count} bad years from {year}, each with a harvest of {harvest}.",
            assumed.bad_years,
            year=assumed.bad_from or basis.start.crop_year + 1,
            harvest=percent(harvest)
            if harvest is not None
            else _("the same size as in {year}", year=basis.worst_year),
        )


def _money(basis: Basis) -> Iterator[str]:
    assumed = basis.assumed
    if assumed.opening is None:
        yield _(
            "The fund starts at {amount}, the General Insurance Account's balance without any "
            "later crop year.",
            amount=rs(basis.opening),
        )
    else:
        yield _assumed_start(basis)
    yield _(
        "Each year the area changes by {area} and the price by {price}. Interest is {interest}, on "
        "a deficit too, and expenses are {expenses}.",
        area=percent(assumed.area_trend or 0),
        price=percent(assumed.price_trend or 0),
        interest=percent(assumed.interest or 0),
        expenses=rs(assumed.expenses or 0),
    )


def _treaty(terms: Assumptions | Reform) -> str:
    if not terms.treaty_limit and not terms.treaty_premium:
        return ""
    return _(
        "A stop-loss treaty pays a year's compensation above {retention}, up to {limit}, for a "
        "premium of {premium}.",
        retention=rs(terms.retention or 0),
        limit=rs(terms.treaty_limit or 0),
        premium=rs(terms.treaty_premium or 0),
    )
