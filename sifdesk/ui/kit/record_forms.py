"""Parts of the register's forms: areas in arpents, a record's fields, and a transfer's preview."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import Qt

from sifdesk.language import _
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Measure
from sifdesk.office.books.save import EditConflict
from sifdesk.office.core.columns import Book, Column, number_column
from sifdesk.office.register.arpents import in_both, read_area
from sifdesk.office.register.transfer_preview import TransferEffect
from sifdesk.store.schema import BookRecord
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import Field, TextField
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, label, row

R = TypeVar("R", bound=BookRecord)


class AreaField(TextField):
    """Takes hectares, or arpents and perches, and shows both as they are typed."""

    def __init__(self, column: Column) -> None:
        super().__init__(column)
        self.both = label("", "muted", wrap=False)
        self.both.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = row(STRETCH, self.both)
        layout.setContentsMargins(0, 0, 8, 0)
        self.widget.setLayout(layout)
        self.widget.setPlaceholderText(_("Hectares, or 3A 55P"))
        self.on_change(self._show_both)

    def get(self) -> int | None:
        text = self.widget.text().strip()
        if self._column.optional and not text:
            return None
        area = read_area(text)
        if area > self._column.highest:
            raise Unreadable(_("a smaller area"))
        if area < self._column.lowest:
            raise Unreadable(_("a larger area"))
        return area

    def _show_both(self) -> None:
        try:
            area = self.get()
        except Unreadable:
            area = None
        self.both.setText("" if area is None else in_both(area))


def form_with_arpents(
    context: AppContext,
    columns: Sequence[Column],
    values: Mapping[str, object] | None,
    own_fields: Mapping[str, Field] | None = None,
) -> Form:
    """Make a form whose areas may be typed in hectares or in arpents."""
    areas = {c.field: AreaField(c) for c in columns if c.measure == Measure.HECTARES}
    unitless = [replace(c, measure=Measure.TEXT) if c.field in areas else c for c in columns]
    return Form(context, unitless, values, own_fields={**areas, **(own_fields or {})})


def columns_of(
    book: Book[R],
    *,
    without: Collection[str] = (),
    first: Sequence[str] = (),
    last: Sequence[str] = (),
) -> list[Column]:
    """Return a book's columns less some, with those named `first` and `last` moved to the ends.

    Screens name what they leave out, so that a new field of the record appears on them unasked.
    """
    placed = {*without, *first, *last}
    others = [column for column in book.columns if column.field not in placed]
    return [*map(book.column, first), *others, *map(book.column, last)]


def area_heading(field: str, title: str) -> Heading:
    """Make a table's column that shows an area in hectares and in arpents."""
    write = number_column(field, title, Measure.HECTARES).written
    return Heading(field, title, in_both, right=True, write=write)


def headings_of(columns: Sequence[Column], record: str) -> list[Heading]:
    """Make a table's columns for rows that hold a book's record in their field `record`."""
    headings = (
        area_heading(c.field, _(c.label)) if c.measure == Measure.HECTARES else of_column(c)
        for c in columns
    )
    return [replace(heading, field=f"{record}.{heading.field}") for heading in headings]


class RecordDialog(FormDialog, Generic[R]):
    """Changes part of a record. What another clerk changed meanwhile is kept, and shown."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        form: Form,
        seen: R,
        save: Callable[[R, FormValues], object],
    ) -> None:
        """`save` is given the record as the clerk last saw it, and what was typed."""
        self.seen = seen
        super().__init__(context, title, form, lambda values: save(self.seen, values))

    def refused(self, error: BaseException) -> None:
        if isinstance(error, EditConflict) and isinstance(error.now, type(self.seen)):
            self.form.catch_up(vars(self.seen), vars(error.now))
            self.seen = error.now
        super().refused(error)


class EffectDialog(FormDialog):
    """A form that shows what a transfer will do before it is saved.

    The first Enter shows the effect. The second saves, unless something was typed in between.
    """

    def __init__(
        self,
        context: AppContext,
        title: str,
        form: Form,
        preview: Callable[[FormValues], TransferEffect],
        save: Callable[[FormValues, TransferEffect | None], object],
        intro: str = "",
    ) -> None:
        self._preview = preview
        self._shown: TransferEffect | None = None
        super().__init__(
            context, title, form, lambda values: save(values, self._shown), intro=intro
        )
        self.effect = Banner()
        self.body.addWidget(self.effect)
        self.setMinimumWidth(660)
        form.edited.connect(lambda: self._show(None))
        self._show(None)

    def submit(self) -> None:
        if self._shown:
            super().submit()
        elif (values := self.form.values()) is not None:

            def show(effect: TransferEffect) -> None:
                if self.form.read()[0] == values:
                    self._show(effect)

            self.banner.say("")
            self.context.run(
                _("Working out the effect"),
                lambda progress: self._preview(values),
                show,
                self.refused,
            )

    def refused(self, error: BaseException) -> None:
        self._show(None)
        super().refused(error)

    def _show(self, effect: TransferEffect | None) -> None:
        self._shown = effect
        self.effect.say("\n".join(effect.lines) if effect else "")
        self.save_button.setText(_("Save") if effect else _("Show the effect"))
        if effect:
            reveal(self.effect)
