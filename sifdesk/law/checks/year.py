"""Gathers every check on a crop year, and prices them."""

from collections.abc import Iterator, Mapping, Sequence

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check
from sifdesk.law.checks.decisions import decision_checks
from sifdesk.law.checks.declarations import EVENT_KINDS, declaration_checks, name_of
from sifdesk.law.checks.fires import fire_checks, paid_for
from sifdesk.law.checks.near_line import near_line_checks
from sifdesk.law.checks.prices import price_checks, ranking_checks
from sifdesk.law.checks.repeats import REPEATED
from sifdesk.law.checks.returns import return_checks
from sifdesk.law.checks.review import Review
from sifdesk.law.checks.stakes import LikelySugar, Stakes, Tested
from sifdesk.law.checks.strays import stray_checks
from sifdesk.law.checks.suspect import Suspect
from sifdesk.law.event_year import EventTest
from sifdesk.law.facts import Facts
from sifdesk.law.messages import message
from sifdesk.law.quantities import RUPEE
from sifdesk.law.records import UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import met_only_by_fire


def checks_of(assessment: Assessment) -> list[Check]:
    """Return every check on an assessment, in an order that does not depend on the rupees."""
    facts, tests = assessment.facts, assessment.event_tests
    review, sugar = Review(facts), LikelySugar(assessment.sugars, facts)
    stakes, tipped = Stakes(sugar, assessment.valuations, facts), _tipped(review, sugar)
    by_fire = met_only_by_fire(tests, assessment.sugars.values(), facts)
    found = [
        *(_priced(suspect, sugar, stakes, facts) for suspect in review.suspects),
        *(
            check._replace(stake=stakes.of_event([_tested_by(check)]))
            for check in declaration_checks(tests, facts, by_fire, tipped)
        ),
        *near_line_checks(assessment, stakes, tipped),
        *return_checks(assessment, review.suspects, sugar, stakes),
        *price_checks(facts, stakes),
        *ranking_checks(assessment, stakes),
        *fire_checks(facts, review),
        *_others(assessment, review),
    ]
    return sorted(found, key=lambda c: (c.kind, c.holding, repr(c.source), repr(c.finding)))


def event_checks(
    tests: Sequence[EventTest], sugars: Mapping[UnitKey, UnitSugar], facts: Facts
) -> list[Check]:
    """Return the checks of the event test, for a year that may still lack prices and rankings."""
    tipped: set[Tested] = set()
    is_whole = all(row.factory_area in facts.enlarged for row in facts.registered.values())
    if is_whole and any(test.meets_test and not test.declared for test in tests):
        tipped = _tipped(Review(facts), LikelySugar(sugars, facts))
    by_fire = met_only_by_fire(tests, sugars.values(), facts)
    found = declaration_checks(tests, facts, by_fire, tipped)
    return [check for check in found if check.kind in EVENT_KINDS]


def _tested_by(check: Check) -> Tested:
    _year, area, insured_class = check.source.key
    return str(area), str(insured_class)


def _tipped(review: Review, sugar: LikelySugar) -> set[Tested]:
    """Return the event tests whose outcome rests on figures that are plainly wrong."""
    likely = sugar.with_mended(suspect for suspect in review.suspects if suspect.is_clear)
    return sugar.meeting_the_test(sugar.typed) ^ sugar.meeting_the_test(likely)


def _priced(suspect: Suspect, sugar: LikelySugar, stakes: Stakes, facts: Facts) -> Check:
    """Return a suspect's check with its rupees, and with what it does to the event test."""
    likely = sugar.with_mended([suspect])
    check, stake = suspect.check, stakes.of_suspect(suspect, likely)
    met, would_be = sugar.meeting_the_test(sugar.typed), sugar.meeting_the_test(likely)
    for tested in sorted(met - would_be):
        text = message(
            "Only with these figures is the event test met ({tested}).", tested=name_of(tested)
        )
        check = check.advising(text)
    for tested in sorted(would_be - met):
        check = check.advising(
            message("This may hide an event year ({tested}).", tested=name_of(tested))
        )
    if check.kind == REPEATED and suspect.is_clear and check.source.key[0] == facts.crop_year:
        # Nobody knows this year's harvest, so an event year hangs on it.
        touched = {sugar.unit_of[row.holding][:2] for row in suspect.harvests}
        stake = stake if met != would_be else max(stake, stakes.of_event(touched))
    return check._replace(stake=stake)


def _others(assessment: Assessment, review: Review) -> Iterator[Check]:
    """Yield the checks on stray rows and on decisions, priced by the fire or the account."""
    facts = assessment.facts
    lost = {fire.reference: fire.cane_lost for fire in facts.books.fires}
    paid = {result.account: result.compensation for result in assessment.accounts}
    premiums = sum(unit.general_premium + unit.compensation for unit in assessment.units)
    harvested = sum(sugar.harvested.value for sugar in assessment.sugars.values())
    for check in (*stray_checks(assessment), *decision_checks(assessment)):
        book, key, _unit = check.source
        if book == "harvests" and key not in review.covered:
            area = facts.harvested[check.holding].area_harvested
            yield check._replace(stake=premiums * area // (harvested or area or 1) // RUPEE * RUPEE)
        elif book == "fires":
            cane = lost.get(str(key[0]))
            yield check._replace(stake=paid_for(cane, facts) if cane else None)
        elif book != "harvests":
            yield check._replace(stake=paid.get(check.account) or None)
