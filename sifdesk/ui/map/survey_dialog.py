"""Shows a survey on the map before it is imported, with whatever is wrong in it."""

import re
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox

from sifdesk.errors import Refused
from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.maps.scene import HOLDING, NEIGHBOUR, PLOT, Layer, Look, Scene, Shape, extent_of
from sifdesk.office.land.plots import bounds_of_plot
from sifdesk.office.land.survey import (
    Choices,
    Outcome,
    Survey,
    SurveyRow,
    import_survey,
    read_survey,
)
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.view import MapView
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, combo_box, label, row

_OUTCOMES = {
    Outcome.FAULTY: N_("Faulty"),
    Outcome.REPLACES: N_("Replaces a plot"),
    Outcome.NEW: N_("New plot"),
    Outcome.UNCHANGED: N_("Unchanged"),
}
_LOOKS = {Outcome.UNCHANGED: NEIGHBOUR, Outcome.NEW: PLOT, Outcome.REPLACES: Look("#b45309", 0.4)}
_PROJECTIONS = {
    "EPSG:4326": N_("Latitude and longitude (WGS 84)"),
    "EPSG:32740": N_("UTM zone 40S (WGS 84)"),
    "EPSG:3337": N_("Mauritius Grid (Le Pouce 1934)"),
}
_FLAG = re.compile(r" \(--[^)]*\)")  # the dialog has a control for each


class SurveyDialog(Dialog):
    imported = Signal(int, str)  # the journal entry, and what was stored

    def __init__(self, context: AppContext, file: Path, on_record: Layer) -> None:
        title = _("Import the survey {file}", file=file.name)
        super().__init__(context.window, title)
        self._context, self._file = context, file
        self._survey: Survey | None = None
        self._layers = [Layer("", NEIGHBOUR, on_record.shapes)]
        self.banner, self._notices = Banner(), label("", "muted")
        self._field, self._projection = (
            combo_box(_("Field with the holding number")),
            combo_box(_("Projection")),
        )
        self._projection.addItem(_("As the file says"), None)
        for code, name in _PROJECTIONS.items():
            self._projection.addItem(_(name), code)
        self._swap = QCheckBox(_("Latitude comes first"))
        self._skip = QCheckBox(_("Leave out the faulty plots"))
        for signal in (self._field.activated, self._projection.activated, self._swap.toggled):
            signal.connect(lambda: self._read())
        self._skip.toggled.connect(lambda: self._offer())
        headings = [
            Heading("features", _("No."), right=True),
            Heading("holding", _("Holding")),
            Heading("outcome", _("State"), lambda outcome: _(_OUTCOMES[outcome])),
            figure("plot.area", _("Plot"), Measure.HECTARES),
            figure("registered", _("Under cane"), Measure.HECTARES),
            Heading("remark", _("Remarks"), stretch=True),
        ]
        self.table = Table(context, _("Plots"), headings, of=SurveyRow, wrap=True, sortable=False)
        self.table.selected.connect(self._point_out)
        self.map = MapView(context)
        self._import = button(_("Import"), self._store, "primary")
        choices = row(
            *(label(self._field.accessibleName(), wrap=False), self._field),
            *(label(_("Projection"), wrap=False), self._projection, self._swap, STRETCH),
        )
        panes = row(self.table, self.map)
        panes.setStretch(0, 3)
        panes.setStretch(1, 2)
        foot = row(
            *(button(_("Export…"), self.table.export), STRETCH, self._skip),
            *(button(_("Cancel"), self.close), self._import),
        )
        parts = (label(title, "heading"), self.banner, self._notices, choices, panes, foot)
        self.setLayout(column(*parts, margin=14))
        self.resize(1180, 640)
        self._read()

    def _read(self) -> None:
        office, field = self._context.office, self._field.currentText() or None
        choices = Choices(field, self._projection.currentData(), self._swap.isChecked())
        self._survey = None
        self._offer()
        self.banner.say(_("Reading the file…"), "warning")

        def read() -> Survey:
            try:
                return read_survey(office, self._file, choices)
            except Refused as refusal:
                return Survey(self._file.name, doubt=str(refusal))

        self._context.load(self, read, self._show)

    def _show(self, survey: Survey) -> None:
        self._survey = survey
        self._field.clear()
        self._field.addItems(survey.fields)
        self._field.setCurrentIndex(self._field.findText(survey.holding_field or ""))
        if faults := len(survey.having(Outcome.FAULTY)):
            text = ngettext(
                "{count} plot is faulty. Correct the file, or leave it out. The rest: {rest}",
                "{count} plots are faulty. Correct the file, or leave them out. The rest: {rest}",
                faults,
                rest=survey.counts,
            )
            self.banner.say(text, "error")
        elif survey.doubt:
            self.banner.say(_FLAG.sub("", survey.doubt), "error")
        else:
            role = "warning" if any(one.remark for one in survey.rows) else "good"
            self.banner.say(_("Ready to import: {counts}", counts=survey.counts), role)
        self._notices.setText(" ".join(survey.notices))
        self._notices.setVisible(bool(survey.notices))
        self._layers[1:] = [
            Layer(_(_OUTCOMES[outcome]), look, _shapes(survey.having(outcome)))
            for outcome, look in _LOOKS.items()
        ]
        self.table.show_rows(survey.rows)
        self.map.show_scene(Scene(self._layers, extent_of(self._layers[1:])))
        self._offer()

    def _offer(self) -> None:
        survey = self._survey or Survey("")
        is_faulty = bool(survey.having(Outcome.FAULTY))
        self._skip.setVisible(is_faulty)
        has_news = bool(survey.having(Outcome.NEW, Outcome.REPLACES))
        self._import.setEnabled(has_news and (self._skip.isChecked() or not is_faulty))

    def _point_out(self, chosen: SurveyRow | None) -> None:
        if chosen and chosen.plot:
            layer = Layer("", HOLDING, _shapes([chosen]))
            self.map.show_scene(Scene([*self._layers, layer], extent_of([layer])))

    def _store(self) -> None:
        if survey := self._survey:
            office, skip = self._context.office, self._skip.isChecked()

            def done(entry: int) -> None:
                self.imported.emit(entry, _("Imported: {counts}", counts=survey.counts))
                self.close()

            self._context.run(
                _("Saving"), lambda progress: import_survey(office, survey, skip_faulty=skip), done
            )


def _shapes(rows: list[SurveyRow]) -> list[Shape]:
    plots = (one.plot for one in rows if one.plot)
    return [Shape(plot.shape, *bounds_of_plot(plot), plot.holding, plot.holding) for plot in plots]
