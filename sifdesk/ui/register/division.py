"""The form that divides a holding among several buyers, or among the heirs in a partition."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QWidget

from sifdesk.language import _, ngettext
from sifdesk.language.numbers import Unreadable
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, SquareMetres
from sifdesk.office.core.columns import number_column, optional
from sifdesk.office.core.office import Office
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.divisions import Division, divide_land, preview_division
from sifdesk.office.register.heirs import HeirsLot, lots_by_share, open_heirs_accounts
from sifdesk.office.register.holdings import fires_from
from sifdesk.office.register.transfer_preview import owner_of
from sifdesk.office.register.transfers import Deed, Lot
from sifdesk.store.tables.books import Registration
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import Picker
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.record_forms import AreaField, EffectDialog
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.register.printing import print_transfer
from sifdesk.ui.register.transfer import NEW_OWNER, NOTICE, starting_values

_AREA = optional(number_column("area", N_("Under cane"), Measure.HECTARES))
_OWNERS = replace(NEW_OWNER, label=N_("New owners"))
_BURNT = optional(replace(NEW_OWNER, name="burnt_part", label=N_("Owner of the part that burnt")))


class LotsField:
    """A line for each new owner, with the area that they get. An empty line is passed over."""

    def __init__(self, office: Office, whole: SquareMetres) -> None:
        self._office, self._whole = office, whole
        self.lines: list[tuple[Picker, AreaField]] = []
        self._actions: list[Callable[[], object]] = [self._say_what_is_left]
        self._list, self._left = column(spacing=4), label("", "muted", wrap=False)
        self.widget = QWidget()
        another = button(_("Add a person"), lambda: self._add_line().widget.setFocus())
        self.widget.setLayout(column(self._list, row(another, STRETCH, self._left), spacing=4))
        self.widget.setFocusProxy(self._add_line().widget)
        self._add_line()
        self._say_what_is_left()

    def get(self) -> list[Lot]:
        lots = []
        for owner, part in self.lines:
            account, area = owner.get(), part.get()
            if account and area:
                lots.append(Lot(str(account), area))
            elif account or area:
                raise Unreadable(_("a person and an area on each line"))
        return lots

    def set(self, value: object) -> None:
        """Fill the lines from the heirs' shares."""
        lots = (
            [lot for lot in value if isinstance(lot, HeirsLot)] if isinstance(value, list) else []
        )
        while len(self.lines) < len(lots):
            self._add_line()
        for (owner, part), lot in zip(self.lines, lots, strict=False):
            owner.set(lot.account)
            owner.widget.setPlaceholderText(_("Account of {name}", name=lot.name))
            part.set(lot.area)

    def on_change(self, action: Callable[[], object]) -> None:
        self._actions.append(action)

    def _add_line(self) -> Picker:
        owner, part = Picker(optional(NEW_OWNER), self._office), AreaField(_AREA)
        for field, name in ((owner, NEW_OWNER.label), (part, _AREA.label)):
            field.widget.setAccessibleName(f"{_(name)} {len(self.lines) + 1}")
            field.on_change(self._changed)
        self._list.addLayout(row(owner.widget, part.widget))
        if self.lines:
            QWidget.setTabOrder(self.lines[-1][1].widget, owner.widget)
            QWidget.setTabOrder(owner.widget, part.widget)
        self.lines.append((owner, part))
        return owner

    def _changed(self) -> None:
        for action in self._actions:
            action()

    def _say_what_is_left(self) -> None:
        try:
            left = self._whole - sum(part.get() or 0 for _owner, part in self.lines)
        except Unreadable:
            self._left.setText("")
            return
        if left > 0:
            self._left.setText(_("The current owner keeps {area}.", area=in_both(left)))
        elif left:
            self._left.setText(_("That is {area} too much.", area=in_both(-left)))
        else:
            self._left.setText(_("The whole holding is shared out."))


class DivisionDialog(EffectDialog):
    """Divides a holding. If its owner has died, the lines start from the heirs' shares."""

    def __init__(self, context: AppContext, holding: Registration) -> None:
        office, number = context.office, holding.holding
        self._holding, self.lots = holding, LotsField(office, holding.area_under_cane)
        columns, start = [_OWNERS, _BURNT, *NOTICE], starting_values(context, holding.crop_year)
        form = Form(context, columns, start, own_fields={_OWNERS.field: self.lots})
        super().__init__(
            context,
            _("Divide holding {holding}", holding=number),
            form,
            lambda values: preview_division(office, self._division(**values)),
            lambda values, shown: divide_land(office, self._division(**values), shown),
            _(
                "Under cane: {area}. Enter each part as it is in the deed.",
                area=in_both(holding.area_under_cane),
            ),
        )
        self._open_accounts = button(_("Open accounts for the heirs"), self._give_accounts)
        self.buttons.insertWidget(0, self._open_accounts)
        self._open_accounts.hide()
        self.setMinimumWidth(860)
        with office.reading() as connection:
            burnt = fires_from(connection, number, holding.crop_year)
        form.hide_field(_BURNT.field, hidden=not burnt)
        self.saved.connect(lambda transfers: print_transfer(context, *transfers))
        self._propose()

    def _division(
        self,
        *,
        to_account: Sequence[Lot],
        burnt_part: str | None,
        notary: str,
        deed_on: date,
        notified_on: date,
        crop_year: int,
    ) -> Division:
        deed = Deed(crop_year, "", notary, deed_on, notified_on)
        return Division(self._holding.holding, deed, to_account, burnt_part)

    def _propose(self) -> None:
        office, land = self.context.office, self._holding
        self.context.load(
            self, lambda: lots_by_share(office, owner_of(land), land.area_under_cane), self._fill
        )

    def _fill(self, lots: list[HeirsLot]) -> None:
        self.lots.set(lots)
        without = [lot.name for lot in lots if not lot.account]
        self._open_accounts.setVisible(bool(without))
        text = ngettext(
            "No account was found for {names}. Choose their account, or have one opened.",
            "No account was found for {names}. Choose their accounts, or have them opened.",
            len(without),
            names=", ".join(without),
        )
        self.banner.say(text if without else "", "warning")

    def _give_accounts(self) -> None:
        office, account = self.context.office, owner_of(self._holding)
        self.context.run(
            _("Saving"),
            lambda progress: open_heirs_accounts(office, account),
            lambda _done: self._propose(),
            self.refused,
        )


def divide_holding(context: AppContext, holding: Registration) -> None:
    DivisionDialog(context, holding).open()
