"""Sections 25, 25A and 32: the test for an event year, and the time to claim after one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import WHOLE, BasisPoints, Kilograms, Measure
from sifdesk.law.rates import Rates
from sifdesk.law.records import CLASS_NAMES, MILLER, Books, Declaration, UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.time_limits import TimeLimits, months_after
from sifdesk.law.working import Figure, Source, read


class EventTest(NamedTuple):
    """The test of one prescribed area: an enlarged area's large planters, or its growing unit."""

    enlarged_area: str
    insured_class: str
    insurable_sugar: Kilograms
    sugar_accrued: Kilograms
    meets_test: bool
    declared: bool

    @property
    def percentage(self) -> BasisPoints:
        """Return the sugar accrued as a part of the insurable sugar.

        It is rounded up, so that an area that just misses the test never looks as if it met it.
        """
        return -(-self.sugar_accrued * WHOLE // self.insurable_sugar) if self.insurable_sugar else 0


def meets_event_test(insurable: Kilograms, accrued: Kilograms, rates: Rates) -> bool:
    """Section 25(1): not more than the prescribed percentage, so exactly 80% is met."""
    return insurable > 0 and accrued * WHOLE <= insurable * rates.event_threshold.value


def event_tests(units: Iterable[UnitSugar], books: Books, rates: Rates) -> list[EventTest]:
    areas: dict[tuple[str, str], list[UnitSugar]] = defaultdict(list)
    for sugar in units:
        areas[sugar.unit.key[:2]].append(sugar)
    declared = {row[1:3] for row in books.declarations if row.crop_year == books.crop_year}
    tests = []
    for area, members in sorted(areas.items()):
        insurable = sum(member.insurable.value for member in members)
        accrued = sum(member.accrued.value for member in members)
        met = meets_event_test(insurable, accrued, rates)
        tests.append(EventTest(*area, insurable, accrued, met, area in declared))
    return tests


def declarations_for(key: UnitKey, books: Books) -> list[Declaration]:
    """List the declarations that cover a unit. Either class in its area covers a miller."""
    return sorted(
        row
        for row in books.declarations
        if (row.crop_year, row.enlarged_area) == (books.crop_year, key.enlarged_area)
        and key.insured_class in (row.insured_class, MILLER)
    )


def event_year(declarations: Sequence[Declaration], key: UnitKey) -> Figure[str]:
    row = min(declarations, key=lambda declaration: declaration.declared_on)
    if not row.causes:  # only an estimate has such a row
        formula = N_("The area meets the test, so this estimate counts it as declared")
        year = str(row.crop_year)
        return Figure(N_("Event year"), year, Measure.TEXT, formula, (), "s25", key.name)
    return Figure(
        N_("Event year"),
        row.declared_on.isoformat(),
        Measure.DATE,
        N_("Declared on account of {0}"),
        (read(N_("Causes"), row.causes, Measure.CAUSES, declaration_source(row)),),
        "s25",
        key.name,
    )


def last_day_to_claim(row: Declaration, limits: TimeLimits) -> Figure[str]:
    """Section 32(2)(a): counted from the declaration, or from a court's order if that is later."""
    source, rates = declaration_source(row), limits.rates
    start, months = row.declared_on, rates.claim_months
    formula = N_("{0} months from the declaration of {1}")
    order, after_order = row.court_order_on, rates.claim_months_after_order
    if order and months_after(order, after_order.value) > months_after(start, months.value):
        start, months = order, after_order
        formula = N_("{0} months from the court's order of {1}")
    return Figure(
        N_("Last day to claim"),
        limits.last_day(months_after(start, months.value)).isoformat(),
        Measure.DATE,
        formula,
        (months, read(N_("Date"), start.isoformat(), Measure.DATE, source)),
        "s32(2)",
        message(
            "{area}, {insured_class}",
            area=row.enlarged_area,
            insured_class=message(CLASS_NAMES[row.insured_class]),
        ),
    )


def declaration_source(row: Declaration) -> Source:
    return Source("declarations", row[:3])
