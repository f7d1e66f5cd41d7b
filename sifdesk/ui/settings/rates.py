"""The rates of the Act, with the Board's own later or restored values."""

from collections.abc import Sequence

from sifdesk.language import _, current
from sifdesk.law.quantities import Quantity
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import RATES
from sifdesk.office.books.save import find_row
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.rates.in_force import DatedValue, all_rates
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store.rows import Record
from sifdesk.ui.kit.book_rows import RowDialog
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import UNITS
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, row


def enter_rate(context: AppContext, name: str, from_crop_year: int) -> None:
    rate = shipped_rates()[name]
    seen = find_row(context.office, RATES, (name, from_crop_year))
    why = _(
        "Give the source of the figure, such as a Government Notice. It appears in the working."
    )
    if rate.measure in UNITS:
        why += " " + _("The value is in {unit}.", unit=UNITS[rate.measure])
    dialog = RowDialog(context, RATES, seen, {"rate": name, "from_crop_year": from_crop_year}, why)
    dialog.retitle(f"{current().say(rate.label)} ({current().section(rate.section)})")
    dialog.form.hide_field("rate")
    dialog.open()


class RatesPage(Screen):
    schedule = False

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("label", _("Rate"), stretch=True),
            Heading("value", _("Value"), right=True),
            Heading("from_crop_year", _("From crop year"), right=True),
            Heading("section", _("The Act")),
            Heading("source", _("Source")),
        ]
        name = _("Second Schedule") if self.schedule else _("Rates")
        self.table = Table(context, name, headings, _("No entry fits."), wrap=True)
        self.table.opened.connect(self._enter)
        self.banner = Banner()
        self.enter_button = self.button_for(
            Right.SET_RATES, _("Enter a value…"), self.table.open_current, "primary"
        )
        self.later_button = self.button_for(Right.SET_RATES, _("Add a later value…"), self._later)
        self.filter = self.table.filter_box()
        tools = row(self.filter, STRETCH, self.later_button, self.enter_button)
        self.table.selected.connect(self._offer)
        self.setLayout(column(self.banner, tools, self.table))

    def refresh(self) -> None:
        cells = (PREMIUM_PERCENTAGE, VALUE_PERCENTAGE)
        values = [
            v for v in all_rates(self.office) if v.rate.name.startswith(cells) == self.schedule
        ]
        self.banner.say(_lost(values), "warning")
        self.table.show_rows(
            [_row(dated) for dated in sorted(values, key=lambda v: v.value is not None)]
        )
        if not self.table.current:
            self.table.selectRow(0)

    def _offer(self, chosen: Record | None) -> None:
        """A printed figure is not typed over: it is followed by a later one."""
        lost, own = bool(chosen and chosen["bold"]), bool(chosen and chosen["own"])
        self.enter_button.setVisible(lost or own)
        self.enter_button.setText(_("Fill it in…") if lost else _("Change…"))

    def _enter(self, chosen: Record) -> None:
        if chosen["bold"] or chosen["own"]:
            enter_rate(self.context, chosen["name"], chosen["from_crop_year"])
        else:
            self._later()

    def _later(self) -> None:
        if chosen := self.table.current:
            year = max(crop_year_of(today()), chosen["from_crop_year"]) + 1
            enter_rate(self.context, chosen["name"], year)
        else:
            self.context.tell(_("Choose a row first."))


class SchedulePage(RatesPage):
    schedule = True


def _lost(values: Sequence[DatedValue]) -> str:
    count = sum(dated.value is None for dated in values)
    if not count:
        return ""
    return _(
        "Figures that the published text does not give: {count}. Work that needs one stops until "
        "it is filled in.",
        count=count,
    )


def _row(dated: DatedValue) -> Record:
    words, rate, value = current(), dated.rate, dated.value
    return {
        "name": rate.name,
        "label": words.say(rate.label),
        "value": _("Not given") if value is None else words.quantity(Quantity(value, rate.measure)),
        "from_crop_year": dated.from_crop_year,
        "section": words.section(rate.section),
        "source": dated.source or ("" if value is None else _("Comes with sifdesk")),
        "own": dated.source is not None,
        "bold": value is None,
    }
