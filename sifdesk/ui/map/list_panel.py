"""The panel beside the map while no holding is chosen: what a search found, or what to see to."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from sifdesk.language import _, current, ngettext
from sifdesk.office.map.holdings import Coverage, Found
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, label


class ListPanel(QWidget):
    def __init__(self, open_line: Callable[[Found], object], may_change: bool) -> None:
        super().__init__()
        self._may_change = may_change
        self._to_see_to: list[Found] = []
        self._found: list[Found] | None = None  # None while nothing is searched for
        self._headline = label(_("No holding is registered yet."), "figure")
        self._advice, self._doubts, self._title = label("", "muted"), Banner(), label("", "heading")
        self.lines = QListWidget()
        self.lines.setWordWrap(True)
        self.lines.setSpacing(2)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.setAccessibleName(_("Holdings and places"))
        for signal in (self.lines.clicked, self.lines.activated):
            signal.connect(lambda index: open_line(self._listed[index.row()]))
        parts = (self._headline, self._advice, self._doubts, self._title, self.lines, STRETCH)
        layout = column(*parts)
        layout.setStretchFactor(self.lines, 1000)
        self.setLayout(layout)
        self.lines.hide()

    @property
    def _listed(self) -> list[Found]:
        return self._to_see_to if self._found is None else self._found

    def show_coverage(self, coverage: Coverage, fires_without_plot: int) -> None:
        self._headline.setText(
            ngettext(
                "{on_map} of {count} holding is on the map",
                "{on_map} of {count} holdings are on the map",
                coverage.registered,
                on_map=current().number(coverage.on_map),
            )
        )
        advice = [_("Click a plot or a fire to open it.")]
        if not coverage.on_map:
            start = _("Import a survey, or search for a holding and draw its plot.")
            advice = [start if self._may_change else _("The office has not recorded any plots.")]
        elif fires_without_plot:
            advice.append(
                ngettext(
                    "{count} fire is not shown, as its holding has no plot.",
                    "{count} fires are not shown, as their holdings have no plot.",
                    fires_without_plot,
                )
            )
        self._advice.setText(" ".join(advice))
        doubts = ngettext(
            "The plot of {count} holding needs checking.",
            "The plots of {count} holdings need checking.",
            coverage.doubts,
        )
        self._doubts.say(doubts if coverage.doubts else "", "warning")
        self._to_see_to = coverage.listed
        self._fill()

    def show_found(self, found: list[Found] | None) -> None:
        self._found = found
        self._fill()

    def _fill(self) -> None:
        if self._found is None:
            self._title.setText(_("To be checked") if self._to_see_to else "")
        else:
            self._title.setText(_("Search results") if self._found else _("Nothing was found."))
        self.lines.setVisible(bool(self._listed))
        self.lines.clear()
        self.lines.addItems([f"{one.title}\n{one.detail}" for one in self._listed])
