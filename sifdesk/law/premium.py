"""Sections 24 and 47: the sugar price and the general insurance premium."""

from sifdesk.law.messages import N_, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.quantities import TONNE, WHOLE, Measure, to_the_rupee
from sifdesk.law.records import CLASS_NAMES, Books, UnitKey
from sifdesk.law.working import Amount, Figure, Source, read

UNIT_PREMIUM = N_("General premium of the unit")


def sugar_price(insured_class: str, books: Books) -> Amount:
    source = Source("prices", (books.crop_year, insured_class))
    for row in books.prices:
        if row[:2] == source.key:
            return Figure(
                N_("Sugar price"), row.price, Measure.RUPEES, section="s47", source=source
            )
    earlier = [r for r in books.prices if r[1] == insured_class and r.crop_year < books.crop_year]
    if books.expected_harvests and earlier:  # an estimate takes the latest price, and says so
        row = max(earlier)
        label = message("Sugar price of {year}, as this year's is not fixed", year=row.crop_year)
        latest = read(label, row.price, Measure.RUPEES, Source("prices", row[:2]))
        return Figure(N_("Sugar price"), row.price, Measure.RUPEES, "{0}", (latest,), "s47")
    what = message(
        "The sugar price (s47) of crop year {year} for: {insured_class}",
        year=books.crop_year,
        insured_class=message(CLASS_NAMES[insured_class]),
    )
    raise MissingFigures(Missing(what, source))


def general_premium(
    insurable: Amount, price: Amount, percentage: Amount, ranking: Amount, key: UnitKey
) -> Amount:
    """Section 24(6): a percentage of the insurable sugar's value, to the nearest rupee."""
    return Figure(
        UNIT_PREMIUM,
        to_the_rupee(insurable.value * price.value * percentage.value, TONNE * WHOLE),
        Measure.RUPEES,
        N_("{0} × {1} a tonne × {2}, the premium percentage at ranking {3}"),
        (insurable, price, percentage, ranking),
        "s24(6)",
        key.name,
    )
