"""Section 36(1)(a): a suggestion for the cane that would have been harvested but for a fire."""

from collections.abc import Iterable
from fractions import Fraction

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import HECTARE, Measure, SquareMetres, half_up
from sifdesk.law.records import Harvest
from sifdesk.law.working import Amount, Figure, Source, read, total


def suggested_cane_lost(burnt: SquareMetres, history: Iterable[Harvest]) -> Amount | None:
    """The area burnt at the holding's yield over these harvests. None without any."""
    crops = sorted(crop for crop in history if crop.area_harvested)
    if not crops:
        return None
    canes, areas = [], []
    for crop in crops:
        source, year = Source("harvests", crop[:2]), crop.crop_year
        label = message("Cane harvested in {year}", year=year)
        canes.append(read(label, crop.cane, Measure.TONNES, source))
        label = message("Area harvested in {year}", year=year)
        areas.append(read(label, crop.area_harvested, Measure.HECTARES, source))
    cane = total(N_("Cane"), canes, Measure.TONNES)
    area = total(N_("Area harvested"), areas, Measure.HECTARES)
    per_hectare = Fraction(cane.value * HECTARE, area.value)
    usual = Figure(N_("Usual cane yield"), per_hectare, Measure.YIELD, "{0} ÷ {1}", (cane, area))
    return Figure(
        N_("Suggested cane lost"),
        half_up(burnt * cane.value, area.value),
        Measure.TONNES,
        "{0} × {1}",
        (Figure(N_("Area burnt"), burnt, Measure.HECTARES), usual),
        "s36(1)(a)",
    )
