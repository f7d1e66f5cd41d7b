"""The tea desk's short forms. Amounts are in Indian rupees, which the kit would call Rs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sifdesk.language import _
from sifdesk.language.rupees_india import SIGN
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, plain
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.tea.labels import money
from sifdesk.sheets.read.cells import read_cell
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import ChoiceField, Field, TextField
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading


def dated(label: str, name: str = "day", *, optional: bool = False) -> Column:
    return Column(name, label, Kind.DATE, optional=optional)


def worded(name: str, label: str, *, optional: bool = False) -> Column:
    return Column(name, label, Kind.TEXT, optional=optional)


def rupees(name: str, label: str, *, optional: bool = False) -> Column:
    return Column(name, label, Kind.NUMBER, "", optional, Measure.RUPEES, highest=10**15)


def chosen(name: str, label: str, choices: Mapping[str, str]) -> Column:
    return Column(name, label, Kind.CHOICE, choices=choices)


DAY = dated(N_("Date"))
NOTE = worded("note", N_("Remarks"), optional=True)
AMOUNT = rupees("amount", N_("Amount"))
REFERENCE = worded("note", N_("Cheque or transfer reference"), optional=True)


def amount_heading(field: str, title: str) -> Heading:
    return Heading(field, title, money, True, write=lambda paise: plain(paise, 2))


class _RupeesField(TextField):
    def get(self) -> Any:
        return read_cell(self._column, self.widget.text().replace(SIGN, ""))


def form_of(
    context: AppContext,
    columns: Sequence[Column],
    values: Mapping[str, Any] | None = None,
    names: Mapping[str, Mapping[str, str]] | None = None,
    locked: Collection[str] = (),
) -> Form:
    """`names` gives choices that are somebody's own text, and so are never translated."""
    own: dict[str, Field] = {}
    shown = list(columns)
    for at, one in enumerate(columns):
        if one.measure == Measure.RUPEES:
            own[one.field] = _RupeesField(one)
            shown[at] = replace(one, label=f"{_(one.label)} ({SIGN})", measure=Measure.TEXT)
        elif names and one.field in names:
            own[one.field] = ChoiceField(one, names[one.field])
    return Form(context, shown, {"day": today().isoformat(), **(values or {})}, locked, own)


def arguments(columns: Sequence[Column], values: Record) -> Record:
    """As the use cases take them: dates as dates, and an empty text as one."""
    given = dict(values)
    for one in columns:
        if one.kind is Kind.DATE and given[one.field]:
            given[one.field] = date.fromisoformat(given[one.field])
        elif one.kind is Kind.TEXT:
            given[one.field] = given[one.field] or ""
    return given


def ask(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    save: Callable[..., object],
    values: Mapping[str, Any] | None = None,
    intro: str = "",
    names: Mapping[str, Mapping[str, str]] | None = None,
    locked: Collection[str] = (),
) -> FormDialog:
    """Opens a form, and calls `save` with each field as a keyword."""
    form = form_of(context, columns, values, names, locked)
    dialog = FormDialog(
        context, title, form, lambda given: save(**arguments(columns, given)), intro=intro
    )
    dialog.open()
    return dialog


class _Question(FormDialog):
    """It stores nothing: its answer opens another form."""

    def submit(self) -> None:
        if (values := self.form.values()) is not None:
            self.accept()
            self._save(values)


def pick(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    names: Mapping[str, Mapping[str, str]],
    then: Callable[..., object],
    values: Mapping[str, Any] | None = None,
) -> None:
    form = form_of(context, columns, values, names)
    _Question(
        context, title, form, lambda given: then(**arguments(columns, given)), verb=_("Continue")
    ).open()
