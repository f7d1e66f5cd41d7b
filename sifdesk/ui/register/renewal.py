"""The form that registers a planter's land for a year. If nothing has changed, Enter saves it."""

from dataclasses import dataclass, replace
from datetime import date

from PySide6.QtGui import QKeySequence, QShortcut

from sifdesk.language import _, current
from sifdesk.law.working import Amount
from sifdesk.letters.kinds.registration import ACKNOWLEDGEMENT
from sifdesk.office.books.definitions import CROP_YEAR, REGISTRATIONS
from sifdesk.office.core import clock
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.renewals import Renewal, register, renewal
from sifdesk.store.tables.books import Registration
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.record_forms import columns_of, headings_of
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, row
from sifdesk.ui.kit.working import WorkingDialog
from sifdesk.ui.register.holding_forms import LandDialog
from sifdesk.ui.register.printing import print_registration

_SHOWN = columns_of(
    REGISTRATIONS,
    without=("crop_year", "account", "registered_on", "owner_account", "owner_share", "variety"),
)


@dataclass(eq=False)
class _Land:
    """One holding in the renewal's table."""

    registration: Registration
    is_registered: bool = False
    is_given_up: bool = False

    @property
    def state(self) -> str:
        if self.is_registered:
            return _("Registered")
        if self.is_given_up:
            return _("Given up")
        return _("To renew") if self.registration.holding else _("New")


def open_renewal(context: AppContext, account: str, crop_year: int | None = None) -> None:
    """Open an insured's renewal. For one who has no land yet, it asks for a holding at once."""
    try:
        found = renewal(context.office, account, crop_year)
    except BadRows as refusal:
        context.tell(refusal.problems[0].fault)
        return
    dialog = RenewalDialog(context, found)
    dialog.open()
    if not found.due and not found.registered:
        dialog.add()


class RenewalDialog(FormDialog):
    """Lists last year's holdings to be renewed, changed or given up, and shows any late fee."""

    def __init__(self, context: AppContext, found: Renewal) -> None:
        self._renewal, self._fee = found, found.fee()
        self._land = [_Land(due) for due in found.due]  # what is not registered yet
        start = {"crop_year": found.crop_year, "registered_on": clock.today()}
        form = Form(context, [CROP_YEAR, REGISTRATIONS.column("registered_on")], start)
        title = _("Register {name}", name=f"{found.insured.name} ({found.insured.account})")
        super().__init__(
            context,
            title,
            form,
            lambda values: self._register(**values),
            verb=_("Register and print"),
        )
        headings = [
            replace(heading, stretch=heading.field == "registration.locality")
            for heading in (Heading("state", ""), *headings_of(_SHOWN, "registration"))
        ]
        empty = _("Add a holding.")
        self.table = Table(context, _("Holdings"), headings, empty, of=_Land, sortable=False)
        self.table.setMinimumHeight(170)
        self.table.opened.connect(self._change)
        self.fee, self._working = Banner(), button(_("Show working"), self._show_working)
        add = button(_("Add a holding…"), self.add)
        QShortcut(QKeySequence("Ctrl+N"), self, self.add)
        tools = row(
            add,
            button(_("Change…"), self.table.open_current),
            button(_("Give up or keep"), self._give_up),
            STRETCH,
            self._working,
        )
        self.body.addWidget(self.table)
        self.body.addLayout(tools)
        self.body.addWidget(self.fee)
        self.setMinimumWidth(960)
        form.edited.connect(self._follow_form)
        self.saved.connect(self._print)
        self._show()
        self.save_button.setFocus()

    def add(self) -> None:
        """Ask for a new holding, in the factory area of the last one listed."""

        def keep(registration: Registration) -> None:
            self._land.append(_Land(registration))
            self._show_edited()

        known = [*self._renewal.registered, *(land.registration for land in self._land)]
        factory_area = known[-1].factory_area if known else None
        LandDialog(self.context, self, self._renewal, None, keep, factory_area).open()

    def refused(self, error: BaseException) -> None:
        if not isinstance(error, BadRows):
            self._read_again(self._renewal.crop_year)
        super().refused(error)

    def _change(self, land: _Land) -> None:
        def keep(registration: Registration) -> None:
            land.registration, land.is_given_up = registration, False
            self._show_edited()

        if land.is_registered:
            self.context.tell(
                _("This holding is already registered. Change it on the planter's page.")
            )
        else:
            LandDialog(self.context, self, self._renewal, land.registration, keep).open()

    def _show_edited(self) -> None:
        self._show()
        self.save_button.setFocus()

    def _give_up(self) -> None:
        if chosen := [land for land in self.table.chosen if not land.is_registered]:
            for land in chosen:
                land.is_given_up = not land.is_given_up
            self._show()
        else:
            self.context.tell(_("Choose a row first."))

    def _follow_form(self) -> None:
        year = self.form.read()[0].get("crop_year")
        if year and year != self._renewal.crop_year:
            self._read_again(year)
        self._show()

    def _read_again(self, crop_year: int) -> None:
        """Read the renewal again, keeping what was typed for each holding that has not changed."""
        before = self._renewal
        try:
            self._renewal = renewal(self.context.office, before.insured.account, crop_year)
        except BadRows as refusal:
            self.form.mark_problems(refusal)
            return
        self.form.mark({})
        typed = {land.registration.holding: land for land in self._land}
        self._land = [
            *(typed[due.holding] if due in before.due else _Land(due) for due in self._renewal.due),
            *(land for land in self._land if not land.registration.holding),
        ]
        self._show()

    def _to_register(self) -> list[Registration]:
        return [land.registration for land in self._land if not land.is_given_up]

    def _show(self) -> None:
        registered = [_Land(one, is_registered=True) for one in self._renewal.registered]
        self.table.show_rows([*registered, *self._land])
        day = self.form.read()[0].get("registered_on")
        self._fee = self._renewal.fee_with(self._to_register(), day) if day else None
        self._working.setVisible(bool(self._fee))
        self._say_fee(self._fee, bool(day))

    def _say_fee(self, fee: Amount | None, has_day: bool) -> None:
        words = current()
        day = words.date(self._renewal.limits.for_registration())
        if fee:
            amount = words.rupees(fee.value)
            text = _(
                "The late fee is {fee}, because the last day to register was {day}.",
                fee=amount,
                day=day,
            )
            self.fee.say(text, "warning")
        else:
            self.fee.say(
                _("There is no late fee. The last day to register is {day}.", day=day)
                if has_day
                else ""
            )

    def _show_working(self) -> None:
        if self._fee:
            dialog = WorkingDialog(self.context, _("Late fee"), self.windowTitle(), [self._fee])
            dialog.setParent(self, dialog.windowFlags())
            dialog.open()

    def _register(self, crop_year: int, registered_on: date) -> Renewal:
        if crop_year != self._renewal.crop_year:  # it was refused when it was typed
            renewal(self.context.office, self._renewal.insured.account, crop_year)
        return register(self.context.office, self._renewal, self._to_register(), registered_on)

    def _print(self, done: Renewal) -> None:
        if done.registered:
            print_registration(self.context, ACKNOWLEDGEMENT, lambda: [done])
