"""Forms for the insured to complete."""

from typing import NamedTuple

from sifdesk.language import LANGUAGES, _, current
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.blank_forms import FORMS, blank_form
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.books.definitions import ACCOUNT, HOLDING
from sifdesk.office.core.columns import choice_column, optional
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row


class _FormRequest(NamedTuple):
    kind: str
    account: str | None
    holding: str | None
    language: str | None


class FormsPage(Screen):
    """Asks which form to print, and for whom."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._names = {kind: name_of_kind(kind, current().code) for kind in FORMS}
        columns = (
            choice_column("kind", N_("Form"), self._names),
            optional(ACCOUNT),
            optional(HOLDING),
            optional(choice_column("language", N_("Language"), LANGUAGES)),
        )
        self.form = Form(context, columns, {"kind": next(iter(FORMS))})
        self.form.setMaximumWidth(640)
        note = _(
            "Leave the account empty for a blank form, or choose one to have the form filled in "
            "from the register. The form can be completed on paper or in a PDF reader."
        )
        show = button(_("Preview and print"), self._show, "primary")
        self.setLayout(column(label(note, "muted"), self.form, row(show, STRETCH), STRETCH))

    def _show(self) -> None:
        if asked := self.form.make(_FormRequest):
            kind, account, holding, code = asked
            show_letters(
                self.context,
                self._names[kind],
                lambda: [blank_form(self.office, kind, code, account, holding)],
            )
