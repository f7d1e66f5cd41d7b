"""The rates of the Act, with the Board's own later or restored values."""

from collections.abc import Sequence
from typing import NamedTuple

from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import Quantity
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.definitions import RATES
from sifdesk.office.books.save import find_row
from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.rates.in_force import RateValue, all_rates
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.ui.kit.book_rows import RowDialog
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import UNITS
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, row


class _RateRow(NamedTuple):
    name: str
    label: str
    value: str
    from_crop_year: int
    section: str
    source: str
    is_own: bool  # the Board entered it
    is_missing: bool  # the published text does not give it


def enter_rate(context: AppContext, name: str, from_crop_year: int) -> None:
    """Open a form for the Board's own value of a rate, from a crop year on."""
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
    """Lists every value of the rates that are not in the Second Schedule."""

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
        self.table = Table(
            context,
            name,
            headings,
            _("No entry matches your search."),
            of=_RateRow,
            bold=lambda rate: rate.is_missing,
            wrap=True,
        )
        self.table.opened.connect(self._enter)
        self.banner = Banner()
        self.enter_button = self.button_for(
            Right.SET_RATES, _("Enter a value…"), self.table.open_current, "primary"
        )
        self.later_button = self.button_for(
            Right.SET_RATES, _("Add a later value…"), self._add_later_value
        )
        self.filter = self.table.filter_box()
        tools = row(self.filter, STRETCH, self.later_button, self.enter_button)
        self.table.selected.connect(self._show_enter_button)
        self.setLayout(column(self.banner, tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: all_rates(self.office), self._show)

    def _show(self, rates: list[RateValue]) -> None:
        cells = (PREMIUM_PERCENTAGE, VALUE_PERCENTAGE)
        values = [v for v in rates if v.rate.name.startswith(cells) == self.schedule]
        self.banner.say(_missing_warning(values), "warning")
        self.table.show_rows(
            [_row(one) for one in sorted(values, key=lambda v: v.value is not None)]
        )
        if not self.table.current:
            self.table.selectRow(0)

    def _show_enter_button(self, chosen: _RateRow | None) -> None:
        """Offer to fill in a missing value or change the Board's own, but never a printed one."""
        missing, own = bool(chosen and chosen.is_missing), bool(chosen and chosen.is_own)
        self.enter_button.setVisible(missing or own)
        self.enter_button.setText(_("Enter the value…") if missing else _("Change…"))

    def _enter(self, chosen: _RateRow) -> None:
        if chosen.is_missing or chosen.is_own:
            enter_rate(self.context, chosen.name, chosen.from_crop_year)
        else:
            self._add_later_value()

    def _add_later_value(self) -> None:
        if chosen := self.table.current:
            year = max(crop_year_of(today()), chosen.from_crop_year) + 1
            enter_rate(self.context, chosen.name, year)
        else:
            self.context.tell(_("Choose a row first."))


class SchedulePage(RatesPage):
    """Lists the cells of the Second Schedule."""

    schedule = True


def _missing_warning(values: Sequence[RateValue]) -> str:
    count = sum(one.value is None for one in values)
    if not count:
        return ""
    return ngettext(
        "The published Schedule lacks {count} figure. Work that needs it stops until it is filled "
        "in.",
        "The published Schedule lacks {count} figures. Work that needs one stops until it is "
        "filled in.",
        count,
    )


def _row(one: RateValue) -> _RateRow:
    words, rate, value = current(), one.rate, one.value
    return _RateRow(
        name=rate.name,
        label=words.say(rate.label),
        value=_("Not entered") if value is None else words.quantity(Quantity(value, rate.measure)),
        from_crop_year=one.from_crop_year,
        section=words.section(rate.section),
        source=one.source or ("" if value is None else _("Comes with sifdesk")),
        is_own=one.source is not None,
        is_missing=value is None,
    )
