"""A slider and a box for each area's expected harvest."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QSlider, QWidget

from sifdesk.language import _, current
from sifdesk.law.estimate import HIGHEST_HARVEST, Harvests
from sifdesk.law.quantities import BasisPoints
from sifdesk.ui.kit.widgets import STRETCH, column, label, restyle, row

POINT: BasisPoints = 100
LOWEST, HIGHEST = 30, 120  # percent, on a slider and on the chart


class HarvestSlider(QWidget):
    """One harvest, to drag in whole percentages or to type exactly."""

    moved = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(LOWEST, HIGHEST)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName(_("Drag the harvest: {area}", area=name))
        self.slider.valueChanged.connect(lambda value: self.moved.emit(value * POINT))
        self.box = QDoubleSpinBox(suffix="%", decimals=2, maximum=HIGHEST_HARVEST / POINT)
        self.box.setLocale(QLocale(current().code))
        self.box.setKeyboardTracking(False)
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.setAccessibleName(name)
        self.box.valueChanged.connect(lambda value: self.moved.emit(round(value * POINT)))
        self.verdict, self.hint = label(wrap=False), label(role="muted")
        self.hint.hide()
        top = row(label(name, "heading", wrap=False), STRETCH, self.verdict)
        self.setLayout(column(top, row(self.slider, self.box), self.hint, spacing=0))

    def show_harvest(self, harvest: BasisPoints) -> None:
        with QSignalBlocker(self.slider), QSignalBlocker(self.box):
            self.slider.setValue(round(harvest / POINT))
            self.box.setValue(harvest / POINT)

    def say(self, verdict: str, *, alarming: bool) -> None:
        self.verdict.setText(verdict)
        restyle(self.verdict, "role", "fault" if alarming else "muted")


class HarvestSliders(QWidget):
    """A slider for each enlarged area."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.harvests: dict[str, BasisPoints] = {}
        self.areas: dict[str, HarvestSlider] = {}
        self._lines = column(spacing=10)
        self.setLayout(self._lines)

    def offer(self, areas: Sequence[str], hints: Mapping[str, str]) -> None:
        """Show these areas, each with what the returns suggest."""
        if list(self.areas) != list(areas):
            for old in self.areas.values():
                old.hide()
                old.deleteLater()
            self.harvests, self.areas = {}, {area: HarvestSlider(area) for area in areas}
            for area, one in self.areas.items():
                one.moved.connect(lambda harvest, area=area: self.set({area: harvest}))
                self._lines.addWidget(one)
        for area, one in self.areas.items():
            one.hint.setText(hints.get(area, ""))
            one.hint.setVisible(area in hints)

    def set(self, harvests: Harvests) -> None:
        """Move the sliders of the areas that are named."""
        for area, one in self.areas.items():
            if area in harvests:
                self.harvests[area] = harvests[area]
                one.show_harvest(harvests[area])
        self.changed.emit()
