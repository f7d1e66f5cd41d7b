"""The year's registration of one planter. Unchanged, it takes Enter."""

from datetime import date

from PySide6.QtGui import QKeySequence, QShortcut

from sifdesk.language import _, current
from sifdesk.law.working import Amount
from sifdesk.letters.kinds.registration import ACKNOWLEDGEMENT
from sifdesk.office.books.definitions import CROP_YEAR, REGISTRATIONS
from sifdesk.office.core import clock
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.renewals import Renewal, register, renewal
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.record_forms import area_heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, row
from sifdesk.ui.kit.working import WorkingDialog
from sifdesk.ui.register.holding_forms import LandDialog
from sifdesk.ui.register.printing import print_registration


def open_renewal(context: AppContext, account: str, crop_year: int | None = None) -> None:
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
    def __init__(self, context: AppContext, found: Renewal) -> None:
        self._renewal, self._fee = found, found.fee()
        self._rows: list[Record] = [dict(due) for due in found.due]
        start = {"crop_year": found.crop_year, "registered_on": clock.today().isoformat()}
        form = Form(context, [CROP_YEAR, REGISTRATIONS.column("registered_on")], start)
        title = _("Register {name}", name="{name} ({account})".format_map(found.insured))
        super().__init__(context, title, form, self._register, verb=_("Register and print"))
        headings = [
            Heading("state", ""),
            Heading("holding", _("Holding")),
            Heading("factory_area", _("Factory area")),
            Heading("locality", _("Locality"), stretch=True),
            area_heading("area_under_cane", _("Under cane")),
            area_heading("area_to_harvest", _("To be harvested")),
            of_column(REGISTRATIONS.column("category")),
        ]
        self.table = Table(context, _("Holdings"), headings, _("Add a holding."), sortable=False)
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
        known = self._renewal.registered + self._rows
        self._edit({"factory_area": known[-1]["factory_area"]} if known else {}, is_new=True)

    def refused(self, error: BaseException) -> None:
        if not isinstance(error, BadRows):
            self._read_again(self._renewal.crop_year)
        super().refused(error)

    def _change(self, shown: Record) -> None:
        if "place" in shown:
            self._edit(self._rows[shown["place"]], is_new=False)
        else:
            self.context.tell(_("This one is registered. Change it on the planter's page."))

    def _edit(self, land: Record, *, is_new: bool) -> None:
        def keep(values: Record) -> None:
            land.update(values, given_up=False)
            self._rows += [land] if is_new else []
            self._show()
            self.save_button.setFocus()

        LandDialog(self.context, self, self._renewal, land, keep).open()

    def _give_up(self) -> None:
        if shown := [one for one in self.table.chosen if "place" in one]:
            for one in shown:
                self._rows[one["place"]]["given_up"] = not one.get("given_up")
            self._show()
        else:
            self.context.tell(_("Choose a row first."))

    def _follow_form(self) -> None:
        year = self.form.read()[0].get("crop_year")
        if year and year != self._renewal.crop_year:
            self._read_again(year)
        self._show()

    def _read_again(self, crop_year: int) -> None:
        """What the clerk typed stays, unless that holding itself is no longer as it was."""
        before = self._renewal
        try:
            self._renewal = renewal(self.context.office, before.insured["account"], crop_year)
        except BadRows as refusal:
            self.form.mark_problems(refusal)
            return
        self.form.mark({})
        typed = {one.get("holding"): one for one in self._rows}
        self._rows = [
            *(
                typed[due["holding"]] if due in before.due else dict(due)
                for due in self._renewal.due
            ),
            *(one for one in self._rows if not one.get("holding")),
        ]
        self._show()

    def _wanted(self) -> list[Record]:
        return [one for one in self._rows if not one.get("given_up")]

    def _show(self) -> None:
        rows = [{**one, "state": _("Registered")} for one in self._renewal.registered]
        for place, one in enumerate(self._rows):
            state = _("To renew") if one.get("holding") else _("New")
            state = _("Given up") if one.get("given_up") else state
            rows.append({**one, "place": place, "state": state})
        self.table.show_rows(rows)
        day = self.form.read()[0].get("registered_on")
        self._fee = self._renewal.fee(self._wanted(), date.fromisoformat(day)) if day else None
        self._working.setVisible(bool(self._fee))
        self._say_fee(self._fee, bool(day))

    def _say_fee(self, fee: Amount | None, has_day: bool) -> None:
        words = current()
        day = words.date(self._renewal.limits.for_registration())
        if fee:
            amount = words.rupees(fee.value)
            text = _("Late fee: {fee}. The last day was {day}.", fee=amount, day=day)
            self.fee.say(text, "warning")
        else:
            self.fee.say(_("No late fee. The last day is {day}.", day=day) if has_day else "")

    def _show_working(self) -> None:
        if self._fee:
            dialog = WorkingDialog(self.context, _("Late fee"), self.windowTitle(), [self._fee])
            dialog.setParent(self, dialog.windowFlags())
            dialog.open()

    def _register(self, values: Record) -> Renewal:
        if values["crop_year"] != self._renewal.crop_year:  # it was refused when it was typed
            renewal(self.context.office, self._renewal.insured["account"], values["crop_year"])
        day = date.fromisoformat(values["registered_on"])
        return register(self.context.office, self._renewal, self._wanted(), day)

    def _print(self, done: Renewal) -> None:
        if done.registered:
            print_registration(self.context, ACKNOWLEDGEMENT, lambda: [done])
