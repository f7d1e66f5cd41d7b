"""The fields and headings that several of the tea desk's screens use."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from sifdesk.language import LANGUAGES, _
from sifdesk.language.rupees_india import SIGN
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, plain
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    Column,
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.tea.labels import money
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading

NAME = text_column("name", N_("Name"))
ADDRESS = optional(text_column("address", N_("Address")))
LANGUAGE = choice_column("language", N_("Language"), LANGUAGES)
TAX_NUMBER = optional(text_column("tax_number", N_("Tax number")))
DAY = date_column("day", N_("Date"))
NOTE = optional(text_column("note", N_("Remarks")))
REFERENCE = optional(text_column("note", N_("Cheque or transfer reference")))
AMOUNT = replace(
    number_column("amount", N_("Amount"), Measure.RUPEES, highest=10**15), currency=SIGN
)


def amount_heading(field: str, title: str) -> Heading:
    """Make a table's column of Indian rupees."""
    return Heading(field, title, money, True, write=lambda paise: plain(paise, 2))


def typed_day(form: Form) -> date:
    """Return the day that a form holds, or today while it cannot be read."""
    values, _faults = form.read()
    return values.get("day") or today()


class _Question(FormDialog):
    """A form that stores nothing, so it answers at once, on the window's thread."""

    def submit(self) -> None:
        if (values := self.form.values()) is not None:
            self.accept()
            self._save(values)


def choose_first(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    then: Callable[..., object],
    values: Mapping[str, object] | None = None,
) -> None:
    """Ask what another form needs to know, and call `then` with each field as a keyword."""
    form = Form(context, columns, values)
    _Question(context, title, form, lambda typed: then(**typed), verb=_("Continue")).open()
