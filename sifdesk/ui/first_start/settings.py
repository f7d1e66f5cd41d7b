"""Settings, Server: where the records are, and moving to a server or joining one."""

from collections.abc import Callable

from sifdesk.errors import Progress, Refused
from sifdesk.language import _
from sifdesk.office.core.default_database import remember_server
from sifdesk.office.maintenance.move_to_server import move_office
from sifdesk.ui.first_start import ways_in
from sifdesk.ui.first_start.address import AddressForm
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row


class ServerSettings(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        database = self.office.database
        self.form, self.banner = AddressForm(None if database.file else database.place), Banner()
        self.form.setMaximumWidth(720)
        where = label(_("The records are in {place}.", place=database.place.partition("?")[0]))
        note = _(
            "For several clerks at once, move the office into an empty database on a PostgreSQL "
            "server. The other computers then join it."
        )
        buttons = row(
            button(_("Move the office there…"), self._ask_to_move),
            button(_("Join the office on that server"), self._join),
            STRETCH,
        )
        parts = (where, label(note, "muted"), self.form, buttons, self.banner)
        self.setLayout(column(*parts, STRETCH, spacing=12))

    def _ask_to_move(self) -> None:
        def move(server: str, progress: Progress) -> str:
            verdict = move_office(self.office, server, progress)
            remember_server(server)
            return verdict.summary

        question = _("Move the office? The current database can then be read, but not changed.")
        if server := self._typed():
            confirm(self, question, _("Move it"), lambda: self._run(move, server))

    def _join(self) -> None:
        def join(server: str, progress: Progress) -> str:
            with ways_in.joined(server) as office:
                place = office.database.place.partition("?")[0]
                return _("This computer now opens {place}.", place=place)

        if server := self._typed():
            self._run(join, server)

    def _typed(self) -> str | None:
        try:
            return self.form.location()
        except Refused as refusal:
            self._failed(refusal)
            return None

    def _run(self, work: Callable[[str, Progress], str], server: str) -> None:
        self.banner.say("")
        self.context.run(
            _("Server"), lambda progress: work(server, progress), self._done, self._failed
        )

    def _done(self, text: str) -> None:
        self.form.boxes["password"].clear()
        self.banner.say(f"{text}\n{_('Close sifdesk and start it again to work on the server.')}")
        reveal(self.banner)

    def _failed(self, error: BaseException) -> None:
        self.banner.say(self.context.explain(error), "error")
        reveal(self.banner)
