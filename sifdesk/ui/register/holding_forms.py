"""Forms for a holding: its land as declared, its particulars, and a change of area."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office import clock
from sifdesk.office.books import REGISTRATIONS
from sifdesk.office.columns import Column, Kind
from sifdesk.office.register import areas
from sifdesk.office.register.holdings import correct_holding
from sifdesk.office.register.renewals import FIELDS, Renewal
from sifdesk.office.row_rules import registration
from sifdesk.office.search import name_of
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.register.forms import RecordDialog, dated, form_of
from sifdesk.ui.register.printing import print_rectification


def _columns(names: str) -> list[Column]:
    return [REGISTRATIONS.column(name) for name in names.split()]


_PLACE = _columns("factory_area locality")
_AREAS = _columns("area_under_cane area_to_harvest")
_REST = _columns("variety category owner_account owner_share")
_WHY = [
    Column("kind", N_("Kind of change"), Kind.CHOICE, choices=areas.KINDS),
    Column("day", N_("Date"), Kind.DATE),
    Column("evidence", N_("Evidence"), Kind.TEXT),
]


class LandDialog(FormDialog):
    """One holding of a registration in hand. Nothing is stored until that is saved."""

    def __init__(
        self,
        desk: Desk,
        parent: QWidget,
        renewal: Renewal,
        land: Record,
        keep: Callable[[Record], None],
    ) -> None:
        self._renewal, self._keep = renewal, keep
        holding = land.get("holding")
        title = _("Holding {holding}", holding=holding) if holding else _("New holding")
        form = form_of(desk, [*_PLACE, *_AREAS, *_REST], land)
        super().__init__(desk, title, form, keep, verb=_("OK"))
        self.setParent(parent, self.windowFlags())
        form.focus_first()

    def submit(self) -> None:
        values = self.form.values()
        if values is None:
            return
        whole = self._renewal.completed(values, clock.today())
        faults = dict(registration(REGISTRATIONS.row(whole[name] for name in FIELDS)))
        if values["owner_account"] and not name_of(self.desk.office, values["owner_account"]):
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


def correct_particulars(desk: Desk, holding: Record) -> None:
    form = form_of(desk, [*_PLACE, *_REST, *_columns("registered_on")], holding)
    RecordDialog(desk, _title(holding), form, holding, partial(correct_holding, desk.office)).open()


def change_area(desk: Desk, holding: Record) -> None:
    def save(seen: Record, values: Record) -> Record:
        return areas.change_area(desk.office, seen, dated(values, _WHY))

    start = {**holding, "kind": areas.CHANGE, "day": clock.today().isoformat()}
    form = form_of(desk, [*_AREAS, *_WHY], start)
    dialog = RecordDialog(desk, _title(holding), form, holding, save)
    dialog.saved.connect(partial(print_rectification, desk))
    form.fields["area_under_cane"].widget.setFocus()
    dialog.open()


def _title(holding: Record) -> str:
    return _("Holding {holding} in {year}", holding=holding["holding"], year=holding["crop_year"])
