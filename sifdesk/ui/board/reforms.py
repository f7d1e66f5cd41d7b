"""Named scenarios, side by side on the same draws."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget, QWidget

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import BasisPoints, Cents, Measure
from sifdesk.letters.kinds.outlook import gain_note, gain_titles, short_chart
from sifdesk.letters.scales import round_rupees
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook import reforms, wording
from sifdesk.office.outlook.assumptions import SHORT_UNDER
from sifdesk.office.outlook.reforms import Scenario
from sifdesk.office.outlook.results import Comparison, PremiumLevel, Projection, SizeGain
from sifdesk.store.tables.outlook import Reform
from sifdesk.ui.board.outlook_parts import AheadPage, or_refusal
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.chart import ChartView
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure, money
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row

_USUAL_CHANCE: BasisPoints = 500


class ScenarioRow(NamedTuple):
    """A scenario with its figures, which it lacks while the outlook is refused."""

    scenario: Scenario
    short: BasisPoints | None = None
    fund: Cents | None = None
    premiums: Cents | None = None
    loss: Cents | None = None
    rarest_loss: Cents | None = None

    @classmethod
    def of(cls, one: Projection) -> "ScenarioRow":
        averages = (one.average_premiums, one.average_loss)
        return cls(one.scenario, one.last.short, one.last.fund_p50, *averages, one.rare_losses[100])

    @property
    def name(self) -> str:
        return self.scenario.title


def _amount(field: str, title: str) -> Heading:
    return replace(money(field, title), show=round_rupees)


class ReformsPage(AheadPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.verdict, self.basis, self.banner = label("", "heading"), label("", "muted"), Banner()
        self.changes, self.found = label(""), Banner()
        headings = [
            Heading("name", _("Scenario"), stretch=True),
            figure("short", _("Chance of running short"), Measure.PERCENT),
            _amount("fund", _("Median balance at the end")),
            _amount("premiums", _("Average premiums")),
            _amount("loss", _("Average loss")),
            _amount("rarest_loss", _("Loss in 1 year out of {n}", n=100)),
        ]
        table = self.scenarios = Table(
            context, _("Scenarios"), headings, of=ScenarioRow, sortable=False
        )
        table.selected.connect(self._show_chosen)
        headings = [
            Heading("size", _("Size"), stretch=True),
            figure("insureds", _("Insureds"), Measure.COUNT),
            figure("gaining", _("Gaining"), Measure.COUNT),
            figure("losing", _("Losing"), Measure.COUNT),
            *(_amount(*one) for one in gain_titles().items()),
        ]
        empty = _("Choose a scenario above to see who gains and loses by it.")
        self.gains = Table(
            context, _("Who gains and loses"), headings, empty, of=SizeGain, sortable=False
        )
        self.chances = ChartView(_("Chance of running short"), _("Crop year"))
        self.results = QTabWidget()
        gains = QWidget()
        gains.setLayout(column(self.gains, label(gain_note(), "muted"), spacing=4))
        self.results.addTab(gains, self.gains.accessibleName())
        for view in (self.chances, self.notes):
            self.results.addTab(view, view.accessibleName())

        on_saved = partial(
            self.row_button, table, Right.ASSESS, when=lambda one: one.scenario.reform.name
        )
        change = on_saved(_("Change…"), lambda one: self._edit(one.scenario.reform))
        self.enter_presses(table, change)
        self._print = button(_("Print…"), self.print_result)
        self._export = button(_("Export…"), self.export_result)
        tools = row(
            self.button_for(Right.ASSESS, _("New scenario…"), self._edit, "primary"),
            change,
            on_saved(_("Set rates by ranking…"), self._set_rates),
            on_saved(_("Remove"), self._remove),
            STRETCH,
            self.row_button(
                table,
                Right.SEE_AMOUNTS,
                _("Find the premium level…"),
                self._ask_chance,
                lambda one: one.short is not None,
            ),
            self._export,
            self._print,
        )
        top = row(
            column(self.verdict, self.basis, spacing=2),
            button(_("Change the assumptions"), self._to_assumptions),
        )
        top.setStretch(0, 1)
        page = column(top, self.banner, tools, table, self.changes, self.found, self.results)
        page.setStretch(3, 2)
        page.setStretch(6, 3)
        self.setLayout(page)

    def refresh(self) -> None:
        def read() -> tuple[list[Scenario], Comparison | Refused]:
            saved = reforms.saved_scenarios(self.office)
            return saved, or_refusal(lambda: self.years_ahead().compare(saved))

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, saved: list[Scenario], result: Comparison | Refused) -> None:
        compared = self.keep_result(result)
        for tool in (self._print, self._export):
            tool.setEnabled(bool(compared))
        if compared:
            rows = [ScenarioRow.of(one) for one in compared.projections]
            self.banner.say(wording.history_warning(compared.basis), "warning")
        else:
            rows = [ScenarioRow(one) for one in (Scenario(), *saved)]
            self.banner.say(str(result), "warning")
        self.verdict.setText(wording.safest(compared.projections) if compared else "")
        self.basis.setText(wording.in_brief(compared.basis) if compared else "")
        if self.level and not (compared and self.level.still_holds(compared)):
            self.level = None
        self.found.say(wording.level_found(self.level) if self.level else "")
        before = {one.name for one in self.scenarios.rows.everything()}
        self.scenarios.show_rows(rows)
        if new := [at for at, one in enumerate(rows) if one.name not in before]:
            self.scenarios.selectRow(new[-1])
        self._show_chosen(self.scenarios.current)

    def _show_chosen(self, chosen: ScenarioRow | None) -> None:
        compared, name = self.compared, chosen.scenario.reform.name if chosen else ""
        self.changes.setText(wording.changes_of(chosen.scenario) if chosen and name else "")
        self.gains.show_rows([g for g in compared.gains if g.scenario == name] if compared else [])
        projections = compared.projections if compared else []
        pair = [one for one in projections if one.scenario.reform.name in ("", name)]
        self.chances.show_chart(short_chart(pair) if pair else None)

    def _to_assumptions(self) -> None:
        self.context.go("board", "outlook", self.crop_year, "years-ahead")

    def _edit(self, reform: Reform | None = None) -> None:
        values = {one.field: getattr(reform, one.field, None) for one in reforms.REFORM_FIELDS}
        was_named = reform.name if reform else None
        ask(
            self.context,
            _("Scenario"),
            reforms.REFORM_FIELDS,
            lambda **typed: reforms.save_reform(self.office, Reform(**typed), was_named),
            values,
            intro=_(
                "An empty field stays as it is. A rate of 110% is a tenth more than today's. For "
                "no treaty, enter 0 three times."
            ),
        )

    def _set_rates(self, chosen: ScenarioRow) -> None:
        ask(
            self.context,
            _("Rates by ranking in “{name}”", name=chosen.name),
            reforms.RATE_FIELDS,
            partial(reforms.set_reform_rates, self.office, chosen.name),
            intro=_(
                "These replace the Second Schedule's percentages in this scenario alone. Leave a "
                "rate empty to go back to the Schedule's."
            ),
        )

    def _remove(self, chosen: ScenarioRow) -> None:
        def remove() -> None:
            self.context.run(
                _("Remove"), lambda progress: reforms.remove_reform(self.office, chosen.name)
            )

        confirm(self, _("Remove the scenario “{name}”?", name=chosen.name), _("Remove"), remove)

    def _ask_chance(self, chosen: ScenarioRow) -> None:
        dialog = ask(
            self.context,
            _("Premium level"),
            [SHORT_UNDER],
            lambda under: self.years_ahead().premium_level(under, chosen.scenario),
            {"under": _USUAL_CHANCE},
            intro=_(
                "Find the lowest premiums that keep the chance of running short under this figure, "
                "in “{name}”.",
                name=chosen.name,
            ),
            verb=_("Find"),
        )
        dialog.saved.connect(self._show_level)

    def _show_level(self, level: PremiumLevel) -> None:
        self.level = level
        self.found.say(wording.level_found(level), "good" if level.is_found else "warning")
        self.context.tell(_("No record is changed."))
