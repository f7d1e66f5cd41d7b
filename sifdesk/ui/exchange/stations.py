"""The stations, what each still lacks, and the buttons that send and receive."""

from pathlib import Path
from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.core import clock
from sifdesk.office.core.clock import moment
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import station_title
from sifdesk.store.tables.stations import OFFICE
from sifdesk.sync import enrolment
from sifdesk.sync.bundle.keys import fingerprint
from sifdesk.sync.held import Held, held_by
from sifdesk.sync.labels import remarks
from sifdesk.sync.receive import Outcome, import_bundle, preview_bundle
from sifdesk.sync.send import export_bundle
from sifdesk.sync.status import Overview, StationStatus, factory_areas, inspectors, overview
from sifdesk.ui.exchange.dialogs import BundlePreview, Choices, EnrolmentDialog, RevokeDialog
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row

_NAME = Column("name", N_("Name of this laptop"), Kind.TEXT)


def _bundles() -> str:
    return _("Bundles") + " (*.sifbundle);;" + _("All files") + " (*)"


def _requests() -> str:
    return _("Requests to join") + " (*.sifrequest);;" + _("All files") + " (*)"


class StationLine(NamedTuple):
    """A station, with its areas and unacknowledged work in words."""

    station: StationStatus
    areas: str
    users: str
    waiting: str


class StationsPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._own_name = OFFICE
        self.note, self.banner = label("", "muted"), Banner()
        headings = (
            Heading("station.name", _("Station"), station_title),
            Heading("areas", _("Factory areas"), stretch=True),
            Heading("waiting", _("Not yet acknowledged")),
            Heading("users", _("Inspectors"), stretch=True),
            Heading("station.sent", _("Last sent"), moment),
            Heading("station.received", _("Last received"), moment),
            Heading("station.fingerprint", _("Fingerprint")),
        )
        self.table = Table(context, _("Stations"), headings, of=StationLine)
        self.table.opened.connect(self._send)
        self._receive = button(_("Import a bundle…"), self._open, "primary")
        self._export = button(_("Export a bundle…"), self.on_current(self.table, self._send))
        self._join = button(_("Make this a laptop…"), self._ask_to_join)
        self._enrol = self.button_for(Right.SET_UP, _("Enrol a laptop…"), self._open_request)
        self._managing = (
            self.button_for(
                Right.APPROVE if self.context.may(Right.APPROVE) else Right.SET_UP,
                _("Inspectors and areas…"),
                self.on_current(self.table, self._change),
            ),
            self.button_for(Right.SET_UP, _("Revoke…"), self.on_current(self.table, self._revoke)),
        )
        buttons = row(
            self._receive, self._export, STRETCH, self._join, self._enrol, *self._managing
        )
        self.setLayout(column(buttons, self.banner, self.table, self.note))

    def refresh(self) -> None:
        self.context.load(self, lambda: overview(self.office), self._show)

    def _show(self, now: Overview) -> None:
        self._own_name, at_office = now.name, now.name == OFFICE
        self._receive.setVisible(bool(now.fingerprint))
        self._export.setVisible(bool(now.stations))
        self._join.setVisible(now.could_be_a_laptop)
        self._enrol.setVisible(at_office)
        for one in self._managing:
            one.setVisible(at_office and bool(now.stations))
        name = station_title(now.name)
        this = _("This station: {name}. Fingerprint: {key}.", name=name, key=now.fingerprint)
        self.note.setText(this if now.fingerprint else "")
        self.table.empty = (
            _(
                "No laptop is enrolled. On a new laptop, choose Exchange and Make this a laptop; "
                "an administrator then enrols its request here."
            )
            if at_office
            else _("Take the request to the office, then import the bundle that you are given.")
        )
        self.table.setColumnHidden(1, not at_office)  # only the office knows them
        self.table.setColumnHidden(3, not (at_office and any(one.users for one in now.stations)))
        self.table.show_rows(list(map(_station_line, now.stations)))

    def _bundle_file(self, to: str) -> Path | None:
        name = f"{self._own_name} - {to} - {clock.today()}.sifbundle"
        return file_dialogs.file_to_save(self, _("Save the bundle"), name, _bundles())

    def _send(self, line: StationLine) -> None:
        if line.station.revoked:
            self._revoke(line)  # says what it held, and what to do
        elif out := self._bundle_file(line.station.name):
            self.context.run(
                _("Writing the bundle"),
                lambda progress: export_bundle(self.office, line.station.name, out),
                lambda count: self._saved(out, count),
            )

    def _saved(self, out: Path, count: int) -> None:
        self.banner.say(
            ngettext(
                "Bundle saved as {file}. It holds {count} record.",
                "Bundle saved as {file}. It holds {count} records.",
                file=str(out),
                count=count,
            )
        )

    def _open(self) -> None:
        self.preview(file_dialogs.files_to_open(self, _("Import a bundle"), _bundles()))

    def preview(self, files: list[Path]) -> None:
        """Preview these bundles one after another, and import each that the user accepts."""
        if not files:
            return

        def apply() -> None:
            self.context.run(
                _("Importing the bundle"),
                lambda progress: import_bundle(self.office, files[0], progress),
                imported,
            )

        def imported(outcome: Outcome) -> None:
            sentences = [
                _("The bundle from {name} is imported.", name=station_title(outcome.sender)),
                *remarks(outcome),
            ]
            troubled = (
                outcome.gap
                or outcome.conflicts
                or outcome.declined
                or outcome.earlier_release
                or outcome.not_cleared
            )
            self.banner.say(" ".join(sentences), "warning" if troubled else "good")
            self.preview(files[1:])

        def previewed(outcome: Outcome) -> None:
            if outcome.repeated:
                self.banner.say(" ".join(remarks(outcome)))
                self.preview(files[1:])
            else:
                BundlePreview(self.context, outcome, apply).open()

        self.context.run(
            _("Reading the bundle"),
            lambda progress: preview_bundle(self.office, files[0], progress),
            previewed,
        )

    def _ask_to_join(self) -> None:
        def save(name: str) -> None:
            if out := file_dialogs.file_to_save(
                self, _("Save the request"), f"{name}.sifrequest", _requests()
            ):
                self.context.run(
                    _("Saving"),
                    lambda progress: enrolment.request_to_join(self.office, name, out),
                    lambda key: self.banner.say(
                        _(
                            "Take {file} to the office. This laptop's fingerprint is {key}.",
                            file=str(out),
                            key=key,
                        )
                    ),
                )

        intro = _("This database will take its records from the office. This cannot be undone.")
        dialog = ask(
            self.context, _("Make this a laptop"), [_NAME], enrolment.checked_name, intro=intro
        )
        dialog.saved.connect(save)

    def _choices(self) -> Choices:
        return Choices(inspectors(self.office), factory_areas(self.office))

    def _open_request(self) -> None:
        if files := file_dialogs.files_to_open(self, _("Enrol a laptop"), _requests()):
            self.context.load(
                self,
                lambda: (enrolment.read_request(files[0]), self._choices()),
                lambda found: self._admit(*found),
                "request",
            )

    def _admit(self, request: enrolment.Request, choices: Choices) -> None:
        def enrol(logins: list[str], areas: list[str]) -> None:
            if out := self._bundle_file(request.name):
                self.context.run(
                    _("Writing the bundle"),
                    lambda progress: enrolment.enrol(self.office, request, out, areas, logins),
                    lambda count: self._saved(out, count),
                )

        intro = _(
            "Check that the laptop shows the fingerprint {key}.",
            key=fingerprint(request.public_key),
        )
        title, given = _("Enrol {name}", name=request.name), Choices([], choices.areas)
        EnrolmentDialog(self.context, title, intro, choices, given, enrol, _("Enrol")).open()

    def _change(self, line: StationLine) -> None:
        laptop = line.station

        def save(logins: list[str], areas: list[str]) -> None:
            self.context.run(
                _("Saving"),
                lambda progress: enrolment.change_laptop(
                    self.office, laptop.name, areas=areas, inspectors=logins
                ),
                lambda done: self.banner.say(
                    _("This takes effect when the laptop imports its next bundle.")
                ),
            )

        def show(choices: Choices) -> None:
            given = Choices(laptop.users, laptop.areas or choices.areas)
            intro = _(
                "What you untick is erased from the laptop by its next bundle. Work that the "
                "office has not received stays on it until it has been handed in."
            )
            EnrolmentDialog(
                self.context, laptop.name, intro, choices, given, save, _("Save")
            ).open()

        self.context.load(self, self._choices, show, "choices")

    def _revoke(self, line: StationLine) -> None:
        name = line.station.name

        def show(held: Held) -> None:
            def revoke() -> None:
                self.context.run(
                    _("Saving"),
                    lambda progress: enrolment.revoke(self.office, name),
                    lambda done: RevokeDialog(self.context, name, held).open(),
                )

            RevokeDialog(self.context, name, held, None if line.station.revoked else revoke).open()

        self.context.load(self, lambda: held_by(self.office, name), show, "held")


def _station_line(station: StationStatus) -> StationLine:
    if station.revoked:
        waiting = _("Revoked")
    elif station.waiting is None:
        waiting = _("Everything")
    elif station.waiting:
        waiting = ngettext("{count} record", "{count} records", station.waiting)
    else:
        waiting = _("Nothing")
    users = ", ".join(user.name for user in station.users)
    return StationLine(station, ", ".join(station.areas) or _("All areas"), users, waiting)
