"""Section 48: whether the Fund will last."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QTabWidget

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.quantities import BasisPoints, Measure
from sifdesk.letters.kinds.outlook import fan_chart, headlines, short_chart, year_titles
from sifdesk.letters.scales import round_rupees
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook import history, wording
from sifdesk.office.outlook.assumptions import FIELDS, BadAssumptions, keep_assumptions
from sifdesk.office.outlook.results import RETURN_PERIODS, Basis, Comparison, YearAhead
from sifdesk.office.outlook.starting_point import year_to_start_from
from sifdesk.sheets.read.tables import read_table
from sifdesk.store.tables.outlook import Assumptions, HistorySource, Method
from sifdesk.ui.board.outlook_parts import AheadPage, or_refusal
from sifdesk.ui.kit.chart import ChartView
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import TextField
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.headlines import HeadlineCard
from sifdesk.ui.kit.models import Heading, figure, money
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row
from sifdesk.ui.reading.import_dialog import ImportDialog, choose_spreadsheets
from sifdesk.ui.reading.review import FileKind

_FORM_WIDTH = 350
_ONLY_FOR_DRAWS = ("years", "paths", "seed")


class PastYear(NamedTuple):
    year: int
    lowest: BasisPoints
    highest: BasisPoints
    is_event: bool


class YearsAheadPage(AheadPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._filled_from: Assumptions | None = None
        self.form, self.banner = Form(context, FIELDS), Banner()
        self.form.edited.connect(self._hide_what_a_replay_ignores)
        self._boxes = {n: f.widget for n, f in self.form.fields.items() if isinstance(f, TextField)}
        for box in self._boxes.values():
            box.returnPressed.connect(self._work_out)
        fields = Scroller(column(self.form, STRETCH))
        fields.setFixedWidth(_FORM_WIDTH)
        left = column(fields, button(_("Work it out"), self._work_out, "primary"))

        self.verdict, self.basis = label("", "heading"), label("", "muted")
        self.cards = [HeadlineCard() for _period in (1, *RETURN_PERIODS)]
        self.fan = ChartView(_("The fund"), _("Crop year"))
        self.chances = ChartView(_("Chance of running short"), _("Crop year"))
        *amounts, short = year_titles().items()
        headings = [
            Heading("crop_year", _("Crop year"), right=True),
            *(money(*one) for one in amounts),
            figure(*short, Measure.PERCENT),
        ]
        self.years = Table(context, _("Year by year"), headings, of=YearAhead)
        headings = [
            Heading("year", _("Year"), right=True),
            figure("lowest", _("Worst area"), Measure.PERCENT),
            figure("highest", _("Best area"), Measure.PERCENT),
            Heading("is_event", _("Event year"), lambda met: _("Yes") if met else "", stretch=True),
        ]
        self.past = Table(
            context, _("Past harvests"), headings, of=PastYear, bold=lambda one: one.is_event
        )
        self.results = QTabWidget()
        for view in (self.fan, self.chances, self.years, self.past, self.notes):
            self.results.addTab(view, view.accessibleName())
        self._print = button(_("Print…"), self.print_result)
        self._export = button(_("Export…"), self.export_result)
        tools = row(
            self.button_for(Right.ASSESS, _("Import a history…"), self._import),
            self.button_for(Right.ASSESS, _("Keep these assumptions"), self._keep),
            STRETCH,
            self._export,
            self._print,
        )
        right = column(self.verdict, self.basis, self.banner, row(*self.cards), self.results, tools)
        right.setStretch(4, 1)
        both = row(left, right, spacing=14)
        both.setStretch(1, 1)
        self.setLayout(both)
        self._show(Refused(""))

    def refresh(self) -> None:
        self.context.load(self, self.assumed, self._fill, "assumptions")
        self.context.load(
            self, lambda: or_refusal(lambda: self.years_ahead().compare([])), self._show
        )

    def _fill(self, assumed: Assumptions) -> None:
        """Fill the form, unless that would only undo what is being typed."""
        if assumed != self._filled_from:
            self._filled_from = assumed
            self.form.set({one.field: getattr(assumed, one.field) for one in FIELDS})

    def _hide_what_a_replay_ignores(self) -> None:
        is_replay = self.form.read()[0].get("method") is Method.REPLAY
        for name in _ONLY_FOR_DRAWS:
            self.form.hide_field(name, hidden=is_replay)

    def _work_out(self) -> None:
        if assumed := self.form.make(Assumptions):
            self.assume(assumed)
            self.verdict.setText(_("Working out the years ahead"))
            self.refresh()

    def _keep(self) -> None:
        if assumed := self.form.make(Assumptions):
            self.assume(assumed)
            self.context.run(
                _("Keep these assumptions"),
                lambda progress: keep_assumptions(self.office, assumed),
                lambda done: self.context.tell(
                    _("These figures are saved. The Board's paper will use them.")
                ),
                lambda error: self._show(Refused(self.context.explain(error))),
            )

    def _show(self, result: Comparison | Refused) -> None:
        compared = self.keep_result(result)
        for widget in (self.verdict, self.basis, *self.cards):
            widget.setVisible(bool(compared))
        for tool in (self._print, self._export):
            tool.setEnabled(bool(compared))
        if compared is None:
            if isinstance(result, BadAssumptions):
                self.form.mark({one.column: _("Check this.") for one in result.problems})
            self.banner.say(str(result), "warning")
            for chart in (self.fan, self.chances):
                chart.show_chart(None)
            self.years.show_rows([])
            self.past.show_rows([])
            return
        basis, projection = compared.basis, compared.projections[0]
        self.form.mark({})
        self.verdict.setText(wording.verdict(basis, projection))
        self.basis.setText(wording.in_brief(basis))
        self.banner.say(wording.history_warning(basis), "warning")
        for card, headline in zip(self.cards, headlines(projection).headlines, strict=True):
            card.show_headline(headline._replace(note=""))
        self.fan.show_chart(fan_chart(basis, projection))
        self.chances.show_chart(short_chart([projection]))
        self.years.show_rows(projection.years)
        self._show_basis(basis)

    def _show_basis(self, basis: Basis) -> None:
        """Show the history, and in each empty field, greyed, what it stands for."""
        self.past.show_rows(
            [
                PastYear(year, min(areas.values()), max(areas.values()), year in basis.event_years)
                for year, areas in basis.history.harvests.items()
            ]
        )
        if not self.form.fields["history"].get():
            is_imported = bool(basis.history.file)
            self.form.set({"history": HistorySource.IMPORTED if is_imported else HistorySource.OWN})
        hints = {
            "opening": round_rupees(basis.start.balance),
            "bad_from": str(basis.start.crop_year + 1),
            "bad_harvest": _("As in {year}", year=basis.worst_year),
        }
        for name, hint in hints.items():
            self._boxes[name].setPlaceholderText(hint)

    def _import(self) -> None:
        title, office, chosen = _("Import a history of harvests"), self.office, self.crop_year
        if paths := choose_spreadsheets(self.context, title):
            year = partial(year_to_start_from, office, chosen)
            kind = FileKind(
                [history.HISTORY],
                partial(read_table, history.HISTORY),
                lambda reading, progress: history.preview_history(office, reading, year()),
                lambda reading, plan: history.describe_file(reading),
            )
            dialog = ImportDialog(
                self.context,
                title,
                kind,
                paths,
                lambda reading: history.import_history(office, reading, year()),
            )
            dialog.saved.connect(lambda: self._use_imported())
            dialog.open()

    def _use_imported(self) -> None:
        self.form.set({"history": HistorySource.IMPORTED})
        self._work_out()
