"""The rates that come with the program, read from resources/law."""

import csv
import tomllib
from dataclasses import dataclass, field
from functools import cache

from sifdesk.language import _
from sifdesk.language.dates import read_date
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable, typed_number
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import PLACES, WHOLE, Measure, Quantity
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE, schedule_cell, schedule_label
from sifdesk.shipped import RESOURCES

_SWITCH = {"yes": 1, "oui": 1, "no": 0, "non": 0}
_BOUNDS = {
    Measure.PERCENT: (1, WHOLE),
    Measure.COUNT: (1, 100),
    Measure.RANKING: (50, 150),
    Measure.NUMBER: (1, 10_000),
    Measure.YIELD: (1, 10**6),
}


@dataclass(frozen=True)
class ShippedRate:
    """One rate of the Act, with the values that come with the program."""

    name: str
    label: Message
    measure: Measure
    section: str
    values: dict[int, str] = field(default_factory=dict)  # by first crop year; "" where lost

    def read(self, text: str) -> int:
        """Read a value of this rate from text, or raise Unreadable."""
        if self.measure == Measure.SWITCH:
            if fold(text) not in _SWITCH:
                raise Unreadable(_("yes or no"))
            return _SWITCH[fold(text)]
        if self.measure == Measure.DAY_OF_YEAR:
            try:
                day = read_date(f"{text} 2001")
            except Unreadable:
                raise Unreadable(_("a day and a month, such as 31 May")) from None
            return day.month * 100 + day.day
        value = typed_number(text, self.measure, PLACES[self.measure])
        return check_range(value, *_BOUNDS.get(self.measure, (0, 10**10)), self.measure)


def check_range(value: int, lowest: int, highest: int, measure: Measure) -> int:
    """Return the value, or raise Unreadable if it is outside its limits."""
    if not lowest <= value <= highest:
        raise Unreadable(
            _(
                "a figure from {lowest} to {highest}",
                lowest=Quantity(lowest, measure),
                highest=Quantity(highest, measure),
            )
        )
    return value


@cache
def shipped_rates() -> dict[str, ShippedRate]:
    """Return every rate by name, including each cell of the Second Schedule."""
    folder = RESOURCES / "law"
    rates = {
        name: ShippedRate(
            name,
            message(rate["label"]),
            Measure(rate["measure"]),
            rate["source"],
            {int(year): value for year, value in rate["from_crop_year"].items()},
        )
        for file in sorted(folder.glob("rates*.toml"), key=lambda file: file.stem)
        for name, rate in tomllib.loads(file.read_text("utf-8")).items()
    }
    for row in csv.DictReader((folder / "second-schedule.csv").read_text("utf-8").splitlines()):
        ranking = typed_number(row["ranking"], Measure.RANKING, 1)
        for column in (PREMIUM_PERCENTAGE, VALUE_PERCENTAGE):
            name, label = schedule_cell(column, ranking), schedule_label(column, ranking)
            cell = rates.setdefault(
                name, ShippedRate(name, label, Measure.PERCENT, N_("Second Schedule"))
            )
            cell.values[int(row["from_crop_year"])] = row[column]
    return rates
