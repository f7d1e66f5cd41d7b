"""What a bundle would change, whom and where a laptop is for, and what a lost one held."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from sifdesk.language import _, current
from sifdesk.office.core.stations import station_title
from sifdesk.sync.held import Held, what_it_held, what_to_do
from sifdesk.sync.labels import TableCount, counts, remarks
from sifdesk.sync.receive import Outcome
from sifdesk.sync.status import Inspector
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


class Choices(NamedTuple):
    """The inspectors and the factory areas that a laptop can be enrolled for."""

    inspectors: list[Inspector]
    areas: list[str]


class TickList(QListWidget):
    """A list of titles with a box to tick beside each."""

    def __init__(self, name: str, titles: Mapping[str, str], ticked: Collection[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._keys = list(titles)
        for key, title in titles.items():
            state = Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked
            QListWidgetItem(title, self).setCheckState(state)

    @property
    def ticked(self) -> list[str]:
        states = (self.item(place).checkState() for place in range(self.count()))
        return [k for k, s in zip(self._keys, states, strict=True) if s == Qt.CheckState.Checked]


class EnrolmentDialog(Dialog):
    """Asks which inspectors and factory areas a laptop is for."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        intro: str,
        choices: Choices,
        given: Choices,
        save: Callable[[list[str], list[str]], None],
        verb: str,
    ) -> None:
        super().__init__(context.window, title)
        self._save, self._banner = save, Banner()
        self._senior = {one.login: one.name for one in choices.inspectors if one.has_wider_rights}
        names = {one.login: f"{one.name} ({one.login})" for one in choices.inspectors}
        self.inspectors = TickList(_("Inspectors"), names, [one.login for one in given.inspectors])
        self.areas = TickList(_("Factory areas"), {a: a for a in choices.areas}, given.areas)
        who = label(_("Who can sign in on it:"), "muted")
        for widget in (who, self.inspectors):
            widget.setHidden(not names)
        lists = row(
            column(who, self.inspectors),
            column(label(_("Its factory areas:"), "muted"), self.areas),
        )
        yes = button(verb, self._submit, "primary")
        yes.setDefault(True)
        buttons = row(STRETCH, yes, button(_("Cancel"), self.reject))
        lead = label(title, "heading"), label(intro)
        self.setLayout(column(*lead, lists, self._banner, buttons, margin=16))
        self.inspectors.itemChanged.connect(self._warn)
        self._warn()
        self.resize(640, 440)

    def _warn(self) -> None:
        names = ", ".join(self._senior[k] for k in self.inspectors.ticked if k in self._senior)
        warning = _(
            "{names} can do more than inspect. If the laptop is lost, a thief could try to crack "
            "that password. A separate user who is only an inspector is safer.",
            names=names,
        )
        self._banner.say(warning if names else "", "warning")

    def _submit(self) -> None:
        logins, areas = self.inspectors.ticked, self.areas.ticked
        if self.inspectors.count() and not logins:
            self._banner.say(_("Tick at least one inspector."), "error")
        elif self.areas.count() and not areas:
            self._banner.say(_("Tick at least one area."), "error")
        else:
            self.accept()
            self._save(logins, [] if len(areas) == self.areas.count() else areas)  # later ones too


class RevokeDialog(Dialog):
    """Says what a laptop held and what to do. With `revoke`, it first asks whether to revoke it."""

    def __init__(
        self, context: AppContext, name: str, held: Held, revoke: Callable[[], None] | None = None
    ) -> None:
        super().__init__(context.window, name)
        if revoke:
            lead = _(
                "Revoke {name} permanently? Any work on that laptop that has not been imported "
                "will be refused.",
                name=name,
            )
            leave = button(_("Cancel"), self.reject)
            buttons = row(STRETCH, button(_("Revoke"), self.accept), leave)
            self.accepted.connect(revoke)
            steps = []
        else:
            lead = _("The laptop {name} has been revoked.", name=name)
            leave = button(_("Close"), self.reject, "primary")
            buttons = row(STRETCH, leave)
            steps = [label(_("What to do now"), "heading")]
            steps += [label(f"{n}. {step}") for n, step in enumerate(what_to_do(held), 1)]
        facts = map(label, what_it_held(held))
        self.setLayout(column(label(lead, "heading"), *facts, *steps, STRETCH, buttons, margin=16))
        self.setMinimumWidth(620)
        leave.setDefault(True)
        leave.setFocus()
