"""Section 48: a scenario beside the real year."""

from dataclasses import replace

from PySide6.QtWidgets import QTabWidget

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, WHOLE, Measure
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER
from sifdesk.law.what_if import Scenario
from sifdesk.office.board.what_if import (
    AccountChange,
    AreaChange,
    Comparison,
    RealFigures,
    real_figures,
    what_if,
)
from sifdesk.office.books import definitions
from sifdesk.office.core.columns import (
    Column,
    number_column,
    optional,
)
from sifdesk.office.search.suggestions import area_names
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import AreaChoice, TextField
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.models import Heading, money, of_column
from sifdesk.ui.kit.scrolling import Scroller, reveal
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row
from sifdesk.ui.kit.working import WorkingDialog


def _number(name: str, title: str, measure: Measure, lowest: int, highest: int) -> Column:
    """Make an optional figure. Unlike a book's percentages, a scenario's may pass 100%."""
    return replace(optional(number_column(name, title, measure, lowest)), highest=highest)


_PRICES = {
    LARGE: N_("Price, large planters"),
    GROWING_UNIT: N_("Price, growing units"),
    MILLER: N_("Price, millers"),
}
_SCALES = ("harvest_scale", "premium_scale", "value_scale")
_AREA = replace(definitions.ENLARGED_AREA, label=N_("Change harvest only in"), optional=True)
_COLUMNS = (
    *(_number(name, title, Measure.RUPEES, RUPEE, 10**8) for name, title in _PRICES.items()),
    _number("threshold", N_("Event test threshold"), Measure.PERCENT, 1, WHOLE),
    _number("harvest_scale", N_("Harvest, % of actual"), Measure.PERCENT, 100, 10 * WHOLE),
    _AREA,
    _number("premium_scale", N_("Premium rates, % of actual"), Measure.PERCENT, 0, 10 * WHOLE),
    _number("value_scale", N_("Value rates, % of actual"), Measure.PERCENT, 0, 10 * WHOLE),
    _number("ranking", N_("Ranking to change"), Measure.RANKING, 50, 150),
    _number(PREMIUM_PERCENTAGE, N_("Premium rate at that ranking"), Measure.PERCENT, 0, WHOLE),
    _number(VALUE_PERCENTAGE, N_("Value rate at that ranking"), Measure.PERCENT, 0, WHOLE),
)
_FORM_WIDTH = 360


class WhatIfPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._compared: Comparison | None = None
        area = AreaChoice(_AREA, [])
        self.form, self.banner = Form(context, _COLUMNS, own_fields={_AREA.field: area}), Banner()
        context.load(self.form, lambda: area_names(self.office, _AREA.names), area.offer)
        empty = _("Change a figure and press Compare. An empty field keeps its actual value.")
        headings = [
            Heading("enlarged_area", _("Area"), lambda area: area or _("Total")),
            of_column(definitions.PRICES.column("class")),
            money("compensation", _("Compensation")),
            money("more_compensation", _("Change")),
            money("premium", _("Premiums")),
            money("more_premium", _("Change")),
        ]
        self.areas = Table(
            context,
            _("By area and class"),
            headings,
            empty,
            of=AreaChange,
            bold=lambda area: not area.enlarged_area,
            sortable=False,
        )
        headings = [
            Heading("account", _("Account")),
            Heading("name", _("Name"), stretch=True),
            money("real", _("Actual, net")),
            money("scenario", _("Scenario, net")),
            money("gain", _("Gain")),
        ]
        self.accounts = Table(context, _("Who gains and loses"), headings, empty, of=AccountChange)
        self.accounts.opened.connect(self._working)
        self.results = QTabWidget()
        for table in (self.accounts, self.areas):
            self.results.addTab(table, table.accessibleName())
        fields = Scroller(column(self.form, STRETCH))  # so that Compare stays in view
        fields.setFixedWidth(_FORM_WIDTH)
        self._boxes = {n: f.widget for n, f in self.form.fields.items() if isinstance(f, TextField)}
        for box in self._boxes.values():
            box.returnPressed.connect(self._compare)
        tools = row(
            label(_("No record is changed."), "muted"),
            button(_("Show working"), self.accounts.open_current),
            button(_("Export…"), self._export),
        )
        tools.setStretch(0, 1)
        left = column(fields, button(_("Compare"), self._compare, "primary"))
        both = row(left, column(self.banner, self.results, tools), spacing=14)
        both.setStretch(1, 1)
        self.setLayout(both)

    def refresh(self) -> None:
        self._forget_another_year()
        year = self.crop_year
        self.context.load(self, lambda: real_figures(self.office, year), self._show_real)

    def _show_real(self, real: RealFigures | None) -> None:
        """Show in each empty field, greyed, the real figure that it stands for."""
        figures = (
            {**real.prices, "threshold": real.event_threshold, **dict.fromkeys(_SCALES, WHOLE)}
            if real
            else {}
        )
        for one in _COLUMNS:
            if box := self._boxes.get(one.field):
                box.setPlaceholderText(
                    one.shown(figures[one.field]) if one.field in figures else ""
                )

    def _forget_another_year(self) -> None:
        if self._compared and self._compared.assessment.facts.crop_year != self.crop_year:
            self._clear("")

    def _clear(self, why: str) -> None:
        self._compared = None
        self.banner.say(why, "error")
        reveal(self.banner)
        self.areas.show_rows([])
        self.accounts.show_rows([])

    def _compare(self) -> None:
        typed, year = self.form.values(), self.crop_year
        if typed is None:
            return
        given = {name: value for name, value in typed.items() if value is not None}
        rates = [name for name in (PREMIUM_PERCENTAGE, VALUE_PERCENTAGE) if name in given]
        if bool(rates) != ("ranking" in given):
            self.form.mark({"ranking": _("Enter both the ranking and its rates.")})
            return
        if "enlarged_area" in given and "harvest_scale" not in given:
            self.form.mark({"harvest_scale": _("This must be filled in.")})
            return
        scenario = Scenario(
            {name: given[name] for name in _PRICES if name in given},
            cells={(name, given["ranking"]): given[name] for name in rates},
            threshold=typed["threshold"],
            enlarged_area=typed["enlarged_area"],
            **{name: given[name] for name in _SCALES if name in given},
        )
        self.context.run(
            _("Comparing"),
            lambda progress: what_if(self.office, year, scenario, progress),
            self._show,
            lambda error: self._clear(self.context.explain(error)),
        )

    def _show(self, compared: Comparison) -> None:
        self._compared, rupees = compared, current().rupees
        gaining = sum(one.gain > 0 for one in compared.accounts)
        text = _(
            "In this scenario the cost to the Fund (compensation less premiums) is "
            "{cost}. The actual cost was {real}. The difference is {difference}.",
            cost=rupees(compared.cost),
            real=rupees(compared.real_cost),
            difference=rupees(compared.cost - compared.real_cost),
        )
        losing = len(compared.accounts) - gaining
        gains = ngettext("{count} account gains.", "{count} accounts gain.", gaining)
        losses = ngettext("{count} account loses.", "{count} accounts lose.", losing)
        self.banner.say(f"{text} {gains} {losses}")
        reveal(self.banner)
        self.accounts.show_rows(compared.accounts)
        self.accounts.selectRow(0)
        self.areas.show_rows(compared.areas)
        self._forget_another_year()

    def _export(self) -> None:
        (self.areas if self.results.currentWidget() is self.areas else self.accounts).export()

    def _working(self, chosen: AccountChange) -> None:
        if self._compared:
            amounts = self._compared.assessment.working(chosen.account).amounts
            title = _("Working for {name} ({account})", name=chosen.name, account=chosen.account)
            WorkingDialog(
                self.context, title, _("This is a scenario, and not the actual year"), amounts
            ).show()
