"""What the register's forms share: areas in either unit, two clerks at once, and a look ahead."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import Qt

from sifdesk.language import _
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Measure
from sifdesk.office.books.save import EditConflict
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.register.arpents import in_both, read_area
from sifdesk.office.register.transfer_preview import Effect
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import Field, TextField
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, label, row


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

    def get(self) -> Any:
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


def form_of(
    context: AppContext,
    columns: Sequence[Column],
    values: Mapping[str, Any] | None,
    own_fields: Mapping[str, Field] | None = None,
) -> Form:
    areas = {c.field: AreaField(c) for c in columns if c.measure == Measure.HECTARES}
    unitless = [replace(c, measure=Measure.TEXT) if c.field in areas else c for c in columns]
    return Form(context, unitless, values, own_fields={**areas, **(own_fields or {})})


def dated(values: Record, columns: Sequence[Column]) -> Record:
    days = (column.field for column in columns if column.kind is Kind.DATE)
    return values | {name: date.fromisoformat(values[name]) for name in days}


def area_heading(field: str, title: str) -> Heading:
    write = Column(field, title, Kind.NUMBER, measure=Measure.HECTARES).written
    return Heading(field, title, in_both, right=True, write=write)


class RecordDialog(FormDialog):
    """Changes part of a record. What another clerk changed meanwhile is kept, and shown."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        form: Form,
        seen: Record,
        save: Callable[[Record, Record], object],
    ) -> None:
        self.seen = seen
        super().__init__(context, title, form, lambda values: save(self.seen, values))

    def refused(self, error: BaseException) -> None:
        if isinstance(error, EditConflict) and (now := error.now):
            self.form.catch_up(self.seen, now)
            self.seen = now
        super().refused(error)


class EffectDialog(FormDialog):
    """The first Enter shows the effect. The second saves, unless something was typed between."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        form: Form,
        preview: Callable[[Record], Effect],
        save: Callable[[Record, Effect | None], object],
        intro: str = "",
    ) -> None:
        self._preview = preview
        self._shown: Effect | None = None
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

            def show(effect: Effect) -> None:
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

    def _show(self, effect: Effect | None) -> None:
        self._shown = effect
        self.effect.say("\n".join(effect.lines) if effect else "")
        self.save_button.setText(_("Save") if effect else _("Show the effect"))
        if effect:
            reveal(self.effect)
