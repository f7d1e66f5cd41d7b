"""Forms for an insured: a new one, particulars, and the merging of two."""

from dataclasses import replace

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import ACCOUNT, INSUREDS
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.insureds import likely_duplicates, save_insured
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.record_forms import RecordDialog
from sifdesk.ui.kit.widgets import button, confirm

_FIELDS = "name joint_names identity_number address phone language kind paid_through broker"
_COLUMNS = [INSUREDS.column(name) for name in (*_FIELDS.split(), "bank_account")]
_KEPT = replace(ACCOUNT, name="kept", label=N_("Account to keep"))


class NewInsuredDialog(FormDialog):
    def __init__(self, context: AppContext) -> None:
        form = Form(context, _COLUMNS, {"kind": "planter"})
        intro = _("The account number is given on saving.")
        super().__init__(
            context,
            _("New insured"),
            form,
            lambda row: save_insured(context.office, row),
            intro=intro,
        )
        self._warned_of: list[Record] = []
        self._open_button = button(_("Open that account"), self._open_duplicate)
        self.buttons.insertWidget(0, self._open_button)
        self._open_button.hide()

    def submit(self) -> None:
        values = self.form.values()
        likely = likely_duplicates(self.context.office, values) if values else []
        if not likely or likely == self._warned_of:
            super().submit()
            return
        self._warned_of = likely
        fields = ("name", "account", "identity_number", "address")
        lines = (" · ".join(filter(None, map(row.get, fields))) for row in likely)
        warning = _("This may be somebody on record. Save again only if it is somebody else.")
        self.banner.say("\n".join([warning, *lines]), "warning")
        self._open_button.show()
        self.adjustSize()

    def _open_duplicate(self) -> None:
        self.reject()
        self.context.go("planters", self._warned_of[0]["account"])


def edit_insured(context: AppContext, insured: Record) -> None:
    RecordDialog(
        context,
        _("Particulars of account {account}", account=insured["account"]),
        Form(context, _COLUMNS, insured),
        insured,
        lambda seen, values: save_insured(context.office, values, seen),
    ).open()


class MergeDialog(FormDialog):
    def __init__(self, context: AppContext, duplicate: Record) -> None:
        self._duplicate = duplicate
        intro = _(
            "Its land and its balance go to the account that is kept, and it is withdrawn. "
            "Approved years and its bank account stay with it."
        )
        title = _("Merge account {account}", account=duplicate["account"])
        super().__init__(
            context, title, Form(context, [_KEPT]), self._merge, intro=intro, verb=_("Merge")
        )
        self.saved.connect(lambda kept: context.go("planters", kept))

    def submit(self) -> None:
        if values := self.form.values():
            question = _(
                "Are {first} ({duplicate}) and {second} ({kept}) the same insured? A merge cannot "
                "be undone.",
                first=self._duplicate["name"],
                duplicate=self._duplicate["account"],
                second=name_of(self.context.office, values["kept"]) or "?",
                kept=values["kept"],
            )
            confirm(self, question, _("Merge"), super().submit)

    def _merge(self, values: Record) -> str:
        merge_accounts(self.context.office, self._duplicate["account"], values["kept"])
        return str(values["kept"])
