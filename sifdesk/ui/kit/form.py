"""Forms. An error stands beside its field, and what was typed stays."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from sifdesk.language import _
from sifdesk.language.numbers import Unreadable
from sifdesk.language.printable import unprintable_warning
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.unusual import Unusual, query_date
from sifdesk.office.core.validation import BadRows
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.fields import UNITS, Field, field_for
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, label, row

T = TypeVar("T")
FormValues = dict[str, Any]  # what was typed, by field


class Form(QWidget):
    """Fields for some columns. Values go by each column's `field`, with dates as dates."""

    edited = Signal()

    def __init__(
        self,
        context: AppContext,
        columns: Sequence[Column],
        values: Mapping[str, object] | None = None,
        locked: Collection[str] = (),
        own_fields: Mapping[str, Field] | None = None,
    ) -> None:
        super().__init__()
        self._columns, self._given = columns, values or {}
        self.fields: dict[str, Field] = {}
        self.faults: dict[str, QLabel] = {}
        self.warnings: dict[str, QLabel] = {}  # which do not stop the form from being saved
        layout = self._layout = QFormLayout(self, labelAlignment=Qt.AlignmentFlag.AlignLeft)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for one in columns:
            field = (own_fields or {}).get(one.field) or field_for(one, context.office)
            field.set((values or {}).get(one.field))
            field.on_change(self.edited.emit)
            field.widget.setEnabled(one.field not in locked)
            field.widget.setAccessibleName(_(one.label))
            self.fields[one.field], self.faults[one.field] = field, label("", "fault")
            unit = f" ({one.currency or UNITS[one.measure]})" if one.measure in UNITS else ""
            caption = label(_(one.label) + unit, "muted" if one.optional else "", wrap=False)
            caption.setContentsMargins(0, 5, 8, 0)
            caption.setAlignment(Qt.AlignmentFlag.AlignTop)
            lines = column(field.widget, self.faults[one.field], spacing=2)
            layout.addRow(caption, lines)
            self.faults[one.field].hide()
            if isinstance(field.widget, QLineEdit) and (one.kind is Kind.TEXT or one.introduces):
                self.warnings[one.field] = _unprintable_warning(field.widget, lines)

    def set(self, values: Mapping[str, object]) -> None:
        for name, field in self.fields.items():
            if name in values:
                field.set(values[name])

    def catch_up(self, seen: Mapping[str, object], now: Mapping[str, object]) -> None:
        """Take another clerk's changes into the fields that this clerk has left alone."""
        typed, _faults = self.read()
        self.set({f: now[f] for f in typed if f in now and typed[f] == seen.get(f)})

    def hide_field(self, name: str, *, hidden: bool = True) -> None:
        self._layout.setRowVisible(list(self.fields).index(name), not hidden)
        self.faults[name].setVisible(bool(self.faults[name].text()) and not hidden)
        if warning := self.warnings.get(name):
            warning.setVisible(bool(warning.text()) and not hidden)

    def read(self) -> tuple[FormValues, dict[str, str]]:
        """Return the values that can be read so far, and what is expected of the others."""
        values, faults = {}, {}
        for name, field in self.fields.items():
            try:
                values[name] = field.get()
            except Unreadable as error:
                is_empty = isinstance(field.widget, QLineEdit) and not field.widget.text().strip()
                expected = _("Enter {expected}.", expected=str(error))
                if isinstance(field.widget, QComboBox):
                    expected = _("Choose one from the list.")
                faults[name] = _("This must be filled in.") if is_empty else expected
        return values, faults

    def typed_dates(self) -> dict[str, date]:
        """Return the dates that the user has entered or changed, by field."""
        values, _faults = self.read()
        days = {name: value for name, value in values.items() if isinstance(value, date)}
        return {name: day for name, day in days.items() if day != self._given.get(name)}

    def values(self) -> FormValues | None:
        """Return every value, or mark the fields that are wrong and return None."""
        values, faults = self.read()
        self.mark(faults)
        return None if faults else values

    def make(self, build: Callable[..., T]) -> T | None:
        """Call `build` with each field as a keyword. If a field is wrong, mark it instead."""
        values = self.values()
        return None if values is None else build(**values)

    def mark(self, faults: Mapping[str, str]) -> None:
        for name, fault in self.faults.items():
            fault.setText(faults.get(name, ""))
            fault.setVisible(name in faults)
        if first := next((name for name in self.fields if name in faults), None):
            self.fields[first].widget.setFocus()
            reveal(self.faults[first], self.fields[first].widget)

    def mark_problems(self, refusal: BadRows) -> str:
        """Mark the fields that a refusal names, and return the text of its other problems."""
        fields = {name: one.field for one in self._columns for name in (one.name, one.field)}
        faults, others = {}, []
        for problem in refusal.problems:
            if problem.column not in fields:
                others.append(refusal.remark if isinstance(refusal, Unusual) else str(problem))
            elif problem.value is None:
                faults[fields[problem.column]] = problem.expected
            else:
                faults[fields[problem.column]] = _("Enter {expected}.", expected=problem.expected)
        self.mark(faults)
        return "\n".join(others)

    def focus_first(self) -> None:
        """Focus the first field that is still to be filled in, or else the first that can be."""
        _values, faults = self.read()
        usable = [name for name, field in self.fields.items() if field.widget.isEnabled()]
        if wanted := [name for name in usable if name in faults] or usable:
            self.fields[wanted[0]].widget.setFocus()


def _unprintable_warning(box: QLineEdit, lines: QBoxLayout) -> QLabel:
    """Add a line under a box, which shows while the box has text that letters cannot print."""
    warning = label("", "warning")
    lines.addWidget(warning)

    def update(text: str) -> None:
        is_secret = box.echoMode() != QLineEdit.EchoMode.Normal
        warning.setText("" if is_secret else unprintable_warning(text))
        warning.setVisible(bool(warning.text()))

    box.textChanged.connect(update)
    update(box.text())
    return warning


class FormDialog(Dialog):
    """A form in a dialog. It calls `save` in the background, and closes only if that works."""

    saved = Signal(object)

    def __init__(
        self,
        context: AppContext,
        title: str,
        form: Form,
        save: Callable[[FormValues], object],
        *,
        intro: str = "",
        verb: str = "",
    ) -> None:
        super().__init__(context.window, title)
        self.context, self.form, self._save, self._saving = context, form, save, False
        self.banner = Banner()
        self.save_button = button(verb or _("Save"), self.submit, "primary")
        self.save_button.setDefault(True)
        self.buttons = row(STRETCH, self.save_button, button(_("Cancel"), self.reject))
        lead = [label(intro, "muted")] if intro else []
        self._heading = label(title, "heading")
        self.body = column(self._heading, *lead, form, spacing=10)
        self._page = column(self.body, STRETCH, margin=16, spacing=0)
        self.lay_out(self._page, self.banner, self.buttons)
        self.setMinimumWidth(540)
        form.focus_first()

    def retitle(self, title: str) -> None:
        self.setWindowTitle(title)
        self._heading.setText(title)

    def fit(self) -> None:
        """Resize the dialog. Spare height goes to a table, and never between the fields."""
        has_table = self.body.expandingDirections() & Qt.Orientation.Vertical
        self._page.setStretch(1, 0 if has_table else 1)
        self._page.setStretch(0, 1 if has_table else 0)
        super().fit()

    def submit(self) -> None:
        values = self.form.values()
        if values is not None:
            self.attempt(lambda: self._save(values))

    def attempt(self, work: Callable[[], object]) -> None:
        dates = self.form.typed_dates()

        def query_then_work(_progress: object) -> object:
            for field, day in dates.items():
                query_date(field, day)
            return work()

        if not self._saving:
            self._saving = True
            self.banner.say("")
            self.context.run(self.windowTitle(), query_then_work, self._done, self.refused)

    def refused(self, error: BaseException) -> None:
        self._saving = False
        text = self.form.mark_problems(error) if isinstance(error, BadRows) else None
        self.banner.say(self.context.explain(error) if text is None else text, "error")
        self.fit()

    def reject(self) -> None:
        if not self._saving:  # the outcome must have somewhere to be shown
            super().reject()

    def _done(self, result: object) -> None:
        self.context.tell(_("Saved."))
        self.accept()
        self.saved.emit(result)
