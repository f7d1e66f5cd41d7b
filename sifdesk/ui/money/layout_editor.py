"""Describes a bank's own layout field by field, above a sample of the file that it gives."""

from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.core.columns import choice_column, number_column, optional, text_column
from sifdesk.office.money import bank_layouts as layouts
from sifdesk.office.money.bank_layouts import Content, Layout, LayoutField, Line
from sifdesk.office.money.layout_writer import sample_of
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.models import Heading, named
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row

_FILE = (
    text_column("name", N_("Name")),
    choice_column("separator", N_("Kind"), layouts.SEPARATORS),
    choice_column("has_headings", N_("A line of headings"), YES_NO),
    choice_column("dates", N_("Format of dates"), layouts.DATE_STYLES, own_choices=True),
    choice_column("amounts", N_("Format of amounts"), layouts.AMOUNT_STYLES, own_choices=True),
    choice_column("encoding", N_("Characters"), layouts.ENCODINGS),
)
_FIELD = (
    choice_column("line", N_("Where"), layouts.LINES),
    choice_column("content", N_("What it holds"), layouts.CONTENTS),
    optional(number_column("width", N_("Width"), Measure.COUNT, 1, 500)),
    optional(choice_column("padding", N_("Padding"), layouts.PADDINGS)),
    optional(text_column("text", N_("Fixed text or heading"))),
)


class _Placed(NamedTuple):
    place: int
    field: LayoutField


class LayoutEditor(FormDialog):
    """A form for the whole file, beside one for the field that is being added or changed."""

    def __init__(self, context: AppContext, seen: Layout | None) -> None:
        start = seen or Layout("")
        given = start._asdict() | {"has_headings": YesNo.YES if start.has_headings else YesNo.NO}
        form = Form(context, _FILE, given, ["name"] if seen else [])
        intro = _("Add the fields in the order of the bank's specification.")
        super().__init__(context, _("Describe a layout"), form, self._store, intro=intro)
        self._is_new, self._fields = seen is None, list(start.fields)
        self.field = Form(context, _FIELD, {"line": Line.PAYMENT, "content": Content.REFERENCE})
        headings = [
            named("field.line", _("Where"), layouts.LINES),
            named("field.content", _("What it holds"), layouts.CONTENTS, stretch=True),
            Heading("field.width", _("Width"), right=True),
            named("field.padding", _("Padding"), layouts.PADDINGS),
            Heading("field.text", _("Fixed text or heading")),
        ]
        empty = _("The layout has no fields yet.")
        self.table = Table(context, _("Fields"), headings, empty, of=_Placed, sortable=False)
        self.table.selected.connect(lambda one: self.field.set(one.field._asdict() if one else {}))
        self.sample = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.sample.setAccessibleName(_("Sample"))
        self.sample.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.sample.setFixedHeight(92)
        tools = row(
            STRETCH,
            button(_("Move up"), partial(self._move, -1)),
            button(_("Move down"), partial(self._move, 1)),
            button(_("Remove"), self._remove),
            button(_("Change the field"), self._change),
            button(_("Add the field"), self._add),
        )
        self.body.removeWidget(form)
        forms = row(column(form, STRETCH), column(self.field, STRETCH, tools), spacing=24)
        sample = label(_("Sample"), "muted")
        self.body.addLayout(column(forms, self.table, sample, self.sample))
        form.edited.connect(self._show_sample)
        self.resize(1080, 700)
        self._show(None)

    def _layout(self, values: FormValues) -> Layout:
        has_headings = values.get("has_headings") == YesNo.YES
        return Layout(**{"name": "", **values, "has_headings": has_headings})._replace(
            fields=tuple(self._fields)
        )

    def _store(self, values: FormValues) -> None:
        layouts.save_layout(self.context.office, self._layout(values), is_new=self._is_new)

    def _add(self) -> None:
        if field := self.field.make(LayoutField):
            self._fields.append(field)
            self._show(len(self._fields) - 1)

    def _change(self) -> None:
        if (chosen := self.table.current) and (field := self.field.make(LayoutField)):
            self._fields[chosen.place] = field
            self._show(chosen.place)

    def _remove(self) -> None:
        if chosen := self.table.current:
            del self._fields[chosen.place]
            self._show(None)

    def _move(self, by: int) -> None:
        chosen = self.table.current
        if chosen and 0 <= chosen.place + by < len(self._fields):
            self._fields.insert(chosen.place + by, self._fields.pop(chosen.place))
            self._show(chosen.place + by)

    def _show(self, chosen: int | None) -> None:
        """Show the fields line by line, and choose the one that was at this place."""
        lines = list(Line)
        placed = sorted(enumerate(self._fields), key=lambda one: lines.index(one[1].line))
        self._fields = [field for _was, field in placed]
        self.table.show_rows([_Placed(*one) for one in enumerate(self._fields)])
        if chosen is not None:
            self.table.selectRow([was for was, _field in placed].index(chosen))
        self._show_sample()

    def _show_sample(self) -> None:
        try:
            self.sample.setPlainText(sample_of(self._layout(self.form.read()[0])).rstrip("\r\n"))
        except Refused as refusal:
            self.sample.setPlainText(str(refusal))
