"""The event test against what the Board has declared."""

from collections.abc import Iterator, Sequence

from sifdesk.law.checks.check import Check, Weight, percent, tonnes
from sifdesk.law.event_year import EventTest, declaration_source
from sifdesk.law.facts import Facts
from sifdesk.law.messages import Message, message
from sifdesk.law.records import CLASS_NAMES
from sifdesk.law.working import Source


def declaration_checks(tests: Sequence[EventTest], facts: Facts) -> Iterator[Check]:
    threshold = facts.rates.event_threshold.quantity
    for test in tests:
        if test.meets_test and not test.declared:
            text = message(
                "{result} That meets the {threshold} test of s25, but no event year is declared.",
                result=_result(test),
                threshold=threshold,
            )
            source = Source("declarations", (facts.crop_year, *test[:2]))
            yield Check("undeclared-event", "", "", text, source)

    by_area = {test[:2]: test for test in tests}
    for row in facts.books.declarations:
        if row.crop_year != facts.crop_year or row.court_order:
            continue
        test = by_area.get(row[1:3]) or EventTest(*row[1:3], 0, 0, False, True)
        if not test.meets_test:
            text = message(
                "{result} That fails the {threshold} test of s25, yet an event year is declared. "
                "Withdraw the declaration, or record the court order behind it.",
                result=_result(test),
                threshold=threshold,
            )
            yield Check("declaration-fails-test", "", "", text, declaration_source(row), Weight.BAR)


def _result(test: EventTest) -> Message:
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
