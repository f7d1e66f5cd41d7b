"""What a bundle would change, and which areas a laptop is given."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from sifdesk.language import _, current
from sifdesk.office.core.stations import station_title
from sifdesk.sync.labels import TableCount, counts, remarks
from sifdesk.sync.receive import Outcome
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row


class BundlePreview(Dialog):
    """Shows what a bundle would change, and asks whether to import it."""

    def __init__(self, context: AppContext, outcome: Outcome, apply: Callable[[], None]) -> None:
        title = _("Bundle from {name}", name=station_title(outcome.sender))
        super().__init__(context.window, title)
        figures = {"new": _("New"), "changed": _("Changed"), "gone": _("Withdrawn")}
        headings = [Heading("title", _("Records"), stretch=True)]
        headings += [Heading(name, text, current().number, True) for name, text in figures.items()]
        self.table = Table(context, title, headings, _("No record will change."), of=TableCount)
        self.table.show_rows(counts(outcome))
        banner, yes = Banner(), button(_("Import"), self.accept, "primary")
        yes.setDefault(True)
        buttons = row(STRETCH, yes, button(_("Cancel"), self.reject))
        lead = label(_("Nothing is stored until you import it."), "muted")
        self.setLayout(
            column(label(title, "heading"), lead, self.table, banner, buttons, margin=16)
        )
        banner.say("\n".join(remarks(outcome)), "warning")
        self.accepted.connect(apply)
        self.resize(600, 460)
        yes.setFocus()


class AreasDialog(Dialog):
    """Asks which factory areas a laptop is given."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        intro: str,
        areas: Mapping[str, bool],
        save: Callable[[list[str]], None],
        verb: str,
    ) -> None:
        super().__init__(context.window, title)
        self._save, self.areas, self._banner = save, QListWidget(), Banner()
        self.areas.setAccessibleName(_("Factory areas"))
        for area, ticked in areas.items():
            state = Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
            QListWidgetItem(area, self.areas).setCheckState(state)
        yes = button(verb, self._submit, "primary")
        yes.setDefault(True)
        buttons = row(STRETCH, yes, button(_("Cancel"), self.reject))
        lead = label(title, "heading"), label(intro), label(_("Its factory areas:"), "muted")
        self.setLayout(column(*lead, self.areas, self._banner, buttons, margin=16))
        self.resize(520, 420)

    def _submit(self) -> None:
        items = [self.areas.item(place) for place in range(self.areas.count())]
        ticked = [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
        if items and not ticked:
            self._banner.say(_("Tick at least one area."), "error")
            return
        self.accept()
        self._save([] if len(ticked) == len(items) else ticked)  # all: those added later too
