"""An estimate in sentences, for the window and the command."""

from collections.abc import Callable, Iterator, Sequence

from sifdesk.language import _, current, ngettext
from sifdesk.law.checks.check import percent
from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, half_up
from sifdesk.office.crop_year.suggestions import Suggestion
from sifdesk.office.outlook.season import Estimator, Outcome

Rupees = Callable[[Cents], str]
_POINT: BasisPoints = 100


def listed(names: Sequence[str]) -> str:
    """Join one name or more as a sentence would: East, North and South."""
    *first, last = names
    return _("{first} and {last}", first=", ".join(first), last=last) if first else last


def answer(outcome: Outcome, rupees: Rupees) -> list[str]:
    """Say where there would be an event year, and whether the Fund could pay for it."""
    areas, after = outcome.event_areas, outcome.funds[GENERAL].after
    if not areas:
        return [_("No area would have an event year.")]
    event = ngettext(
        "{areas} would have an event year.",
        "{areas} would have an event year.",
        len(areas),
        areas=listed(areas),
    )
    if outcome.missing:
        return [event]
    if not outcome.reduction():
        return [
            event,
            _("The General Insurance Account could pay in full."),
            *_reserve(outcome, rupees),
        ]
    short = _(
        "The General Insurance Account would be {amount} short, so the Minister could cut "
        "compensation by {cut} (s29).",
        amount=rupees(-after),
        cut=percent(outcome.reduction()),
    )
    return [event, short, *_reserve(outcome, rupees)]


def _reserve(outcome: Outcome, rupees: Rupees) -> Iterator[str]:
    line, drawn = percent(outcome.reserve_threshold), outcome.from_reserve
    if not outcome.reserve_allowed:
        if outcome.reduction():
            yield _(
                "The Reserve Fund can help only when the island loses more than {line}.", line=line
            )
    elif not drawn:
        yield _("The island's loss is over {line}, but the Reserve Fund is empty.", line=line)
    else:
        yield _(
            "The island's loss is over {line}, so the Reserve Fund could pay {amount} (s20).",
            line=line,
            amount=rupees(drawn),
        )
        if outcome.reduction(drawn):
            yield _("The cut would then be {cut}.", cut=percent(outcome.reduction(drawn)))
        elif outcome.reduction():
            yield _("No cut would then be needed.")


def incomplete_register(estimator: Estimator) -> str:
    """Warn if over a tenth of last year's holdings are lacking, and otherwise say nothing."""
    facts = estimator.books.season.facts
    now = len(facts.registered)
    before = sum(row.crop_year == facts.crop_year - 1 for row in facts.books.registrations)
    if now * 10 >= before * 9:
        return ""
    return _(
        "The register may be incomplete: it has {now} of last year's {before} holdings.",
        now=current().number(now),
        before=current().number(before),
    )


def cautions(estimator: Estimator, outcome: Outcome) -> Iterator[str]:
    """Yield what the estimate has had to assume or leave out."""
    season, year = estimator.books.season, estimator.crop_year
    for earlier in sorted({row.crop_year for row in season.prices_not_fixed}):
        yield _(
            "The sugar price of {year} is not fixed yet, so that of {earlier} is used.",
            year=year,
            earlier=earlier,
        )
    for earlier in estimator.unapproved:
        yield _(
            "Crop year {year} is not approved, so the funds' balances do not include it.",
            year=earlier,
        )
    if estimator.unrenewed:
        yield ngettext(
            "{count} holding that is not renewed yet is counted as it was last year.",
            "{count} holdings that are not renewed yet are counted as they were last year.",
            estimator.unrenewed,
        )
    if incomplete := incomplete_register(estimator):
        yield incomplete
    if any(
        outcome.harvests[test.enlarged_area] <= estimator.threshold
        and test.insurable_sugar
        and not test.meets_test
        for test in outcome.tests
    ):
        yield _(
            "The harvest is exactly at the threshold, so rounding to the kilogram decides which "
            "classes meet the test."
        )


def suggestion_in_words(one: Suggestion) -> str:
    """Give a suggestion and its range in whole percentages."""
    words = current()
    text = _(
        "Returns suggest {harvest} ({low} to {high}), with {cut} of {holdings} holdings cut.",
        harvest=percent(half_up(one.harvest, _POINT) * _POINT),
        low=percent(one.low // _POINT * _POINT),
        high=percent(min(-(-one.high // _POINT) * _POINT, 2 * WHOLE)),
        cut=words.number(one.cut),
        holdings=words.number(one.holdings),
    )
    if one.set_aside:
        text += " " + ngettext(
            "{count} return looks mistyped and is left out.",
            "{count} returns look mistyped and are left out.",
            one.set_aside,
        )
    return text
