"""The office's name, address and signatory."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.columns import Column, Kind
from sifdesk.office.settings import Letterhead, letterhead, set_letterhead
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row

_COLUMNS = (
    Column("office_name", N_("Name of the office"), Kind.TEXT, optional=True),
    Column("office_address", N_("Address and phone"), Kind.TEXT, optional=True),
    Column("signatory", N_("Signatory"), Kind.TEXT, optional=True),
)


class LetterheadPage(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.form = Form(desk, _COLUMNS, letterhead(self.office)._asdict())
        self.form.setMaximumWidth(720)
        self.save_button = button(_("Save"), self._save, "primary")
        note = label(_("These are printed on every letter."), "muted")
        self.setLayout(column(note, self.form, row(self.save_button, STRETCH), STRETCH))

    def _save(self) -> None:
        if values := self.form.values():
            head = Letterhead(**{name: value or "" for name, value in values.items()})
            self.desk.run(
                _("Saving"),
                lambda progress: set_letterhead(self.office, head),
                lambda done: self.desk.tell(_("Saved.")),
            )
