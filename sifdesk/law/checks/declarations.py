"""The event test against what the Board has declared."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from sifdesk.law.checks.check import DOUBTED_EVENT, Check, Weight, percent, tonnes
from sifdesk.law.checks.stakes import Tested
from sifdesk.law.event_year import EventTest, declaration_source
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Kilograms, Measure, Quantity
from sifdesk.law.records import CLASS_NAMES, Declaration
from sifdesk.law.working import Source

UNDECLARED, FAILS_TEST = "undeclared-event", "declaration-fails-test"
NOT_TO_DECLARE, BY_FIRE = "not-to-declare", "declaration-by-fire"
EVENT_KINDS = (UNDECLARED, FAILS_TEST, NOT_TO_DECLARE, DOUBTED_EVENT, BY_FIRE)


def declaration_checks(
    tests: Sequence[EventTest],
    facts: Facts,
    by_fire: Mapping[Tested, Kilograms],
    doubted: Collection[Tested],
) -> Iterator[Check]:
    """Compare the tests with the declarations.

    `by_fire` are met only through fire, and `doubted` only through figures that are plainly wrong.
    """
    threshold = facts.rates.event_threshold.quantity
    for test in tests:
        if not test.meets_test or test.declared:
            continue
        source, result = Source("declarations", (facts.crop_year, *test[:2])), result_of(test)
        if test[:2] in doubted:
            text = message(
                "{result} That meets the test only through figures that look wrong.", result=result
            )
            note = Check(DOUBTED_EVENT, "", "", text, source, Weight.NOTE)
            yield note.advising(message("Settle their check before anything is declared."))
        elif test[:2] in by_fire:
            text = _only_fire(test, by_fire[test[:2]])
            yield Check(NOT_TO_DECLARE, "", "", text, source, Weight.NOTE)
        else:
            text = message(
                "{result} That meets the {threshold} test of s25, but no event year is declared.",
                result=result,
                threshold=threshold,
            )
            yield Check(UNDECLARED, "", "", text, source)

    by_area = {test[:2]: test for test in tests}
    for row in facts.books.declarations:
        if row.crop_year != facts.crop_year or row.court_order:
            continue
        test = by_area.get(row[1:3]) or EventTest(*row[1:3], 0, 0, False, True)
        if not test.meets_test:
            text = message(
                "{result} That fails the {threshold} test of s25, yet an event year is declared. "
                "Withdraw the declaration, or record the court order behind it.",
                result=result_of(test),
                threshold=threshold,
            )
            yield Check(FAILS_TEST, "", "", text, declaration_source(row), Weight.BAR)
        elif row[1:3] in by_fire:
            text = _only_fire(test, by_fire[row[1:3]])
            check = Check(BY_FIRE, "", "", text, declaration_source(row))
            yield check.advising(message("Yet an event year is declared."))
        if row.declared_on > facts.limits.for_declaration():
            yield _late(row, facts)


def _only_fire(test: EventTest, burnt: Kilograms) -> Message:
    return message(
        "{result} That meets the test only because fires took {burnt} of sugar, and s25(1) covers "
        "only losses by the weather.",
        result=result_of(test),
        burnt=tonnes(burnt),
    )


def _late(row: Declaration, facts: Facts) -> Check:
    text = message(
        "{tested}: the event year was declared on {day}, after the last day, {last_day} (s25(1)).",
        tested=name_of(row[1:3]),
        day=Quantity(row.declared_on.isoformat(), Measure.DATE),
        last_day=Quantity(facts.limits.for_declaration().isoformat(), Measure.DATE),
    )
    if row.declared_on <= facts.limits.for_answer():
        advice = message("It is in time only if it answers an insured's request (s25(5)).")
    else:
        advice = message("Correct the date, or record the court order behind it.")
    return Check("late-declaration", "", "", text, declaration_source(row)).advising(advice)


def name_of(tested: Tested) -> Message:
    area, insured_class = tested
    return message(
        "{area}, {insured_class}", area=area, insured_class=message(CLASS_NAMES[insured_class])
    )


def result_of(test: EventTest) -> Message:
    area, insured_class = test.enlarged_area, message(CLASS_NAMES[test.insured_class])
    if not test.insurable_sugar:
        return message(
            "{area}, {insured_class}: there is no insurable sugar.",
            area=area,
            insured_class=insured_class,
        )
    return message(
        "{area}, {insured_class}: {accrued} accrued is {part} of {insurable} insurable.",
        area=area,
        insured_class=insured_class,
        accrued=tonnes(test.sugar_accrued),
        part=percent(test.percentage),
        insurable=tonnes(test.insurable_sugar),
    )
