"""Forms for a holding: its land as declared, its particulars, and a change of area."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.row_rules import registration
from sifdesk.office.core import clock
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.register import area_changes
from sifdesk.office.register.holdings import correct_holding
from sifdesk.office.register.renewals import FIELDS, Renewal
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.kit.record_forms import RecordDialog, dated, form_of
from sifdesk.ui.register.printing import print_rectification


def _columns(names: str) -> list[Column]:
    return [REGISTRATIONS.column(name) for name in names.split()]


_PLACE = _columns("factory_area locality")
_AREAS = _columns("area_under_cane area_to_harvest")
_REST = _columns("variety category owner_account owner_share")
_WHY = [
    Column("kind", N_("Kind of change"), Kind.CHOICE, choices=area_changes.KINDS),
    Column("day", N_("Date"), Kind.DATE),
    Column("evidence", N_("Evidence"), Kind.TEXT),
]


class LandDialog(FormDialog):
    """One holding of a registration in hand. Nothing is stored until that is saved."""

    def __init__(
        self,
        context: AppContext,
        parent: QWidget,
        renewal: Renewal,
        land: Record,
        keep: Callable[[Record], None],
    ) -> None:
        self._renewal, self._keep = renewal, keep
        holding = land.get("holding")
        title = _("Holding {holding}", holding=holding) if holding else _("New holding")
        form = form_of(context, [*_PLACE, *_AREAS, *_REST], land)
        super().__init__(context, title, form, keep, verb=_("OK"))
        self.setParent(parent, self.windowFlags())
        form.focus_first()

    def submit(self) -> None:
        values = self.form.values()
        if values is None:
            return
        whole = self._renewal.completed(values, clock.today())
        faults = dict(registration(REGISTRATIONS.row(whole[name] for name in FIELDS)))
        if values["owner_account"] and not name_of(self.context.office, values["owner_account"]):
            faults["owner_account"] = _("an account that is among the insureds")
        self.form.mark(
            {
                REGISTRATIONS.column(name).field: _("Expected {expected}.", expected=expected)
                for name, expected in faults.items()
            }
        )
        if not faults.keys() - {"registered_on"}:  # that one belongs to the form behind
            self.accept()
            self._keep(values)


def correct_particulars(context: AppContext, holding: Record) -> None:
    form = form_of(context, [*_PLACE, *_REST, *_columns("registered_on")], holding)
    RecordDialog(
        context, _title(holding), form, holding, partial(correct_holding, context.office)
    ).open()


def change_area(context: AppContext, holding: Record) -> None:
    def save(seen: Record, values: Record) -> Record:
        return area_changes.change_area(context.office, seen, dated(values, _WHY))

    start = {**holding, "kind": area_changes.CHANGE, "day": clock.today().isoformat()}
    form = form_of(context, [*_AREAS, *_WHY], start)
    dialog = RecordDialog(context, _title(holding), form, holding, save)
    dialog.saved.connect(partial(print_rectification, context))
    form.fields["area_under_cane"].widget.setFocus()
    dialog.open()


def _title(holding: Record) -> str:
    return _("Holding {holding} in {year}", holding=holding["holding"], year=holding["crop_year"])
