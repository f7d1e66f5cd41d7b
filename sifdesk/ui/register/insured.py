"""Forms for an insured: a new one, particulars, and the merging of two."""

from dataclasses import replace
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import ACCOUNT, INSUREDS
from sifdesk.office.register.account_mergers import merge_accounts
from sifdesk.office.register.insureds import likely_duplicates, save_insured
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.record_forms import RecordDialog, columns_of
from sifdesk.ui.kit.widgets import button, confirm

_COLUMNS = columns_of(
    INSUREDS,
    without=("account", "withdrawn_on"),
    first=("name", "joint_names", "identity_number", "address", "phone", "language"),
    last=("paid_through", "broker", "bank_account", "bank"),
)
_NEW_INSURED = partial(Insured, account="")  # it is numbered when it is saved
_KEPT = replace(ACCOUNT, name="kept", label=N_("Account to keep"))


class NewInsuredDialog(FormDialog):
    """The form for a new insured, which warns once of anybody on record who looks the same."""

    def __init__(self, context: AppContext) -> None:
        form = Form(context, _COLUMNS, {"kind": InsuredKind.PLANTER})
        intro = _("An account number is assigned when you save.")
        super().__init__(
            context,
            _("New insured"),
            form,
            lambda values: save_insured(context.office, _NEW_INSURED(**values)),
            intro=intro,
        )
        self._warned_of: list[Insured] = []
        self._open_button = button(_("Open that account"), self._open_duplicate)
        self.buttons.insertWidget(0, self._open_button)
        self._open_button.hide()

    def submit(self) -> None:
        new = self.form.make(_NEW_INSURED)
        likely = likely_duplicates(self.context.office, new) if new else []
        if not likely or likely == self._warned_of:
            super().submit()
            return
        self._warned_of = likely
        lines = (
            " · ".join(filter(None, (one.name, one.account, one.identity_number, one.address)))
            for one in likely
        )
        warning = _("This person may already be on record. Save again only if it is somebody else.")
        self.banner.say("\n".join([warning, *lines]), "warning")
        self._open_button.show()
        self.adjustSize()

    def _open_duplicate(self) -> None:
        self.reject()
        self.context.go("planters", self._warned_of[0].account)


def edit_insured(context: AppContext, insured: Insured) -> None:
    """Open the form that corrects an insured's particulars."""
    RecordDialog(
        context,
        _("Particulars of account {account}", account=insured.account),
        Form(context, _COLUMNS, INSUREDS.values_of(insured)),
        insured,
        lambda seen, values: save_insured(context.office, replace(seen, **values), seen),
    ).open()


class MergeDialog(FormDialog):
    """Asks which account a duplicate is to be merged into, and for a confirmation."""

    def __init__(self, context: AppContext, duplicate: Insured) -> None:
        self._duplicate = duplicate
        intro = _(
            "This account's land and balance go to the account that is kept, and this account is "
            "withdrawn. Its approved years and its bank account do not move."
        )
        title = _("Merge account {account}", account=duplicate.account)
        super().__init__(
            context,
            title,
            Form(context, [_KEPT]),
            lambda values: self._merge(**values),
            intro=intro,
            verb=_("Merge"),
        )
        self.saved.connect(lambda kept: context.go("planters", kept))

    def submit(self) -> None:
        if kept := self.form.make(lambda kept: str(kept)):
            question = _(
                "Are {first} ({duplicate}) and {second} ({kept}) the same insured? A supervisor "
                "can reverse the merger only while nothing depends on it.",
                first=self._duplicate.name,
                duplicate=self._duplicate.account,
                second=name_of(self.context.office, kept) or "?",
                kept=kept,
            )
            confirm(self, question, _("Merge"), super().submit)

    def _merge(self, kept: str) -> str:
        merge_accounts(self.context.office, self._duplicate.account, kept)
        return kept
