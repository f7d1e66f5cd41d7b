"""Each holding's sugar yield against its own normal, as a map shows it. Nothing is paid on it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.missing import MissingFigures
from sifdesk.law.records import Harvest
from sifdesk.law.sugar import crops, normal_years
from sifdesk.maps.scene import NEIGHBOUR, Layer, Look, Shape
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.core.office import Office
from sifdesk.office.map.layers import all_plots
from sifdesk.office.rates.in_force import rates_from, rules_in_force
from sifdesk.store import tables
from sifdesk.store.rows import fetch

_LIMITS = (60, 80, 100)  # percent, between the bands
_BANDS = (  # from dark to light, so that they differ without colour too
    (N_("Under 60% of normal"), Look("#8c1d18", 0.9)),
    (N_("60 to 79%"), Look("#e2711d", 0.75)),
    (N_("80 to 99%"), Look("#c9b227", 0.5)),
    (N_("100% or more"), Look("#2b8cbe", 0.35)),
)


def yield_layers(office: Office, crop_year: int) -> list[Layer]:
    """Return the plots in bands, by how the crop year's yield compares with their normal."""
    with office.reading() as connection:
        percents = against_normal(connection, crop_year)
    bands: list[list[Shape]] = [[] for _band in _BANDS]
    unknown = []
    for one in all_plots(office):
        if (percent := percents.get(one.key)) is None:
            unknown.append(one)
        else:
            bands[bisect_right(_LIMITS, percent)].append(one)
    layers = [Layer(_(name), look, band) for (name, look), band in zip(_BANDS, bands, strict=True)]
    return [*layers, Layer(_("No figure"), NEIGHBOUR, unknown)]


def against_normal(
    connection: Connection, crop_year: int, only: Collection[str] | None = None
) -> dict[str, int]:
    """Return each holding's yield as a whole percentage of that of its own best earlier years.

    The years are picked as the Act picks a unit's normal years.
    """
    try:
        rates = rates_from(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        return {}
    c, lineage = tables.harvests.c, lineage_in(connection, ALWAYS)
    years = range(crop_year - rates.history_years.value, crop_year + 1)
    query = select(*c[Harvest._fields]).where(c.crop_year.in_(years), c.area_harvested > 0)
    if only is not None:
        query = query.where(c.holding.in_(lineage.with_ancestors(only)))
    by_holding = defaultdict(list)
    for harvest in lineage.harvests(map(Harvest._make, fetch(connection, query))):
        by_holding[harvest.holding].append(harvest)
    percents = {}
    for holding, harvests in by_holding.items():
        by_year = crops(harvests)
        crop, normal = by_year.pop(crop_year, None), normal_years(by_year.values(), rates)
        if crop and crop.area and (sugar := sum(one.sugar for one in normal)):
            area = sum(one.area for one in normal)
            percents[holding] = 100 * crop.sugar * area // (crop.area * sugar)
    return percents
