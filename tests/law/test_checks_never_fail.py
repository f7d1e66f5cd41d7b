"""Whatever figures the books hold, the checks come back, can be worded, and do not vary."""

from dataclasses import replace
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import planted_errors as planted
from sifdesk.language import language
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.year import checks_of
from sifdesk.law.missing import MissingFigures

FAULT = st.fixed_dictionaries(
    {
        "every": st.sampled_from([1, 2, 6, 30]),
        "factor": st.sampled_from([0, 0.00001, 0.001, 0.42, 2, 2.37, 10, 10_000]),
        "registered": st.booleans(),
        "years": st.sets(st.sampled_from(planted.YEARS)),
        "field": st.sampled_from(["area_harvested", "cane", "extraction"]),
    }
)


@cache
def island():
    return planted.island(0, 24, 0.1)


@settings(max_examples=20)
@given(st.lists(FAULT, min_size=1, max_size=3))
def test_wild_figures_give_the_same_checks_in_any_order_of_rows(faults):
    books = island()
    for fault in faults:
        where = {name: fault[name] for name in ("registered", "years", "field")}
        holdings = sorted(planted.places(books))[:: fault["every"]]
        books = planted.scaled(books, set(holdings), fault["factor"], **where)
    try:
        assessment = Assessment(books, planted.RATES)
    except MissingFigures:
        return
    checks = checks_of(assessment)
    assert all(language("fr").say(check.message) and (check.stake or 0) >= 0 for check in checks)
    turned = replace(books, harvests=books.harvests[::-1], registrations=books.registrations[::-1])
    again = checks_of(Assessment(turned, planted.RATES))
    assert [check.finding for check in again] == [check.finding for check in checks]
