"""Sugar accrued as it is expected to be, before the harvest is in (ruling 31)."""

from dataclasses import replace

from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, BasisPoints, Measure, half_up
from sifdesk.law.records import UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.working import Amount, Figure


def expected_sugar(insurable: Amount, harvest: BasisPoints, key: UnitKey) -> Amount:
    return Figure(
        N_("Sugar accrued"),
        half_up(insurable.value * harvest, WHOLE),
        Measure.TONNES,
        N_("{0} insurable × {1}, the harvest expected"),
        (insurable, Figure(N_("Expected harvest"), harvest, Measure.PERCENT)),
        "s24(2)",
        key.name,
    )


def as_expected(sugar: UnitSugar, harvest: BasisPoints) -> UnitSugar:
    """Put the expected harvest in place of the real one.

    Nothing counts as harvested, so shares go by the hectares to be harvested.
    """
    accrued = expected_sugar(sugar.insurable, harvest, sugar.unit.key)
    return replace(sugar, accrued=accrued, harvested=sugar.harvested._replace(value=0))
