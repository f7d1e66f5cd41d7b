"""Forms for a holding: its land as declared, its particulars, and a change of area."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books import row_rules
from sifdesk.office.books.definitions import AREAS, REGISTRATIONS
from sifdesk.office.core import clock
from sifdesk.office.core.columns import choice_column, date_column, optional, text_column
from sifdesk.office.register import area_changes
from sifdesk.office.register.holdings import correct_holding
from sifdesk.office.register.renewals import Renewal
from sifdesk.office.search.suggestions import area_names, name_of
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.register import AreaChange, AreaChangeKind
from sifdesk.ui.kit.book_rows import RowDialog
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import AreaChoice
from sifdesk.ui.kit.form import FormDialog, FormValues
from sifdesk.ui.kit.record_forms import RecordDialog, columns_of, form_with_arpents
from sifdesk.ui.kit.widgets import button
from sifdesk.ui.register.printing import print_rectification

_FIXED = ("crop_year", "holding", "account")
_AREAS = ("area_under_cane", "area_to_harvest")
_METAYAGE = ("owner_account", "owner_share")
_LAND = columns_of(REGISTRATIONS, without=(*_FIXED, "registered_on"), last=_METAYAGE)
_PARTICULARS = columns_of(
    REGISTRATIONS, without=(*_FIXED, *_AREAS), last=(*_METAYAGE, "registered_on")
)
_AREA_CHANGE = [
    *map(REGISTRATIONS.column, _AREAS),
    choice_column("kind", N_("Kind of change"), area_changes.KINDS),
    date_column("day", N_("Date")),
    optional(text_column("evidence", N_("Evidence"))),
]


class LandDialog(FormDialog):
    """The form for one holding of a renewal. Nothing is stored until the renewal is saved."""

    def __init__(
        self,
        context: AppContext,
        parent: QWidget,
        renewal: Renewal,
        land: Registration | None,
        keep: Callable[[Registration], None],
        factory_area: str | None = None,
    ) -> None:
        """Change `land`, or without it add a holding, which starts in `factory_area`."""
        self._renewal, self._keep = renewal, keep
        self._build: Callable[..., Registration] = (
            partial(replace, land) if land else renewal.new_holding
        )
        holding = land.holding if land else ""
        title = _("Holding {holding}", holding=holding) if holding else _("New holding")
        start = REGISTRATIONS.values_of(land) if land else {"factory_area": factory_area}
        form = form_with_arpents(context, _LAND, start)
        super().__init__(context, title, form, lambda values: None, verb=_("OK"))
        self.setParent(parent, self.windowFlags())
        form.focus_first()
        self._areas = area_names(context.office, "factory_area")
        if not self._areas:
            self.banner.say(
                _("There is no factory area yet. Add the factory area of this holding first."),
                "warning",
            )
            self.buttons.insertWidget(0, button(_("Add a factory area…"), self._add_area))

    def _add_area(self) -> None:
        dialog = RowDialog(self.context, AREAS, None, {"from_crop_year": self._renewal.crop_year})
        dialog.setParent(self, dialog.windowFlags())
        names = partial(area_names, self.context.office, "factory_area")
        dialog.saved.connect(lambda: self.context.load(self, names, self._offer_areas))
        dialog.open()

    def _offer_areas(self, names: list[str]) -> None:
        field = self.form.fields["factory_area"]
        assert isinstance(field, AreaChoice)
        for name in names:
            if name not in self._areas:
                field.add(name)
        self._areas = names
        self.banner.say("")
        self.form.mark({})
        self.form.focus_first()

    def submit(self) -> None:
        land = self.form.make(self._build)
        if land is None:
            return
        faults = dict(row_rules.registration(self._renewal.as_registered(land, clock.today())))
        if land.owner_account and not name_of(self.context.office, land.owner_account):
            faults["owner_account"] = _("the account number of a registered insured")
        self.form.mark(
            {
                REGISTRATIONS.column(name).field: _("Enter {expected}.", expected=expected)
                for name, expected in faults.items()
            }
        )
        if not faults.keys() - {"registered_on"}:  # that one belongs to the form behind
            self.accept()
            self._keep(land)


def correct_particulars(context: AppContext, holding: Registration) -> None:
    """Open the form that corrects everything about a holding but its areas."""

    def save(seen: Registration, values: FormValues) -> None:
        correct_holding(context.office, replace(seen, **values), seen)

    form = form_with_arpents(context, _PARTICULARS, REGISTRATIONS.values_of(holding))
    RecordDialog(context, _title(holding), form, holding, save).open()


def change_area(context: AppContext, holding: Registration) -> None:
    """Open the form for a change of area, and show its notice once it is saved."""

    def save(seen: Registration, values: FormValues) -> AreaChange:
        values = values | {"evidence": values["evidence"] or ""}
        return area_changes.change_area(context.office, seen, **values)

    start = {
        **REGISTRATIONS.values_of(holding),
        "kind": AreaChangeKind.CHANGE,
        "day": clock.today(),
    }
    form = form_with_arpents(context, _AREA_CHANGE, start)
    dialog = RecordDialog(context, _title(holding), form, holding, save)
    dialog.saved.connect(partial(print_rectification, context))
    form.fields["area_under_cane"].widget.setFocus()
    dialog.open()


def _title(holding: Registration) -> str:
    return _("Holding {holding} in {year}", holding=holding.holding, year=holding.crop_year)
