"""One line of the dialog that matches a mill's columns to ours."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit

from sifdesk.language import _
from sifdesk.office.core.columns import Column
from sifdesk.office.imports.mill_layouts import ARPENTS, Layout
from sifdesk.sheets.read.guess_layout import OTHER_UNITS
from sifdesk.ui.kit.widgets import combo_box


class Match:
    """The fields that say where one of our columns comes from: a heading, or one typed value."""

    def __init__(
        self, ours: Column, titles: list[str], layout: Layout, changed: Callable[[], object]
    ) -> None:
        name, self._other = _(ours.label), OTHER_UNITS.get(ours.measure)
        self.source, self.unit = combo_box(name), combo_box(_("Unit of {column}", column=name))
        self.value = QLineEdit(layout.values.get(ours.name, ""))
        self.value.setAccessibleName(name)
        self.value.setPlaceholderText(_("One value for all"))
        self.source.setSizeAdjustPolicy(
            self.source.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.source.setMinimumContentsLength(16)
        self.source.addItem(_("Not in the file"), None)
        for title in filter(None, titles):
            self.source.addItem(title, title)
        self.source.setCurrentIndex(max(0, self.source.findData(layout.sources.get(ours.name))))
        is_area = self._other == ARPENTS
        self.unit.addItem(_("hectares") if is_area else _("tonnes"), None)
        self.unit.addItem(_("arpents") if is_area else _("kilograms"), self._other)
        self.unit.setCurrentIndex(int(ours.name in layout.units))
        self.source.activated.connect(lambda: self.show_fields())
        for signal in (self.source.activated, self.unit.activated, self.value.textEdited):
            signal.connect(lambda: changed())

    def show_fields(self) -> None:
        """Show the unit if the column is in the file, and the typed value if it is not."""
        in_file = self.source.currentData() is not None
        self.value.setVisible(not in_file)
        self.unit.setVisible(in_file and self._other is not None)
