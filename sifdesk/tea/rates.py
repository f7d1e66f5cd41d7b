"""The tariff's figures in force on one day."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from sifdesk.law.messages import Message, message
from sifdesk.law.working import Amount
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.figures import Exact, percent, rupees, to_the_paisa


@dataclass(frozen=True)
class Rate:
    """One figure of the tariff, or one cell of a table, whose name is then table.cell."""

    name: str
    label: Message
    unit: str  # percent, rupees, days, km or count
    paragraph: str
    value: Fraction | None  # in that unit; None while a lost cell has not been entered
    lost: bool = False  # from the published text, whether or not it has been entered since
    edge: Fraction | None = None  # a band's upper end; the last band may have none
    below: bool = False  # the edge itself belongs to the next band


@dataclass(frozen=True)
class Rates:
    """All the figures of the tariff, by name."""

    by_name: Mapping[str, Rate]

    @property
    def lost(self) -> list[Rate]:
        """The cells that cannot be read in the published tariff."""
        return [rate for rate in self.by_name.values() if rate.lost]

    def with_entered(self, own: Mapping[str, Fraction]) -> "Rates":
        """Return the rates with the user's percentages in lost cells. Other cells are refused."""
        for name, value in own.items():
            if name not in self.by_name or not self.by_name[name].lost:
                raise Faults(
                    Fault(
                        message(
                            "{name} is not one of the rates missing from the tariff.", name=name
                        )
                    )
                )
            if not 0 < value <= 100:
                raise Faults(
                    Fault(message("A rate must be more than 0, and at most 100%."), key=name)
                )
        entered = {name: replace(self.by_name[name], value=value) for name, value in own.items()}
        return Rates({**self.by_name, **entered})

    def value(self, name: str) -> Fraction:
        """Return a rate in its own unit, or raise a fault if it is lost and was not entered."""
        rate = self.by_name[name]
        if rate.value is None:
            why = message(
                "This rate is missing from the published tariff: {rate}. Enter it as the F.O.B. "
                "rate.",
                rate=rate.label,
            )
            raise Faults(Fault(why, rate.paragraph, "fob_rate_pct"))
        return rate.value

    def whole(self, name: str) -> int:
        return int(self.value(name))

    def percent(self, name: str) -> Exact:
        rate = self.by_name[name]
        label = message("{rate} (as entered)", rate=rate.label) if rate.lost else rate.label
        return percent(label, self.value(name), rate.paragraph)

    def rupees(self, name: str) -> Amount:
        rate = self.by_name[name]
        return to_the_paisa(rupees(rate.label, self.value(name), rate.paragraph))

    def band(self, table: str, figure: Fraction | int, key: str = "") -> Exact:
        """Return the percentage of the band that holds the figure.

        Only the tables of storage have a last edge, beyond which there is a fault.
        """
        cells = [rate for name, rate in self.by_name.items() if name.startswith(f"{table}.")]
        cells.sort(key=lambda cell: (cell.edge is None, cell.edge))
        for cell in cells:
            if cell.edge is None or figure < cell.edge or (figure == cell.edge and not cell.below):
                return self.percent(cell.name)
        raise _too_long(figure, cells[-1].edge or 0, cells[-1].paragraph, key)

    def limit(self, name: str, days: int, key: str) -> None:
        """Raise a fault if a storage lasts longer than the limit with this name."""
        if days > self.value(name):
            raise _too_long(days, self.value(name), self.by_name[name].paragraph, key)


def _too_long(days: Fraction | int, most: Fraction | int, paragraph: str, key: str) -> Faults:
    why = message(
        "The tariff allows at most {most} days of this storage, not {days}.",
        most=int(most),
        days=int(days),
    )
    return Faults(Fault(why, paragraph, key))
